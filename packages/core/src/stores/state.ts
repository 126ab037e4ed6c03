import { checkOptions, type Restore, SNAPSHOT } from "@millrace/internal";
import { INDIRECT } from "../graph/flags.js";
import { remember } from "../graph/journal.js";
import { mark } from "../graph/mark.js";
import { same } from "../graph/node.js";
import { nextEpoch } from "../graph/pull.js";
import { Source, storeRules } from "../graph/Source.js";
import { hold, holds, release } from "../graph/scheduler.js";
import type { StoreOptions, WritableStore } from "../store.js";

export class State<T> extends Source<T> implements WritableStore<T> {
  override get(): T {
    return this.read();
  }

  set(value: T): void {
    if (this.flags & INDIRECT) {
      if (holds) remember(this);
      write(this, this.boxed(value));
    } else write(this, value);
  }

  update(fn: (value: T) => T): void {
    this.set(fn(this.read()));
  }

  [SNAPSHOT](): Restore {
    const { stamp } = this;
    return () => write(this, stamp);
  }
}

function write<T>(node: State<T>, stamp: unknown): void {
  if (same(node.stamp, stamp)) return;
  node.stamp = stamp;
  nextEpoch();
  if (node.subs === undefined) return;
  hold();
  mark(node);
  release();
}

/** A store that holds what you put in it. */
export function state<T>(initial: T, options?: StoreOptions<T>): WritableStore<T> {
  if (options !== undefined) checkOptions("state", options, storeRules);
  return options?.equals
    ? new State(INDIRECT, { value: initial }, options)
    : new State(0, initial, options);
}
