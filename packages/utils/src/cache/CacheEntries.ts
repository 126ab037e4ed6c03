import { CacheEntry, DUE, type EntryHost } from "./CacheEntry.js";
import type { EvictionOrder, EvictionPolicy } from "./eviction.js";

export interface TableSettings {
  readonly maxSize: number;
  readonly eviction: EvictionPolicy;
  /** How long after its expiry a value can still be of use. */
  readonly keepStale: number;
}

/**
 * Each key's one entry. Those in the cache are `resident`. One that leaves while somebody may still
 * hold it or wait for it is remembered weakly, so that it goes on getting its key's changes.
 */
export class CacheEntries<V> {
  readonly resident = new Map<string, CacheEntry<V>>();
  /** Undefined when there is no limit, so that hits do not pay for ranking. */
  readonly order: EvictionOrder | undefined;
  readonly #settings: TableSettings;
  readonly #host: EntryHost<V>;
  readonly #evicted = new Map<string, WeakRef<CacheEntry<V>>>();
  #admissionsUntilSweep = 0;

  constructor(settings: TableSettings, host: EntryHost<V>) {
    this.#settings = settings;
    this.#host = host;
    this.order = settings.maxSize === Infinity ? undefined : settings.eviction.start();
  }

  find(key: string): CacheEntry<V> | undefined {
    return this.resident.get(key) ?? this.#evicted.get(key)?.deref();
  }

  all(): CacheEntry<V>[] {
    const evicted = [...this.#evicted.values()].flatMap((reference) => reference.deref() ?? []);
    return [...this.resident.values(), ...evicted];
  }

  /** Gives the key's entry, now resident, and counts a use of it. */
  admit(key: string): CacheEntry<V> {
    let entry = this.resident.get(key);
    if (entry) {
      this.order?.touch(entry.rank);
      return entry;
    }
    entry = this.#evicted.get(key)?.deref() ?? new CacheEntry(key, this.#host);
    this.#evicted.delete(key);
    entry.trustUntil(DUE);
    if (this.#admissionsUntilSweep-- === 0) this.#sweep();
    // Before the new key is ranked, or under `lfu` it would always be the one to go.
    if (this.order && this.resident.size >= this.#settings.maxSize) {
      const victim = this.resident.get(this.order.victim());
      if (victim) this.release(victim);
    }
    entry.rank = this.order?.add(key);
    this.resident.set(key, entry);
    return entry;
  }

  release(entry: CacheEntry<V>): void {
    if (this.resident.get(entry.key) !== entry) return;
    this.resident.delete(entry.key);
    this.order?.remove(entry.rank);
    entry.rank = undefined;
    if (entry.isHandedOut || entry.lookup) this.#evicted.set(entry.key, new WeakRef(entry));
  }

  /** Runs once in as many admissions as it leaves entries: constant work for each, and no timer. */
  #sweep(): void {
    const horizon = Date.now() - this.#settings.keepStale;
    for (const entry of this.resident.values()) {
      if (entry.expiresAt <= horizon && !entry.lookup) this.release(entry);
    }
    for (const [key, reference] of this.#evicted) if (!reference.deref()) this.#evicted.delete(key);
    this.#admissionsUntilSweep = this.resident.size + this.#evicted.size;
  }
}
