import { check, withMethods } from "@millrace/internal";
import type { Store, StoreOptions } from "../store.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { toStore } from "../streams/producer.js";
import { Stream, type StreamOptions } from "../streams/Stream.js";
import { deferDraw, endWaveIfQuiet, isCatchingUp } from "../streams/waves.js";

/** Each value is heard before the next is asked for, so a subscriber can stop an endless iterator. */
class Iteration<T> extends Stream<T> {
  readonly #iterable: Iterable<T>;
  /** The present connection's, until it is exhausted. */
  #iterator: Iterator<T> | undefined;

  constructor(options: StreamOptions<T>, iterable: Iterable<T>) {
    super(0, options);
    this.#iterable = iterable;
  }

  protected connect(): void {
    this.#iterator = this.#iterable[Symbol.iterator]();
    this.#advance(this.#iterator, false);
  }

  protected disconnect(): void {
    const iterator = this.#iterator;
    this.#iterator = undefined;
    iterator?.return?.();
  }

  /** `alone` says that this is a wave of its own, in which case quiet waves can follow in a loop. */
  #advance(iterator: Iterator<T>, alone: boolean): void {
    try {
      while (iterator === this.#iterator) {
        const result = iterator.next();
        if (iterator !== this.#iterator) return;
        if (result.done) {
          this.#iterator = undefined;
          this.end();
          return;
        }
        if (alone && this.firstPending === undefined && this.isPlain()) {
          this.publishAlone(result.value);
          if (endWaveIfQuiet()) continue;
        } else this.emit(result.value);
        this.#advanceLater(iterator);
        return;
      }
    } catch (error) {
      this.#iterator = undefined;
      this.throwInto(error);
    }
  }

  #advanceLater(iterator: Iterator<T>): void {
    deferDraw(() => this.#advance(iterator, !isCatchingUp()));
  }
}

/** Emits an iterable's values to the first subscriber, then completes. */
export function fromIter<T>(
  iterable: Iterable<T>,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T> {
  check("fromIter", "iterable", iterable, withMethods("an iterable", Symbol.iterator));
  return toStore(new Iteration(builtInOptions<T>("fromIter", unlessKey(options)), iterable));
}

/** Emits its arguments to the first subscriber, then completes. */
export function of<T>(...values: T[]): Store<T> {
  return toStore(new Iteration({ kind: "of", cold: true }, values));
}
