import { batch, type ReactiveLog, reactiveLog, type Store, state, subscribe } from "@millrace/core";
import {
  aName,
  aStore,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  type Rule,
} from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { anAdapter } from "../base/adapter.js";
import { readOnly } from "../base/stores.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { StoredEvents } from "./StoredEvents.js";

export interface ExecutionLogOptions {
  /** Names the log. Default: "executionLog". Logs with one id on one adapter share what is stored. */
  id?: string;
  /** How many of the newest events to keep. Default: 10,000. 0 keeps all, and grows without bound. */
  maxSize?: number;
  /** Any adapter. Default: none, so the log ends with the process. */
  persistence?: CheckpointAdapter;
}

export interface ExecutionLogEvent extends StepEvent {
  /** The name of the pipeline that it came from, unless it was appended directly. */
  readonly pipeline?: string;
}

export interface ExecutionLog extends ReactiveLog<ExecutionLogEvent> {
  /** Resolves once the stored events are in the log. On a synchronous adapter they are at once. */
  readonly ready: Promise<void>;
  /** Why the latest load or save failed. The next event, or `flush`, tries again. */
  readonly error: Store<Error | undefined>;
  /** Appends the pipeline's step events from now on, until the returned function is called. */
  connect(pipeline: { readonly name: string; readonly log: ReactiveLog<StepEvent> }): () => void;
  /** The events of one step, oldest first. A step inside a child is named as in `"child/inner"`. */
  forStep(name: string): ExecutionLogEvent[];
  /** Resolves once every event so far is stored. */
  flush(): Promise<void>;
}

const DEFAULT_MAX_SIZE = 10_000;

const aPipeline: Rule = {
  allowed: "made by pipeline()",
  test: (value) => aStore.test((value as { log?: { events?: unknown } } | null)?.log?.events),
};

/** One log of the step events of any number of pipelines. `destroy` leaves what is stored. */
export function executionLog(options?: ExecutionLogOptions): ExecutionLog {
  checkOptions("executionLog", options, {
    id: aName,
    maxSize: aWholeNumber(0),
    persistence: anAdapter,
  });
  const { id = "executionLog", maxSize = DEFAULT_MAX_SIZE, persistence } = options ?? {};
  const log = reactiveLog<ExecutionLogEvent>({ id, maxSize });
  const error = state<Error | undefined>(undefined);
  const connections = new Map<object, () => void>();
  const inMemory = {
    appendMany: log.appendMany.bind(log),
    clear: log.clear.bind(log),
    destroy: log.destroy.bind(log),
  };
  let isDestroyed = false;

  const stored =
    persistence &&
    new StoredEvents<ExecutionLogEvent>(persistence, {
      id,
      maxSize,
      onError: (failure) => error.set(failure),
      onLoaded(earlier) {
        if (isDestroyed || earlier.length === 0) return;
        const meanwhile = log.toArray().map(({ value }) => value);
        batch(() => {
          inMemory.clear();
          inMemory.appendMany(earlier.concat(meanwhile));
        });
      },
    });
  const flush = async (): Promise<void> => stored?.flush();
  const ready = flush();
  // The failure is on `error` too, for those who do not wait for this.
  ready.catch(() => {});

  // Batched, so that what a watcher appends in turn is stored after this, and what it throws loses nothing.
  const appendMany = (events: readonly ExecutionLogEvent[]): number[] =>
    batch(() => {
      const seqs = inMemory.appendMany(events);
      stored?.append(events);
      return seqs;
    });

  return Object.assign(log, {
    ready,
    error: readOnly(error),
    flush,
    appendMany,
    append: (event: ExecutionLogEvent) => appendMany([event])[0] as number,
    clear: () =>
      batch(() => {
        inMemory.clear();
        stored?.clear();
      }),
    destroy() {
      isDestroyed = true;
      for (const disconnect of connections.values()) disconnect();
      inMemory.destroy();
    },
    forStep(name: string) {
      check("forStep", "name", name, aString);
      return log.toArray().flatMap(({ value }) => (value.step === name ? [value] : []));
    },
    connect(pipeline: Parameters<ExecutionLog["connect"]>[0]) {
      check("connect", "pipeline", pipeline, aPipeline);
      if (isDestroyed) throw new Error(`connect: the log ${JSON.stringify(id)} has been destroyed`);
      const existing = connections.get(pipeline);
      if (existing) return existing;
      const subscription = subscribe(pipeline.log.events, (change) => {
        if (change?.type === "append") appendMany([{ ...change.value, pipeline: pipeline.name }]);
      });
      const disconnect = (): void => {
        subscription.unsubscribe();
        if (connections.get(pipeline) === disconnect) connections.delete(pipeline);
      };
      connections.set(pipeline, disconnect);
      return disconnect;
    },
  });
}
