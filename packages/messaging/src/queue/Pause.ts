import { isThenable } from "@millrace/internal";
import type { Answer } from "../shared/Answer.js";
import type { Engine } from "./Engine.js";

/** A queue's pause, which takes effect in this process at once, before storage has answered. */
export class Pause {
  readonly #engine: Engine;
  /** The last call, until storage has answered it. */
  #pending: { readonly isPaused: boolean } | undefined;
  #last = false;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get isPaused(): boolean {
    const { store, monitor, phase, isWatching } = this.#engine;
    if (phase !== "open" && phase !== "closing") return this.#last;
    // Nothing else would tell a queue that only adds of another process's pause.
    if (store.isAsync && !isWatching) monitor.look();
    this.#last = this.#pending?.isPaused ?? store.glance().paused;
    return this.#last;
  }

  set(isPaused: boolean): Answer<void> {
    const engine = this.#engine;
    const call = { isPaused };
    const release = isPaused ? engine.worker.hold() : undefined;
    const finish = (): void => {
      if (this.#pending === call) this.#pending = undefined;
      release?.();
      engine.changedHere("anything");
    };
    this.#pending = call;
    this.#last = isPaused;
    let stored: Answer<void> | undefined;
    try {
      stored = engine.store.setPaused(isPaused);
    } finally {
      if (!isThenable(stored)) finish();
    }
    return isThenable(stored) ? stored.finally(finish) : undefined;
  }
}
