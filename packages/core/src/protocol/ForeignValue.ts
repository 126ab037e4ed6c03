import { engine, hooks } from "../graph/engine.js";
import { ENDED, EXTERNAL, FAILED, INDIRECT, STALE, UNWATCHED } from "../graph/flags.js";
import { runCatching, withHold } from "../graph/flush.js";
import { mark } from "../graph/mark.js";
import { type Box, type External, type Link, same, unbox } from "../graph/node.js";
import type { Callbag, Store } from "../store.js";
import { DATA, DIRTY, END, START } from "./messages.js";

/**
 * Stands in the graph for a foreign store that `derived` or `effect` reads. Between the store's DIRTY
 * and its answer this node asks `get()`, so a diamond over foreign stores is computed once.
 */
export class ForeignValue implements External {
  flags = EXTERNAL | INDIRECT | UNWATCHED;
  stamp: Box = { value: undefined };
  declare subs: Link | undefined;
  trackedBy = 0;
  declare deps: undefined;
  declare caller: Link | undefined;
  checkedAt = -1;
  #store: Store<unknown>;
  #talkback: Callbag | undefined;
  /** The value came from `get()` after a DIRTY, so the DATA that follows may repeat it. */
  #readAhead = false;

  constructor(store: Store<unknown>) {
    this.#store = store;
  }

  read(): unknown {
    return unbox(this);
  }

  recompute(): void {
    if (this.flags & UNWATCHED) engine.polled = true;
    try {
      this.#put(this.#store.get(), 0, true);
    } catch (error) {
      this.#put(error, FAILED, true);
    }
  }

  join(link: Link): boolean {
    if (this.flags & ENDED) hooks.sendEnd?.(this, link);
    return !!(this.flags & UNWATCHED);
  }

  start(): void {
    runCatching(() =>
      this.#store.source(START, (type: number, payload: unknown) => {
        if (type === START) this.#talkback = payload as Callbag;
        else if (payload === DIRTY) {
          this.#readAhead = true;
          this.#changed(STALE);
        } else withHold(() => this.#receive(type, payload), 0);
      }),
    );
    if (!(this.flags & ENDED)) this.recompute();
  }

  stop(): void {
    if (!(this.flags & ENDED)) runCatching(() => this.#talkback?.(END));
    this.flags &= ~ENDED;
    engine.epoch++;
  }

  #receive(type: number, payload: unknown): void {
    if (type === END) this.flags |= ENDED;
    if (type === END && payload === undefined) hooks.sendEnd?.(this);
    else if (type === DATA || type === END) {
      this.#put(payload, type === END ? FAILED : 0, this.#readAhead && !(this.flags & STALE));
      this.#changed(0);
    }
    this.#readAhead = false;
  }

  #put(value: unknown, failed: number, skipIfSame: boolean): void {
    const known = (this.flags & FAILED) === failed && same(this.stamp.value, value);
    if (!(known && skipIfSame)) this.stamp = { value };
    this.flags = (this.flags & ~FAILED) | failed;
  }

  #changed(stale: number): void {
    this.flags = (this.flags & ~STALE) | stale;
    engine.epoch++;
    mark(this);
  }
}
