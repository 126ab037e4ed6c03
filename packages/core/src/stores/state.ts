import { checkOptions, type Restore, SNAPSHOT } from "@millrace/internal";
import { engine } from "../graph/engine.js";
import { INDIRECT } from "../graph/flags.js";
import { hold, release } from "../graph/flush.js";
import { mark } from "../graph/mark.js";
import { type Link, same, unbox } from "../graph/node.js";
import { propagate } from "../graph/propagate.js";
import { recordUndo } from "../graph/undoLog.js";
import type { Callbag, StoreOptions, WritableStore } from "../store.js";
import { box, callbagOf, NODE, type StoreNode, storeRules } from "./storeNode.js";

export class State<T> implements StoreNode<T>, WritableStore<T> {
  declare flags: number;
  declare stamp: unknown;
  declare subs: Link | undefined;
  declare trackedBy: number;
  declare readonly name: string | undefined;
  declare readonly equals: StoreNode<T>["equals"];

  constructor(initial: T, options: StoreOptions<T> | undefined) {
    this.flags = options?.equals ? INDIRECT : 0;
    this.stamp = options?.equals ? { value: initial } : initial;
    this.subs = undefined;
    this.trackedBy = 0;
    this.name = options?.name;
    this.equals = options?.equals;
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
    return unbox(this);
  }

  set(value: T): void {
    if (this.flags & INDIRECT) {
      if (engine.holds) recordUndo(this);
      write(this, box(this, value));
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
  engine.epoch++;
  if (node.subs === undefined) return;
  if (engine.holds !== 0) mark(node);
  else {
    hold();
    propagate(node, 0);
    release();
  }
}

/** A store that holds what you put in it. */
export function state<T>(initial: T, options?: StoreOptions<T>): WritableStore<T> {
  if (options !== undefined) checkOptions("state", options, storeRules);
  return new State(initial, options);
}
