// What every readable node does. These are functions, not a base class, because V8 cannot inline the
// constructor of a subclass.
import { aFunction, aString, type Rules } from "@millrace/internal";
import { START } from "../protocol/messages.js";
import { Sink } from "../protocol/Sink.js";
import type { Callbag, Store, StoreOptions } from "../store.js";
import { FAILED, INDIRECT, JOURNALED, RUNNING } from "./flags.js";
import { hooks } from "./hooks.js";
import { journal } from "./journal.js";
import type { Dependency } from "./node.js";
import { pull } from "./pull.js";
import { held } from "./scheduler.js";

/** A node that is a store. */
export interface Source<T = unknown> extends Dependency, Store<T> {
  readonly equals: ((previous: T, next: T) => boolean) | undefined;
  read(): T;
}

/** The stamp of an error, or of a value that is compared by `equals`: each box is a new change. */
export interface Box {
  readonly value: unknown;
}

/** Leads from a store or its `source` to its node, so that a wrapper around our store stays native. */
export const NODE: unique symbol = /* @__PURE__ */ Symbol();

export const storeRules: Rules<StoreOptions<unknown>> = { name: aString, equals: aFunction };

/** A function of its own, because callbag libraries call `source` with no receiver. */
export function callbagOf(node: Dependency): Callbag {
  const source: Callbag = (type, sink) => {
    if (type === START) new Sink(node, sink).greet();
  };
  return Object.assign(source, { [NODE]: node });
}

/** The value of a node whose stamp is that value or a box. */
export function unbox<T>({ flags, stamp }: Dependency): T {
  if (!(flags & INDIRECT)) return stamp as T;
  if (flags & FAILED) throw (stamp as Box).value;
  return (stamp as Box).value as T;
}

/** The stamp for a value under `equals`: the present one, the one before this batch, or a new one. */
export function box<T>(node: Source<T>, value: T): Box {
  const origin = node.flags & JOURNALED ? journal.get(node) : undefined;
  for (const { stamp, flags } of origin ? [node, origin] : [node]) {
    if (stamp && !(flags & FAILED) && node.equals?.((stamp as Box).value as T, value))
      return stamp as Box;
  }
  return { value };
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

/** `get()` for a node that may be out of date. */
export function readFresh<T>(node: Dependency): T {
  held(freshen, node);
  if (node.flags & RUNNING) throw cycleError(node);
  return node.read() as T;
}

export function cycleError({ name }: Dependency): Error {
  return new Error(`Cycle: ${name ?? "a store"} depends on itself`);
}
