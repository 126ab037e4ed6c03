import type { StoreOptions } from "../store.js";

/** What STATE carries: `DIRTY`, `RESOLVED`, or any value of your own. */
export type Signal = unknown;

export interface ProducerActions<T> {
  emit(value: T): void;
  /** Sends `DIRTY`, `RESOLVED`, or a signal of your own. Watchers wait from a DIRTY until its answer. */
  signal(signal: unknown): void;
  complete(): void;
  error(error: unknown): void;
}

export interface ProducerOptions<T> extends Pick<StoreOptions<T>, "name"> {
  /** What `get()` gives before the first emission. Default: no value, which reads as `undefined`. */
  initial?: T;
  /** Drops an emission that equals the last. Default: none, so repeats are delivered. */
  equals?: (previous: T, next: T) => boolean;
  /** Whether `emit` says DIRTY first. Default: true. With false, sinks get no warning unless you send it. */
  autoDirty?: boolean;
  /** Answers `get()` while nothing subscribes; it is given the last emitted value. Default: that value. */
  getter?: (cached: T | undefined) => T;
  /** Goes back to `initial` when the last subscriber leaves, or at the end. Default: false. */
  resetOnTeardown?: boolean;
  /** Starts again for a subscriber that comes after the end. Default: false, so it gets END at once. */
  resubscribable?: boolean;
}

/** The options that `producer` and `operator` share, which is all of them. */
export type SourceOptions<T = unknown> = ProducerOptions<T>;
export type ProducerOpts<T = unknown> = ProducerOptions<T>;
export type OperatorOpts<T = unknown> = ProducerOptions<T>;

/** Runs at the first subscriber, and may return a cleanup. */
export type ProducerFn<T = unknown> = (actions: ProducerActions<T>) => unknown;

export interface OperatorActions<T> extends ProducerActions<T> {
  /** Stops listening to one dependency, or to all, for the rest of this connection. */
  disconnect(depIndex?: number): void;
  /** Sets the value without emitting it. */
  seed(value: T): void;
}

export type Actions<T = unknown> = OperatorActions<T>;

/** Gets each DATA, STATE and END message of each dependency. */
// biome-ignore lint/suspicious/noExplicitAny: the callbag protocol leaves payloads untyped
export type OperatorHandler = (depIndex: number, type: number, data: any) => void;

/** `live` is false in a dry run, whose only purpose is to find a value for `get()`. */
export type Init<T> = (actions: OperatorActions<T>, live: boolean) => OperatorHandler;

/** What a getter or a dry run gave in place of a value of the stream's own. */
export interface Fallback {
  readonly value: unknown;
  readonly failed: boolean;
  /** It is the last emission, or the result of a dry run on inputs that have changed since. */
  readonly leftover?: boolean;
}
