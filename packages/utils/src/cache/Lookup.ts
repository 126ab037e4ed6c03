import { batch } from "@millrace/core";
import { DUE, type Entry } from "./Entry.js";
import type { EntryTable } from "./EntryTable.js";
import type { Monitor } from "./Monitor.js";
import { FAILED, type Hit, type Reading, type Tier } from "./Tier.js";

export interface LookupContext<V> {
  readonly tiers: readonly Tier<V>[];
  readonly table: EntryTable<V>;
  readonly monitor: Monitor;
  /** How long a key's store keeps a value: no longer than the cache or its fastest tier would. */
  readonly storeTtl: number;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
  readonly hasBus: boolean;
}

/**
 * One walk down the tiers, synchronous for as long as they are. Whatever comes later (a save, a
 * delete, another look-up) takes its place in `entry.lookup`, and from then on it touches nothing.
 */
export class Lookup<V> {
  readonly #entry: Entry<V>;
  readonly #context: LookupContext<V>;
  /** The key is known to have changed, so no caller should be handed the old value meanwhile. */
  readonly #isForced: boolean;
  /** The least stale value seen so far. */
  #fallback: Hit<V> | undefined;
  readonly #tiersWithStale: Tier<V>[] = [];
  #lastReading: Reading<V>;
  #hasFailures = false;

  constructor(entry: Entry<V>, context: LookupContext<V>, isForced: boolean) {
    const { value, expiresAt, lookup: overtaken } = entry;
    this.#entry = entry;
    this.#context = context;
    this.#isForced = isForced;
    this.#fallback = overtaken ? overtaken.#fallback : undefined;
    if (value !== undefined) this.#fallback = { value, expiresAt };
  }

  start(): void {
    const entry = this.#entry;
    entry.lookup = this;
    entry.trustUntil(DUE);
    entry.isOutdated = false;
    batch(() => this.#walk(0));
  }

  /** Whether callers get the expired value instead of waiting. */
  servesStale(): boolean {
    const age = this.#staleFor();
    return !this.#isForced && age >= 0 && age < this.#context.staleWhileRevalidate;
  }

  #coversFailure(): boolean {
    const { staleIfError } = this.#context;
    return staleIfError > 0 && this.#staleFor() < staleIfError;
  }

  #staleFor(): number {
    return Date.now() - (this.#fallback?.expiresAt ?? -Infinity);
  }

  #walk(from: number): void {
    const { tiers, monitor } = this.#context;
    for (let index = from; index < tiers.length; index++) {
      const reading = (tiers[index] as Tier<V>).read(this.#entry.key);
      if (reading instanceof Promise) {
        reading
          .then((answer) => batch(() => this.#take(index, answer) && this.#walk(index + 1)))
          // What a watcher throws has no caller to go to.
          .catch(monitor.fail);
        this.showMeanwhile();
        return;
      }
      if (!this.#take(index, reading)) return;
    }
    this.#missed();
  }

  /** Returns whether to go on to the next tier. */
  #take(index: number, reading: Reading<V>): boolean {
    if (this.#entry.lookup !== this) return false;
    this.#lastReading = reading;
    if (reading === FAILED) this.#hasFailures = true;
    if (reading === FAILED || reading === undefined) return true;
    if (reading.expiresAt > Date.now()) {
      this.#found(index, reading);
      return false;
    }
    this.#tiersWithStale.push(this.#context.tiers[index] as Tier<V>);
    if (reading.expiresAt > (this.#fallback?.expiresAt ?? -Infinity)) this.#fallback = reading;
    return true;
  }

  /** Decides what the store shows until the tier answers. */
  showMeanwhile(): void {
    const entry = this.#entry;
    if (entry.lookup !== this || !this.#fallback) return;
    if (this.servesStale()) entry.serve(this.#fallback.value, this.#fallback.expiresAt);
    else if (entry.expiresAt <= Date.now()) {
      // A stand-in stays up while the origin is tried again, or watchers would see it flicker.
      if (!entry.hasFailed || !this.#coversFailure()) entry.show(undefined);
    }
  }

  #found(index: number, { value, expiresAt }: Hit<V>): void {
    const { tiers, monitor, storeTtl, hasBus } = this.#context;
    const entry = this.#entry;
    const now = Date.now();
    const until = Math.min(expiresAt, now + storeTtl);
    const faster = tiers.slice(0, index);
    entry.settle(value, until, until);
    for (const tier of faster) tier.save(entry.key, value, expiresAt);
    const shared = hasBus ? faster.filter((tier) => tier.isShared && tier.canSave) : [];
    if (shared.length > 0) entry.copy = { value, tiers: shared, at: now };
    monitor.hit(index);
  }

  #missed(): void {
    const { table, monitor, storeTtl } = this.#context;
    const entry = this.#entry;
    const originFailed = this.#lastReading === FAILED;
    const mayStandIn = this.servesStale() || this.#coversFailure();
    if (originFailed && mayStandIn && this.#fallback) {
      entry.settle(this.#fallback.value, this.#fallback.expiresAt, DUE);
      entry.hasFailed = true;
    } else {
      const until = Date.now() + storeTtl;
      entry.settle(undefined, until, this.#hasFailures ? DUE : until);
      if (!entry.isHandedOut) table.release(entry);
    }
    // The origin says that the key is gone, so its stale copies must not be served again.
    if (this.#lastReading === undefined)
      for (const tier of this.#tiersWithStale) tier.clear(entry.key);
    monitor.miss();
  }
}
