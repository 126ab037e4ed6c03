import { isThenable } from "@millrace/internal";
import type { MaybePromise } from "../base/MaybePromise.js";
import type { QueueRuntime } from "./QueueRuntime.js";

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
    if (store.isAsync && !isWatching) tracker.look();
    this.#last = this.#pending?.isPaused ?? store.counts().paused;
    return this.#last;
  }

  set(isPaused: boolean): MaybePromise<void> {
    const runtime = this.#runtime;
    const call = { isPaused };
    const release = isPaused ? runtime.worker.hold() : undefined;
    const finish = (): void => {
      if (this.#pending === call) this.#pending = undefined;
      release?.();
      runtime.changedHere("anything");
    };
    this.#pending = call;
    this.#last = isPaused;
    let stored: MaybePromise<void> | undefined;
    try {
      stored = runtime.store.setPaused(isPaused);
    } finally {
      if (!isThenable(stored)) finish();
    }
    return isThenable(stored) ? stored.finally(finish) : undefined;
  }
}
