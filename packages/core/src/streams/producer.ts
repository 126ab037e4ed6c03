import { aFunction, check, checkOptions, type Restore, SNAPSHOT } from "@millrace/internal";
import { same } from "../graph/node.js";
import { asEndPayload } from "../protocol/Sink.js";
import type { Store } from "../store.js";
import { Stream, type StreamOptions, streamRules } from "./Stream.js";
import type { ProducerActions, ProducerFn, ProducerOptions } from "./types.js";

/** A stream that you feed by hand. Without `initial`, it reads as `undefined` before its first value. */
export interface ProducerStore<T> extends Store<T>, ProducerActions<T> {}

export class Producer<T> extends Stream<T> {
  readonly actions: ProducerActions<T> = {
    emit: (value) => this.emit(value),
    signal: (signal) => this.signal(signal),
    complete: () => this.end(),
    error: (error) => this.end(asEndPayload(error)),
  };
  readonly #fn: ProducerFn<T> | undefined;
  #cleanup: unknown;

  constructor(fn: ProducerFn<T> | undefined, options: StreamOptions<T>) {
    super(0, options);
    this.#fn = fn;
  }

  protected connect(): void {
    this.#cleanup = this.#fn?.(this.actions);
    // Its only subscriber may have left while it was starting.
    if (!this.connected) this.disconnect();
  }

  protected disconnect(): void {
    const cleanup = this.#cleanup;
    this.#cleanup = undefined;
    if (typeof cleanup === "function") cleanup();
  }

  protected override emitsPerConnection(): boolean {
    return this.#fn !== undefined || !!this.options.resetOnTeardown;
  }

  /** An emission cannot be unsent, so a rollback emits the earlier value again. */
  snapshot(): Restore {
    this.get();
    const { current, hasValue } = this;
    return () => {
      this.get();
      if (!same(this.current, current)) this.emit(current as T);
      if (same(this.current, current)) this.hasValue = hasValue;
    };
  }
}

/** The store that users get for a stream: its members need no receiver, and the node stays private. */
export function toStore<T>(node: Stream<T>): Store<T> {
  return { get: () => node.get(), source: node.source };
}

/** A source of values. Every emission is delivered, in order, from inside a batch too. */
export function producer<T>(fn?: ProducerFn<T>, options?: ProducerOptions<T>): ProducerStore<T> {
  if (fn !== undefined) check("producer", "fn", fn, aFunction);
  checkOptions("producer", options, streamRules);
  const node = new Producer(fn, { ...options, kind: "producer" });
  return Object.assign(toStore(node), node.actions, { [SNAPSHOT]: () => node.snapshot() });
}
