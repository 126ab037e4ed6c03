import { checkOptions } from "@millrace/internal";
import {
  FAILED,
  INDIRECT,
  JOURNALED,
  NESTED,
  OUTDATED,
  TRACKED,
  UNWATCHED,
} from "../graph/flags.js";
import { declareInputs, invoke, type UserFunction } from "../graph/inputs.js";
import { hasSameInputs, journal, type Origin, remember } from "../graph/journal.js";
import type { Computed, Link } from "../graph/node.js";
import { nesting, postponed } from "../graph/pull.js";
import { Source, storeRules } from "../graph/Source.js";
import type { Get, Store, StoreOptions, StoreValues } from "../store.js";
import { openBatches } from "./batch.js";

export class Derived<T> extends Source<T> implements Computed {
  declare deps: Link | undefined;
  declare checkedAt: number;
  declare caller: Link | undefined;
  declare readonly fn: UserFunction;

  constructor(flags: number, fn: UserFunction, options: StoreOptions<T> | undefined) {
    if (options !== undefined) checkOptions("derived", options, storeRules);
    super(flags | OUTDATED | UNWATCHED | (nesting ? NESTED : 0), undefined, options);
    this.deps = undefined;
    this.checkedAt = -1;
    this.caller = undefined;
    this.fn = fn;
  }

  recompute(): void {
    if (openBatches && !(this.flags & UNWATCHED) && this.stamp !== undefined) remember(this);
    let stamp: unknown;
    let contents = 0;
    try {
      stamp = invoke(this, this.fn);
      if (this.equals !== undefined) {
        stamp = this.boxed(stamp as T);
        contents = INDIRECT;
      }
    } catch (error) {
      stamp = { value: error };
      contents = INDIRECT | FAILED;
    }
    if (postponed !== undefined) return;
    if (this.flags & JOURNALED) {
      const origin = journal.get(this) as Origin;
      if (hasSameInputs(this, origin)) {
        stamp = origin.stamp;
        contents = origin.flags & (INDIRECT | FAILED);
      }
    }
    this.stamp = stamp;
    this.flags = (this.flags & ~(INDIRECT | FAILED)) | contents;
  }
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
