import { producer, type Store } from "@millrace/core";
import { toError } from "@millrace/internal";

/** With no subscriber, an error is printed at most this often. */
const PRINT_GAP_MS = 10_000;

/** Where failures go that have no call to throw from. */
export class ErrorStore {
  readonly store: Store<Error | undefined>;
  readonly #errors;
  #isWatched = false;
  #printedAt = -Infinity;

  constructor(name: string) {
    const errors = producer<Error | undefined>(
      () => {
        this.#isWatched = true;
        return () => {
          this.#isWatched = false;
        };
      },
      { name: `${name}.error`, initial: undefined },
    );
    this.#errors = errors;
    this.store = { get: errors.get, source: errors.source };
  }

  /** For what mends itself, and so is not worth printing. */
  note(error: Error): void {
    try {
      this.#errors.emit(error);
    } catch (subscriberError) {
      console.error(subscriberError);
    }
  }

  readonly report = (thrown: unknown): void => {
    this.note(toError(thrown));
    if (this.#isWatched || performance.now() < this.#printedAt + PRINT_GAP_MS) return;
    this.#printedAt = performance.now();
    console.error(thrown);
  };

  /** Runs what may call users' subscribers. */
  guard(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.report(error);
    }
  }
}
