import { batch, type Store, type WritableStore } from "@millrace/core";
import {
  aBoolean,
  aPositiveDuration,
  aString,
  check,
  checkOptions,
  orInfinity,
} from "@millrace/internal";
import { refuseOptions } from "../refuseOptions.js";
import { CacheEntries } from "./CacheEntries.js";
import type { CacheEntry } from "./CacheEntry.js";
import { type EvictionOrder, lru } from "./eviction.js";
import { Invalidator } from "./Invalidator.js";
import { Lookup, type LookupContext } from "./Lookup.js";
import { StatsRecorder } from "./StatsRecorder.js";
import { Failure, type PendingWrite, Tier } from "./Tier.js";
import type {
  CacheGetOptions,
  CacheSaveOptions,
  CacheStats,
  CacheTier,
  CascadingCache,
  CascadingCacheOptions,
} from "./types.js";

const getRules = { throwOnError: aBoolean };
const saveRules = { ttl: /* @__PURE__ */ orInfinity(aPositiveDuration) };

const milliseconds = (window: number | boolean = 0): number =>
  window === true ? Infinity : Number(window);

export class Cache<V> implements CascadingCache<V> {
  readonly error: Store<Error | undefined>;
  readonly stats: Store<CacheStats>;
  readonly ready: Promise<void>;
  readonly #resident: Map<string, CacheEntry<V>>;
  readonly #order: EvictionOrder | undefined;
  readonly #recorder: StatsRecorder;
  readonly #context: LookupContext<V>;
  readonly #tiersToSave: readonly Tier<V>[];
  readonly #invalidator: Invalidator<V> | undefined;
  #isDestroyed = false;

  constructor(userTiers: readonly CacheTier<V>[], options: CascadingCacheOptions) {
    const { ttl = Infinity, timeout = Infinity, eviction = lru(), bus, writeThrough } = options;
    const staleWhileRevalidate = milliseconds(options.staleWhileRevalidate);
    const staleIfError = milliseconds(options.staleIfError);
    const keepStale = Math.max(staleWhileRevalidate, staleIfError);
    const recorder = new StatsRecorder(userTiers.length);
    const tiers = userTiers.map((tier, index) => {
      const isLast = index === userTiers.length - 1;
      return new Tier(tier, { index, isLast, ttl, timeout, keepStale, fail: recorder.fail });
    });
    const entries = new CacheEntries<V>(
      { maxSize: options.maxSize || Infinity, eviction, keepStale },
      {
        save: (key, value) => this.save(key, value as V),
        lookUp: (entry) => this.#isDestroyed || this.#lookUp(entry, true),
        watched: new Set(),
      },
    );
    const storeTtl = Math.min(ttl, tiers[0]?.ttlFor(undefined) ?? Infinity);
    const hasBus = bus !== undefined;
    this.#context = {
      tiers,
      entries,
      recorder,
      storeTtl,
      staleWhileRevalidate,
      staleIfError,
      hasBus,
      awaitingLate: new Map(),
    };
    this.#resident = entries.resident;
    this.#order = entries.order;
    this.#recorder = recorder;
    // A save that stayed in a private tier could never reach the others on the bus.
    const firstShared =
      hasBus && writeThrough === undefined ? tiers.findIndex((tier) => tier.isShared) : 0;
    this.#tiersToSave = writeThrough ? tiers : tiers.slice(0, Math.max(firstShared, 0) + 1);
    this.#invalidator = bus && new Invalidator(bus, this.#context);
    this.error = recorder.error;
    this.stats = recorder.stats;
    this.ready = this.#invalidator?.ready ?? Promise.resolve();
  }

  /** As for `CacheEntry`. */
  get [Symbol.toStringTag](): string {
    return "CascadingCache";
  }

  get size(): number {
    return this.#resident.size;
  }

  has(key: string): boolean {
    return (this.#resident.get(key)?.expiresAt ?? -Infinity) > Date.now();
  }

  load(key: string, options?: unknown): WritableStore<V | undefined> {
    if (options !== undefined) refuseOptions("cascadingCache.load", options);
    const entry = this.#resident.get(key);
    if (!entry?.isTrusted()) return this.#admitAndLookUp("load", key);
    entry.isHandedOut = true;
    this.#order?.touch(entry.rank);
    if (entry.value !== undefined) this.#recorder.storeHit();
    return entry;
  }

  get(key: string, options?: CacheGetOptions): Promise<V | undefined> {
    // Other extra arguments are let be, since `map` passes some.
    if (typeof options === "object") checkOptions("cascadingCache.get", options, getRules);
    const entry = this.#resident.get(key);
    if (entry?.value === undefined || !entry.isTrusted())
      return this.#fetch(key, options?.throwOnError);
    this.#order?.touch(entry.rank);
    this.#recorder.storeHit();
    return Promise.resolve(entry.value);
  }

  save(key: string, value: V, options?: CacheSaveOptions): Promise<void> {
    checkOptions("cascadingCache.save", options, saveRules);
    const ttl = options?.ttl;
    return this.#change("save", key, () => {
      const { entries, tiers, storeTtl } = this.#context;
      const lasts = ttl === undefined ? storeTtl : (tiers[0]?.ttlFor(ttl) ?? ttl);
      entries.admit(key).overwrite(value, Date.now() + lasts);
      return this.#tiersToSave.map((tier) =>
        value === undefined ? tier.clear(key) : tier.save(key, value, Infinity, ttl),
      );
    });
  }

  invalidate(key: string): Promise<void> {
    let lookedUp: Promise<unknown> | undefined;
    const announced = this.#change("invalidate", key, () => {
      const clears = this.#invalidator?.dropPrivateCopies(key) ?? [];
      const entry = this.#context.entries.find(key);
      if (entry) this.#lookUp(entry, true);
      lookedUp = entry?.lookup && entry.outcome();
      return clears;
    });
    return Promise.all([announced, lookedUp]).then(() => {});
  }

  delete(key: string): Promise<void> {
    return this.#change("delete", key, () => {
      const { entries, tiers } = this.#context;
      const entry = entries.find(key);
      entry?.overwrite(undefined, Infinity);
      if (entry) entries.release(entry);
      return tiers.map((tier) => tier.clear(key));
    });
  }

  destroy(): void {
    if (this.#isDestroyed) return;
    this.#isDestroyed = true;
    this.#invalidator?.close();
    this.#context.awaitingLate.clear();
    for (const entry of this.#resident.values()) this.#context.entries.release(entry);
    this.#recorder.close();
  }

  async #fetch(key: string, throwOnError = false): Promise<V | undefined> {
    const entry = this.#admitAndLookUp("get", key);
    const mustWait = entry.lookup && !entry.lookup.servesStale();
    const outcome = mustWait ? await entry.outcome() : entry.present;
    if (!(outcome instanceof Failure)) return outcome;
    if (throwOnError) throw outcome.error;
    return undefined;
  }

  #admitAndLookUp(method: "load" | "get", key: string): CacheEntry<V> {
    this.#checkCall(method, key);
    const entry = this.#context.entries.admit(key);
    if (method === "load") entry.isHandedOut = true;
    if (!entry.lookup) this.#lookUp(entry, false);
    else entry.lookup.showMeanwhile();
    return entry;
  }

  #lookUp(entry: CacheEntry<V>, isForced: boolean): void {
    new Lookup(entry, this.#context, isForced).start();
  }

  /** In a batch, so that a watcher which calls back in comes after the whole change, and wins. */
  #change(method: string, key: string, make: () => PendingWrite[]): Promise<void> {
    this.#checkCall(method, key);
    this.#context.awaitingLate.delete(key);
    return batch(() => {
      const done = Promise.all(make());
      return this.#invalidator?.announce(key, done) ?? done.then(() => {});
    });
  }

  #checkCall(method: string, key: string): void {
    if (this.#isDestroyed) throw new Error(`cascadingCache: ${method} was called after destroy()`);
    check("cascadingCache", "key", key, aString);
  }
}
