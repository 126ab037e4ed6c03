import { batch, type Store, type WritableStore } from "@millrace/core";
import { aString, check } from "@millrace/internal";
import type { CacheTier } from "./CacheTier.js";
import { Coherence } from "./Coherence.js";
import type { CascadingCache, CascadingCacheOptions } from "./cascadingCache.js";
import type { Entry } from "./Entry.js";
import { EntryTable } from "./EntryTable.js";
import { type EvictionOrder, lru } from "./eviction.js";
import { Lookup, type LookupContext } from "./Lookup.js";
import { type CacheStats, Monitor } from "./Monitor.js";
import { type Pending, Tier } from "./Tier.js";

const milliseconds = (window: number | boolean = 0): number =>
  window === true ? Infinity : Number(window);

export class Cache<V> implements CascadingCache<V> {
  readonly error: Store<Error | undefined>;
  readonly stats: Store<CacheStats>;
  readonly ready: Promise<void>;
  readonly #resident: Map<string, Entry<V>>;
  readonly #order: EvictionOrder | undefined;
  readonly #monitor: Monitor;
  readonly #context: LookupContext<V>;
  readonly #tiersToSave: readonly Tier<V>[];
  readonly #coherence: Coherence<V> | undefined;
  #isDestroyed = false;

  constructor(userTiers: readonly CacheTier<V>[], options: CascadingCacheOptions) {
    const { ttl = Infinity, timeout = Infinity, eviction = lru(), bus, writeThrough } = options;
    const staleWhileRevalidate = milliseconds(options.staleWhileRevalidate);
    const staleIfError = milliseconds(options.staleIfError);
    const keepStale = Math.max(staleWhileRevalidate, staleIfError);
    const monitor = new Monitor(userTiers.length);
    const tiers = userTiers.map((tier, index) => {
      const isLast = index === userTiers.length - 1;
      return new Tier(tier, { index, isLast, ttl, timeout, keepStale, fail: monitor.fail });
    });
    const table = new EntryTable<V>(
      { maxSize: options.maxSize || Infinity, eviction, keepStale },
      {
        save: (key, value) => this.save(key, value as V),
        lookUp: (entry) => this.#isDestroyed || this.#lookUp(entry, true),
        watched: new Set(),
      },
    );
    const storeTtl = Math.min(ttl, tiers[0]?.ttl ?? Infinity);
    const hasBus = bus !== undefined;
    this.#context = { tiers, table, monitor, storeTtl, staleWhileRevalidate, staleIfError, hasBus };
    this.#resident = table.resident;
    this.#order = table.order;
    this.#monitor = monitor;
    // A save that stayed in a private tier could never reach the others on the bus.
    const firstShared =
      hasBus && writeThrough === undefined ? tiers.findIndex((tier) => tier.isShared) : 0;
    this.#tiersToSave = writeThrough ? tiers : tiers.slice(0, Math.max(firstShared, 0) + 1);
    this.#coherence = bus && new Coherence(bus, this.#context);
    this.error = monitor.error;
    this.stats = monitor.stats;
    this.ready = this.#coherence?.ready ?? Promise.resolve();
  }

  get size(): number {
    return this.#resident.size;
  }

  has(key: string): boolean {
    return (this.#resident.get(key)?.expiresAt ?? -Infinity) > Date.now();
  }

  load(key: string): WritableStore<V | undefined> {
    const entry = this.#resident.get(key);
    if (!entry?.isTrusted()) return this.#demand("load", key);
    entry.isHandedOut = true;
    this.#order?.touch(entry.rank);
    if (entry.value !== undefined) this.#monitor.storeHit();
    return entry;
  }

  get(key: string): Promise<V | undefined> {
    const entry = this.#resident.get(key);
    if (entry?.value === undefined || !entry.isTrusted()) return this.#fetch(key);
    this.#order?.touch(entry.rank);
    this.#monitor.storeHit();
    return Promise.resolve(entry.value);
  }

  save(key: string, value: V): Promise<void> {
    return this.#change("save", key, () => {
      const { table, storeTtl } = this.#context;
      table.admit(key).overwrite(value, Date.now() + storeTtl);
      return this.#tiersToSave.map((tier) =>
        value === undefined ? tier.clear(key) : tier.save(key, value, Infinity),
      );
    });
  }

  invalidate(key: string): Promise<void> {
    let lookedUp: Promise<unknown> | undefined;
    const announced = this.#change("invalidate", key, () => {
      const clears = this.#coherence?.dropPrivateCopies(key) ?? [];
      const entry = this.#context.table.find(key);
      if (entry) this.#lookUp(entry, true);
      lookedUp = entry?.lookup && entry.outcome();
      return clears;
    });
    return Promise.all([announced, lookedUp]).then(() => {});
  }

  delete(key: string): Promise<void> {
    return this.#change("delete", key, () => {
      const { table, tiers } = this.#context;
      const entry = table.find(key);
      entry?.overwrite(undefined, Infinity);
      if (entry) table.release(entry);
      return tiers.map((tier) => tier.clear(key));
    });
  }

  destroy(): void {
    if (this.#isDestroyed) return;
    this.#isDestroyed = true;
    this.#coherence?.close();
    for (const entry of this.#resident.values()) this.#context.table.release(entry);
    this.#monitor.close();
  }

  async #fetch(key: string): Promise<V | undefined> {
    const entry = this.#demand("get", key);
    const mustWait = entry.lookup && !entry.lookup.servesStale();
    return mustWait ? entry.outcome() : entry.value;
  }

  #demand(method: "load" | "get", key: string): Entry<V> {
    this.#checkCall(method, key);
    const entry = this.#context.table.admit(key);
    if (method === "load") entry.isHandedOut = true;
    if (!entry.lookup) this.#lookUp(entry, false);
    else entry.lookup.showMeanwhile();
    return entry;
  }

  #lookUp(entry: Entry<V>, isForced: boolean): void {
    new Lookup(entry, this.#context, isForced).start();
  }

  /** In a batch, so that a watcher which calls back in comes after the whole change, and wins. */
  #change(method: string, key: string, make: () => Pending[]): Promise<void> {
    this.#checkCall(method, key);
    return batch(() => {
      const done = Promise.all(make());
      return this.#coherence?.announce(key, done) ?? done.then(() => {});
    });
  }

  #checkCall(method: string, key: string): void {
    if (this.#isDestroyed) throw new Error(`cascadingCache: ${method} was called after destroy()`);
    check("cascadingCache", "key", key, aString);
  }
}
