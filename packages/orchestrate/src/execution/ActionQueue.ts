type Action = () => void;

/**
 * Runs actions one at a time, from a loop. A step that settles queues its dependants here instead
 * of calling them, so depth costs no stack, and users' code that calls back in is queued too.
 */
export class ActionQueue {
  readonly #due = new Fifo();
  readonly #afterDue = new Fifo();
  #draining = false;

  /** Runs `action` now, or after the actions that are already due. */
  soon(action: Action): void {
    this.#due.push(action);
    this.#drain();
  }

  /** Runs `action` once all that can happen synchronously has happened. */
  whenQuiet(action: Action): void {
    this.#afterDue.push(action);
    this.#drain();
  }

  #drain(): void {
    if (this.#draining) return;
    this.#draining = true;
    try {
      for (;;) {
        const action = this.#due.shift() ?? this.#afterDue.shift();
        if (!action) return;
        action();
      }
    } finally {
      this.#draining = false;
    }
  }
}

/** `Array.prototype.shift` takes linear time on long arrays. */
class Fifo {
  #incoming: Action[] = [];
  #outgoing: Action[] = [];

  push(action: Action): void {
    this.#incoming.push(action);
  }

  shift(): Action | undefined {
    if (this.#outgoing.length === 0 && this.#incoming.length > 0) {
      [this.#incoming, this.#outgoing] = [this.#outgoing, this.#incoming.reverse()];
    }
    return this.#outgoing.pop();
  }
}
