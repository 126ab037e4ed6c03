import { type Store, subscribe } from "@millrace/core";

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

/** Returns the function that unsubscribes. */
export function onStepEvent(
  pipeline: PipelineLike,
  listener: (event: StepEventLike) => void,
): () => void {
  const subscription = subscribe(pipeline.log.events, (change) => {
    if (change?.type === "append" && change.value) listener(change.value);
  });
  return () => subscription.unsubscribe();
}
