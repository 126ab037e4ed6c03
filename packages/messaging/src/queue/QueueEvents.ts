import { aFunction, check, isThenable, oneOf, toError } from "@millrace/internal";
import { type Job, jobFromLease } from "./Job.js";
import type { Lease } from "./worker/Lease.js";

/** What each event's listener is given. Events tell of the work of this process only. */
export interface QueueEventMap<T, R> {
  /** An attempt is about to call the processor. */
  started: Job<T, R>;
  progress: Job<T, R>;
  /** The result is stored. */
  completed: Job<T, R> & { readonly result: R };
  /** An attempt failed or threw `RetryAfter`, and the job will run again. */
  retrying: Job<T, R>;
  /** The job has failed for good, and that is stored. */
  failed: Job<T, R> & { readonly error: Error };
  /** The job has been silent for `ackTimeout` (it is still active), or its worker is gone. */
  stalled: Job<T, R>;
  /** A job was lost or a result dropped; or storage, a listener, a backoff or the dead-letter topic threw. */
  error: Error;
}

type EventName = keyof QueueEventMap<unknown, unknown>;
type Listener = (argument: never) => unknown;

/** With no listener, the same message is printed at most this often. */
const REPEAT_MS = 10_000;

export class QueueEvents {
  readonly #caller: string;
  /** Replaced, never changed, so that listeners can come and go during an event. */
  readonly #listeners: Record<EventName, readonly { listener: Listener | undefined }[]> = {
    started: [],
    progress: [],
    completed: [],
    retrying: [],
    failed: [],
    stalled: [],
    error: [],
  };
  #printed = { message: "", at: 0 };

  constructor(caller: string) {
    this.#caller = caller;
  }

  get hearsOutcomes(): boolean {
    const { completed, retrying, failed, stalled } = this.#listeners;
    return completed.length + retrying.length + failed.length + stalled.length > 0;
  }

  on(event: EventName, listener: Listener): () => void {
    check(this.#caller, "event", event, oneOf(...Object.keys(this.#listeners)));
    check(this.#caller, "listener", listener, aFunction);
    const entry: { listener: Listener | undefined } = { listener };
    this.#listeners[event] = [...this.#listeners[event], entry];
    return () => {
      entry.listener = undefined;
      this.#listeners[event] = this.#listeners[event].filter((other) => other !== entry);
    };
  }

  emit(event: Exclude<EventName, "error">, lease: Lease): void {
    if (this.#listeners[event].length > 0) this.#call(event, jobFromLease(lease), this.report);
  }

  /** Throwing would end a process that is meant to outlast an outage, so unheard errors are printed. */
  readonly report = (thrown: unknown): void => {
    if (this.#listeners.error.length > 0) this.#call("error", toError(thrown), this.#print);
    else this.#print(thrown);
  };

  #call(event: EventName, argument: unknown, onThrow: (error: unknown) => void): void {
    for (const { listener } of this.#listeners[event]) {
      try {
        const returned = listener?.(argument as never);
        if (isThenable(returned)) returned.then(undefined, onThrow);
      } catch (error) {
        onThrow(error);
      }
    }
  }

  readonly #print = (thrown: unknown): void => {
    const { message } = toError(thrown);
    if (message === this.#printed.message && Date.now() < this.#printed.at + REPEAT_MS) return;
    this.#printed = { message, at: Date.now() };
    console.error("%s:", this.#caller, thrown);
  };
}
