import { isThenable } from "@millrace/internal";
import type { MaybePromise } from "../../base/MaybePromise.js";
import type { QueueRuntime } from "../QueueRuntime.js";

/** A queue's pause, which takes effect in this process at once, before storage has answered. */
export class Pause {
  readonly #runtime: QueueRuntime;
  /** The last call, until storage has answered it. */
  #pending: { readonly isPaused: boolean } | undefined;
  #last = false;

  constructor(runtime: QueueRuntime) {
    this.#runtime = runtime;
  }

  get isPaused(): boolean {
    const { store, tracker, phase, isWatching } = this.#runtime;
    if (phase !== "open" && phase !== "closing") return this.#last;
    // Nothing else would tell a queue that only adds of another process's pause.
    if (store.isAsync && !isWatching) tracker.refresh();
    this.#last = this.#pending?.isPaused ?? store.counts().paused;
    return this.#last;
  }

  /** Pauses until a time, or resumes with 0. */
  set(until: number): MaybePromise<void> {
    const runtime = this.#runtime;
    const call = { isPaused: until > 0 };
    const release = call.isPaused ? runtime.worker.hold() : undefined;
    const finish = (): void => {
      if (this.#pending === call) this.#pending = undefined;
      release?.();
      runtime.changedHere("anything");
    };
    this.#pending = call;
    this.#last = call.isPaused;
    let stored: MaybePromise<void> | undefined;
    try {
      stored = runtime.store.setPause(until);
    } finally {
      if (!isThenable(stored)) finish();
    }
    return isThenable(stored) ? stored.finally(finish) : undefined;
  }
}
