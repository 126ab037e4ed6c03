import { aFunction, aString, type Rules } from "@millrace/internal";
import { START } from "../protocol/messages.js";
import { Sink } from "../protocol/Sink.js";
import type { Callbag, Store, StoreOptions } from "../store.js";
import { DOUBTFUL, FAILED, INDIRECT, JOURNALED, RUNNING } from "./flags.js";
import { held } from "./held.js";
import { hooks } from "./hooks.js";
import { journal } from "./journal.js";
import { type Dependency, type Link, same } from "./node.js";
import { pull } from "./pull.js";

/** The stamp of an error, or of a value that is compared by `equals`: each box is a new change. */
export interface Box {
  readonly value: unknown;
}

/** Leads from a `source` function back to its node, so that a wrapper around our store stays native. */
export const NODE: unique symbol = /* @__PURE__ */ Symbol();

export const storeRules: Rules<StoreOptions<unknown>> = { name: aString, equals: aFunction };

/**
 * What every readable node shares. Each subclass sets these fields itself:
 * V8 cannot inline a constructor that they share, and creating a node would take a third longer.
 */
export abstract class Source<T = unknown> implements Dependency, Store<T> {
  declare flags: number;
  declare stamp: unknown;
  declare subs: Link | undefined;
  declare trackedBy: number;
  declare name: string | undefined;
  declare equals: ((previous: T, next: T) => boolean) | undefined;

  get(): T {
    if (!(this.flags & (DOUBTFUL | INDIRECT)) && !hooks.catchUp) return this.stamp as T;
    held(freshen, this);
    if (this.flags & RUNNING) throw cycleError(this);
    return this.read();
  }

  /** A function of its own, because callbag libraries call it with no receiver. */
  get source(): Callbag {
    const source: Callbag = (type, sink) => {
      if (type === START) new Sink(this, sink).greet();
    };
    return Object.assign(source, { [NODE]: this });
  }

  read(): T {
    if (!(this.flags & INDIRECT)) return this.stamp as T;
    const { value } = this.stamp as Box;
    if (this.flags & FAILED) throw value;
    return value as T;
  }

  hasNews(seen: unknown): boolean {
    return !same(seen, this.stamp);
  }

  /** The stamp for a value under `equals`: the present one, the one before this batch, or a new one. */
  boxed(value: T): Box {
    const origin = this.flags & JOURNALED ? journal.get(this) : undefined;
    for (const candidate of origin ? [this, origin] : [this]) {
      const box = candidate.stamp as Box | undefined;
      if (box && !(candidate.flags & FAILED) && this.equals?.(box.value as T, value)) return box;
    }
    return { value };
  }
}

/** Brings a node up to date for a reader outside the graph. */
export function freshen(node: Dependency): void {
  hooks.catchUp?.();
  pull(node);
  // An operator that ran just now may have emitted more than once.
  if (hooks.catchUp) {
    hooks.catchUp();
    pull(node);
  }
}

export function cycleError({ name }: Dependency): Error {
  return new Error(`Cycle: ${name ?? "a store"} depends on itself`);
}
