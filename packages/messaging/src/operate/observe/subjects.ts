import type { Store } from "@millrace/core";
import { check, isStore, type Rule, withMethods } from "@millrace/internal";
import type { QueueMode } from "../../base/persistence.js";
import type { JobQueue } from "../../queue/QueueApi.js";
import { portOf } from "../../queue/QueuePort.js";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";

/** What `jobQueue` or `batchQueue` returns, whatever its data and storage. */
export interface QueueLike {
  readonly name: string;
  readonly inner: { readonly topic: object };
}

/** What `pipeline` of `@millrace/orchestrate` returns. It is known by its shape alone. */
export interface PipelineLike {
  readonly name: string;
  readonly error: Store<Error | undefined>;
  readonly runs: Store<readonly unknown[]>;
  readonly log: {
    readonly events: Store<{ readonly type: string; readonly value?: StepEventLike } | undefined>;
  };
  inspect(): { readonly status: string; readonly nodes: readonly StepLike[] };
  listRuns(options: {
    status?: RunLike["status"];
    after?: string;
    limit?: number;
  }): Promise<RunLike[]>;
  getRun(
    id: string,
  ): Promise<(RunLike & { readonly steps: Record<string, StepReportLike> }) | undefined>;
}

export interface StepLike {
  readonly name: string;
  readonly label: string;
  readonly kind: string;
  readonly deps: readonly string[];
  readonly status: string | undefined;
  readonly runCount: number | undefined;
  readonly duration: number | undefined;
  readonly error: Error | undefined;
  readonly progress: number | undefined;
}

export interface StepEventLike {
  readonly step: string;
  readonly path: readonly (string | number)[];
  readonly status:
    | "running"
    | "retrying"
    | "success"
    | "error"
    | "aborted"
    | "skipped"
    | "restored"
    | "compensated";
  readonly runId: string | undefined;
  readonly attempts: number;
  readonly duration: number | undefined;
  readonly error: Error | undefined;
}

export interface RunLike {
  readonly id: string;
  readonly status: "running" | "compensating" | "completed" | "failed";
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly error: Error | undefined;
}

export interface StepReportLike {
  readonly status: string;
  readonly attempts: number;
  readonly duration: number | undefined;
  readonly error: Error | undefined;
  readonly steps?: Record<string, StepReportLike>;
}

export type AnyQueue = JobQueue<unknown, unknown, QueueMode>;

export const aQueue: Rule = {
  allowed: "a queue made by jobQueue or batchQueue",
  test(value) {
    const topic = (value as Partial<QueueLike> | undefined)?.inner?.topic;
    return Boolean(topic && portOf(topic));
  },
};

const hasPipelineMethods = /* @__PURE__ */ withMethods("", "inspect", "listRuns", "getRun");

export const aPipeline: Rule = {
  allowed: "a pipeline made by pipeline",
  test(value) {
    if (!hasPipelineMethods.test(value)) return false;
    const { log, runs, error } = value as Partial<PipelineLike>;
    return [log?.events, runs, error].every(isStore);
  },
};

export function checkEach(caller: string, name: string, items: readonly unknown[], rule: Rule) {
  for (const [index, item] of items.entries()) check(caller, `${name}[${index}]`, item, rule);
}

/** The queue has passed `aQueue`. */
export function engineOf(queue: QueueLike): QueueRuntime {
  return portOf(queue.inner.topic)?.runtime as QueueRuntime;
}
