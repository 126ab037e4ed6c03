import { type Callbag, derived, producer, state, type WritableStore } from "@millrace/core";
import { type Restore, SNAPSHOT } from "@millrace/internal";
import { afterTransaction } from "../transaction/transaction.js";
import type { Failure, Hit, Tier } from "./Tier.js";

/** What an entry needs of its cache. */
export interface EntryHost<V> {
  save(key: string, value: V | undefined): unknown;
  lookUp(entry: CacheEntry<V>): void;
  /** Entries with a watcher, which nothing else may be keeping alive. */
  readonly watched: Set<CacheEntry<V>>;
}

/** What an entry's users need of the look-up that is under way. */
export interface RunningLookup<V> {
  /** The least stale value seen so far. */
  readonly fallback: Hit<V> | undefined;
  /** Whether callers get the expired value instead of waiting. */
  servesStale(): boolean;
  /** Decides what the store shows until the tier answers. */
  showMeanwhile(): void;
}

/** A look-up's value; or, if there is none because the origin failed, that failure. */
export type Outcome<V> = V | undefined | Failure<V>;

/** The time for an entry that must be looked up at its next use. */
export const DUE = -Infinity;

/** Long enough that the present, in ticks, is a small integer on every engine until 2109. */
const TICK_MS = 4096;
const MOST_TICKS = 2 ** 30 - 1;
const FOR_EVER = -1;

/** A key's store. It joins the reactive graph only when its `source` is asked for. */
export class CacheEntry<V> implements WritableStore<V | undefined> {
  value: V | undefined = undefined;
  /**
   * `#trustedUntil` in whole ticks, rounded down. Engines keep a small integer in the object itself
   * and a time in a box elsewhere in memory, so this spares most hits a trip there.
   */
  #trustedTicks = 0;
  /** Its handle in the eviction order, while it is in the cache. */
  rank: unknown = undefined;
  /** Whether a caller may be holding it. */
  isHandedOut = false;
  /** Another process has changed the key; the look-up is put off until somebody reads. */
  isOutdated = false;
  /** When `value` turns stale. */
  expiresAt = Infinity;
  /** Set if the last look-up failed at the origin, so that `value` is at best a stale fallback. */
  failure: Failure<V> | undefined = undefined;
  /** The one look-up whose answer still counts. */
  lookup: RunningLookup<V> | undefined = undefined;
  /** The last copy made into shared tiers, which may have raced with another process's write. */
  copy: { readonly value: V; readonly tiers: Tier<V>[]; readonly at: number } | undefined =
    undefined;
  /** Counts the saves and deletes. */
  writes = 0;

  #trustedUntil = DUE;
  readonly #host: EntryHost<V>;
  #graph: { readonly cell: WritableStore<V | undefined>; readonly source: Callbag } | undefined;
  #waiting:
    | { readonly promise: Promise<Outcome<V>>; resolve(outcome: Outcome<V>): void }
    | undefined;
  /** A `set` inside a transaction. The tiers cannot roll back, so they get it at the end. */
  #unsaved: object | undefined;

  constructor(
    readonly key: string,
    host: EntryHost<V>,
  ) {
    this.#host = host;
  }

  /** Vue's `reactive` wraps no object that has a tag, and its proxy could not reach private members. */
  get [Symbol.toStringTag](): string {
    return "Store";
  }

  get(): V | undefined {
    if (this.isOutdated) this.#host.lookUp(this);
    return this.value;
  }

  set(value: V | undefined): void {
    const token = {};
    const save = (): unknown => this.#host.save(this.key, value);
    if (!afterTransaction(() => this.#unsaved === token && save())) return void save();
    this.#unsaved = token;
    this.show(value);
  }

  update(fn: (value: V | undefined) => V | undefined): void {
    this.set(fn(this.get()));
  }

  get source(): Callbag {
    if (!this.#graph) {
      const cell = state(this.get());
      // It never emits; it is there to learn when the first watcher comes and the last one goes.
      const presence = producer(() => {
        this.#host.watched.add(this);
        return () => void this.#host.watched.delete(this);
      });
      const { source } = derived([cell, presence], (value) => value, { name: this.key });
      this.#graph = { cell, source };
    }
    return this.#graph.source;
  }

  get isInGraph(): boolean {
    return this.#graph !== undefined;
  }

  [SNAPSHOT](): Restore {
    const value = this.get();
    const { writes } = this;
    const unsaved = this.#unsaved;
    return () => {
      if (this.writes !== writes) this.#host.save(this.key, value);
      else if (this.#unsaved !== unsaved) this.show(value);
      this.#unsaved = unsaved;
    };
  }

  isTrusted(): boolean {
    const ticks = this.#trustedTicks;
    if (ticks === FOR_EVER) return true;
    const now = Date.now();
    return (ticks > 0 && now < ticks * TICK_MS) || now < this.#trustedUntil;
  }

  /** Until this time, `load` does not look again. */
  trustUntil(time: number): void {
    this.#trustedUntil = time;
    this.#trustedTicks =
      time === Infinity ? FOR_EVER : Math.min(Math.max(time / TICK_MS, 0), MOST_TICKS) | 0;
  }

  /** How the look-up under way, or whatever overtakes it, ends. */
  outcome(): Promise<Outcome<V>> {
    if (!this.#waiting) {
      let resolve!: (outcome: Outcome<V>) => void;
      const promise = new Promise<Outcome<V>>((settle) => {
        resolve = settle;
      });
      this.#waiting = { promise, resolve };
    }
    return this.#waiting.promise;
  }

  /** The outcome as things stand. */
  get present(): Outcome<V> {
    return this.#outcomeOf(this.value);
  }

  #outcomeOf(value: V | undefined): Outcome<V> {
    return value === undefined ? this.failure : value;
  }

  show(value: V | undefined): void {
    this.value = value;
    this.#graph?.cell.set(value);
  }

  /** Shows a value, and gives it to those who are waiting. */
  serve(value: V | undefined, expiresAt: number): void {
    this.expiresAt = expiresAt;
    this.#waiting?.resolve(this.#outcomeOf(value));
    this.#waiting = undefined;
    this.show(value);
  }

  /** Serves the final value of the key, which ends any look-up. */
  settle(
    value: V | undefined,
    expiresAt: number,
    trustedUntil: number,
    failure?: Failure<V>,
  ): void {
    this.lookup = undefined;
    this.trustUntil(trustedUntil);
    this.isOutdated = false;
    this.failure = failure;
    this.serve(value, expiresAt);
  }

  /** A save, or with `undefined` a delete. */
  overwrite(value: V | undefined, expiresAt: number): void {
    this.writes++;
    this.copy = this.#unsaved = undefined;
    this.settle(value, expiresAt, value === undefined ? DUE : expiresAt);
  }
}
