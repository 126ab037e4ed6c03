import { checkOptions } from "@millrace/internal";
import { engine, hooks } from "../graph/engine.js";
import {
  FAILED,
  INDIRECT,
  NEEDS_CHECK,
  NESTED,
  OUTDATED,
  TRACKED,
  UNDOABLE,
  UNWATCHED,
} from "../graph/flags.js";
import { type Computed, type Link, unbox } from "../graph/node.js";
import { hasSameInputs, recordUndo, type UndoEntry, undoLog } from "../graph/undoLog.js";
import type { Callbag, Get, Store, StoreOptions, StoreValues } from "../store.js";
import { declareInputs, invoke, type UserFunction } from "./inputs.js";
import { box, callbagOf, NODE, readFresh, type StoreNode, storeRules } from "./storeNode.js";

export class Derived<T> implements StoreNode<T>, Computed {
  declare flags: number;
  declare stamp: unknown;
  declare subs: Link | undefined;
  declare trackedBy: number;
  declare readonly name: string | undefined;
  declare readonly equals: StoreNode<T>["equals"];
  declare deps: Link | undefined;
  declare checkedAt: number;
  declare caller: Link | undefined;
  declare readonly fn: UserFunction;

  constructor(flags: number, fn: UserFunction, options: StoreOptions<T> | undefined) {
    if (options !== undefined) checkOptions("derived", options, storeRules);
    this.flags =
      flags |
      OUTDATED |
      UNWATCHED |
      (engine.nesting ? NESTED : 0) |
      (options?.equals ? INDIRECT : 0);
    this.stamp = undefined;
    this.subs = undefined;
    this.trackedBy = 0;
    this.name = options?.name;
    this.equals = options?.equals;
    this.deps = undefined;
    this.checkedAt = -1;
    this.caller = undefined;
    this.fn = fn;
  }

  get [NODE](): this {
    return this;
  }

  /** Vue's `reactive()` wraps no object with a tag. The graph compares nodes by identity. */
  get [Symbol.toStringTag](): string {
    return "Store";
  }

  get source(): Callbag {
    return callbagOf(this);
  }

  read(): T {
    return unbox(this);
  }

  get(): T {
    return this.flags & (NEEDS_CHECK | INDIRECT) || hooks.catchUp
      ? readFresh(this)
      : (this.stamp as T);
  }

  recompute(): void {
    if (this.flags & (INDIRECT | UNDOABLE) || engine.batches !== 0) recomputeSlowPath(this);
    else {
      try {
        this.stamp = invoke(this, this.fn);
      } catch (error) {
        if (engine.postponed) return;
        this.stamp = { value: error };
        this.flags |= INDIRECT | FAILED;
      }
    }
  }
}

/** For a node that has `equals`, has failed, or is read inside a batch. */
function recomputeSlowPath<T>(node: Derived<T>): void {
  if (engine.batches && !(node.flags & UNWATCHED) && node.stamp !== undefined) recordUndo(node);
  let stamp: unknown;
  let contents = 0;
  try {
    stamp = invoke(node, node.fn);
    if (node.equals) {
      stamp = box(node, stamp as T);
      contents = INDIRECT;
    }
  } catch (error) {
    stamp = { value: error };
    contents = INDIRECT | FAILED;
  }
  if (engine.postponed) return;
  if (node.flags & UNDOABLE) {
    const entry = undoLog.get(node) as UndoEntry;
    if (hasSameInputs(node, entry)) {
      stamp = entry.stamp;
      contents = entry.flags & (INDIRECT | FAILED);
    }
  }
  node.stamp = stamp;
  node.flags = (node.flags & ~(INDIRECT | FAILED)) | contents;
}

/**
 * A store computed from others: lazily, once per change, and never from a mix of old and new inputs.
 * `fn` gets the values of `deps` as its arguments.
 */
export function derived<const Deps extends readonly Store<unknown>[], T>(
  deps: Deps,
  fn: (...values: StoreValues<Deps>) => T,
  options?: StoreOptions<T>,
): Store<T>;
/** A store computed from whichever stores `fn` reads through `get`. */
export function derived<T>(fn: (get: Get) => T, options?: StoreOptions<T>): Store<T>;
export function derived<T>(first: unknown, second?: unknown, options?: StoreOptions<T>): Store<T> {
  if (typeof first === "function") {
    return new Derived(TRACKED, first as UserFunction, second as StoreOptions<T> | undefined);
  }
  const node = new Derived(0, second as UserFunction, options);
  declareInputs("derived", node, first, second);
  return node;
}
