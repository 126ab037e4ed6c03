import { afterIo, type CancelTimer } from "@millrace/internal";

const SLICE_MS = 10;

/**
 * Runs a step after the current synchronous code. Quick jobs on synchronous storage would chain
 * such steps for ever, so after each slice of time it lets timers and I/O have a turn.
 */
export class YieldingLoop {
  readonly #step: () => void;
  #isRequested = false;
  /** Set from the first step of a slice until the event loop has turned. */
  #cancelProbe: CancelTimer | undefined;
  #sliceBeganAt = 0;
  #isWaiting = false;
  #isStopped = false;

  constructor(step: () => void) {
    this.#step = step;
  }

  /** Whether a step should leave the rest of its work for the next. */
  get isOverdue(): boolean {
    return this.#cancelProbe !== undefined && Math.abs(Date.now() - this.#sliceBeganAt) > SLICE_MS;
  }

  /** Counts work that is done outside a step toward the slice. */
  beginSlice(): void {
    if (this.#cancelProbe || this.#isStopped) return;
    this.#cancelProbe = afterIo(this.#turned);
    this.#sliceBeganAt = Date.now();
  }

  request(): void {
    if (this.#isRequested) return;
    this.#isRequested = true;
    Promise.resolve().then(this.#run);
  }

  stop(): void {
    this.#cancelProbe?.();
    this.#isStopped = true;
  }

  readonly #run = (): void => {
    if (this.#isStopped) return;
    if (this.isOverdue) {
      this.#isWaiting = true;
      return;
    }
    this.beginSlice();
    this.#isRequested = false;
    this.#step();
  };

  readonly #turned = (): void => {
    this.#cancelProbe = undefined;
    if (!this.#isWaiting) return;
    this.#isWaiting = false;
    this.#run();
  };
}
