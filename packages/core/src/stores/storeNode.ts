// What every readable node does. These are functions, not a base class, because V8 cannot inline the
// constructor of a subclass.

import { aFunction, aString, type Rules } from "@millrace/internal";
import { FAILED, RUNNING, UNDOABLE } from "../graph/flags.js";
import { withHold } from "../graph/flush.js";
import type { Box, Dependency } from "../graph/node.js";
import { refresh } from "../graph/pull.js";
import { undoLog } from "../graph/undoLog.js";
import { START } from "../protocol/messages.js";
import { Sink } from "../protocol/Sink.js";
import type { Callbag, Store, StoreOptions } from "../store.js";

/** A node that is a store. */
export interface StoreNode<T = unknown> extends Dependency, Store<T> {
  readonly equals: ((previous: T, next: T) => boolean) | undefined;
  read(): T;
}

/** Leads from a store or its `source` to its node, so that a wrapper around our store stays native. */
export const NODE: unique symbol = /* @__PURE__ */ Symbol();

export const storeRules: Rules<StoreOptions<unknown>> = { name: aString, equals: aFunction };

/** A function of its own, because callbag libraries call `source` with no receiver. */
export function callbagOf(node: Dependency): Callbag {
  const source: Callbag & { [NODE]?: Dependency } = (type, sink) => {
    if (type === START) new Sink(node, sink).start();
  };
  source[NODE] = node;
  return source;
}

/** The stamp for a value under `equals`: the present one, the one before this batch, or a new one. */
export function box<T>(node: StoreNode<T>, value: T): Box {
  const entry = node.flags & UNDOABLE ? undoLog.get(node) : undefined;
  for (const { stamp, flags } of entry ? [node, entry] : [node]) {
    if (stamp && !(flags & FAILED) && node.equals?.((stamp as Box).value as T, value))
      return stamp as Box;
  }
  return { value };
}

/** `get()` for a node that may be out of date. */
export function readFresh<T>(node: Dependency): T {
  withHold(refresh, node);
  if (node.flags & RUNNING) throw cycleError(node);
  return node.read() as T;
}

export function cycleError({ name }: Dependency): Error {
  return new Error(`Cycle: ${name ?? "a store"} depends on itself`);
}
