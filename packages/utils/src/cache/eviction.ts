import { refuseOptions } from "../refuseOptions.js";
import { HEAD, LinkedKeys } from "./LinkedKeys.js";

/**
 * Ranks the keys of one cache. `add` gives back a handle, which the cache passes to `touch` and
 * `remove`, so that a hit costs no second look-up by key.
 */
export interface EvictionOrder<Handle = unknown> {
  add(key: string): Handle;
  /** The key has been read or saved. */
  touch(handle: Handle): void;
  remove(handle: Handle): void;
  /** The key that should go next. Asked only while there is one; `remove` follows. */
  victim(): string;
}

export interface EvictionPolicy {
  /** Called once by each cache, so one policy can serve several. */
  start(): EvictionOrder;
}

class ByArrival implements EvictionOrder<number> {
  protected readonly keys = new LinkedKeys();

  add(key: string): number {
    return this.keys.append(key);
  }

  touch(_slot: number): void {}

  remove(slot: number): void {
    this.keys.remove(slot);
  }

  victim(): string {
    return this.keys.firstKey();
  }
}

class ByRecency extends ByArrival {
  override touch(slot: number): void {
    this.keys.moveAfter(slot, this.keys.before(HEAD));
  }
}

/** Sorted by uses and then by recency. Knowing where each run of equal uses ends keeps it O(1). */
class ByFrequency extends ByArrival {
  /** By slot. The head has none. */
  readonly #uses = [0];
  readonly #lastWithUses = new Map<number, number>();

  override add(key: string): number {
    const slot = super.add(key);
    this.#place(slot, 1, HEAD);
    return slot;
  }

  override touch(slot: number): void {
    const uses = this.#uses[slot] as number;
    const last = this.#lastWithUses.get(uses) as number;
    this.#leaveRun(slot);
    this.#place(slot, uses + 1, last);
  }

  override remove(slot: number): void {
    this.#leaveRun(slot);
    super.remove(slot);
  }

  #leaveRun(slot: number): void {
    const uses = this.#uses[slot] as number;
    if (this.#lastWithUses.get(uses) !== slot) return;
    const previous = this.keys.before(slot);
    if (this.#uses[previous] === uses) this.#lastWithUses.set(uses, previous);
    else this.#lastWithUses.delete(uses);
  }

  /** Puts the slot at the end of its new run, which starts after `lower`. */
  #place(slot: number, uses: number, lower: number): void {
    this.keys.moveAfter(slot, this.#lastWithUses.get(uses) ?? lower);
    this.#uses[slot] = uses;
    this.#lastWithUses.set(uses, slot);
  }
}

/** Evicts the key that has gone unused for longest. */
export function lru(): EvictionPolicy;
export function lru(options?: unknown, key?: unknown): EvictionPolicy {
  refuseOptions("lru", options, key);
  return { start: () => new ByRecency() };
}

/** Evicts the key with the fewest uses; among those, the one unused for longest. */
export function lfu(): EvictionPolicy;
export function lfu(options?: unknown, key?: unknown): EvictionPolicy {
  refuseOptions("lfu", options, key);
  return { start: () => new ByFrequency() };
}

/** Evicts the key that came first, however much it is used. */
export function fifo(): EvictionPolicy;
export function fifo(options?: unknown, key?: unknown): EvictionPolicy {
  refuseOptions("fifo", options, key);
  return { start: () => new ByArrival() };
}
