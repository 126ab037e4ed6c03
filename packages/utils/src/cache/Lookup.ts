import { batch } from "@millrace/core";
import type { CacheEntries } from "./CacheEntries.js";
import { type CacheEntry, DUE, type RunningLookup } from "./CacheEntry.js";
import type { StatsRecorder } from "./StatsRecorder.js";
import { Failure, type Hit, type ReadResult, type Tier } from "./Tier.js";

export interface LookupContext<V> {
  readonly tiers: readonly Tier<V>[];
  readonly entries: CacheEntries<V>;
  readonly recorder: StatsRecorder;
  /** How long a key's store keeps a value: no longer than the cache or its fastest tier would. */
  readonly storeTtl: number;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
  readonly hasBus: boolean;
  /**
   * A token for each key whose timed-out reads may yet answer. Whatever changes the key, or learns its
   * value, removes the token, and those answers are then dropped.
   */
  readonly awaitingLate: Map<string, object>;
}

/** Bounds the memory that reads which never answer can take. */
const MOST_AWAITING_LATE = 10_000;

/**
 * One walk down the tiers, synchronous for as long as they are. Whatever comes later (a save, a
 * delete, another look-up) takes its place in `entry.lookup`, and from then on it touches nothing.
 */
export class Lookup<V> implements RunningLookup<V> {
  readonly #entry: CacheEntry<V>;
  readonly #context: LookupContext<V>;
  /** The key is known to have changed, so no caller should be handed the old value meanwhile. */
  readonly #isForced: boolean;
  fallback: Hit<V> | undefined;
  readonly #tiersWithStale: Tier<V>[] = [];
  #lastResult: ReadResult<V>;
  #hasFailures = false;

  constructor(entry: CacheEntry<V>, context: LookupContext<V>, isForced: boolean) {
    const { value, expiresAt, lookup: overtaken } = entry;
    this.#entry = entry;
    this.#context = context;
    this.#isForced = isForced;
    this.fallback = overtaken?.fallback;
    if (value !== undefined) this.fallback = { value, expiresAt };
  }

  start(): void {
    const entry = this.#entry;
    entry.lookup = this;
    entry.trustUntil(DUE);
    entry.isOutdated = false;
    batch(() => this.#walk(0));
  }

  servesStale(): boolean {
    const age = this.#staleFor();
    return !this.#isForced && age >= 0 && age < this.#context.staleWhileRevalidate;
  }

  #coversFailure(): boolean {
    const { staleIfError } = this.#context;
    return staleIfError > 0 && this.#staleFor() < staleIfError;
  }

  #staleFor(): number {
    return Date.now() - (this.fallback?.expiresAt ?? -Infinity);
  }

  #walk(from: number): void {
    const { tiers, recorder } = this.#context;
    for (let index = from; index < tiers.length; index++) {
      const result = (tiers[index] as Tier<V>).read(this.#entry.key);
      if (result instanceof Promise) {
        result
          .then((answer) => batch(() => this.#take(index, answer) && this.#walk(index + 1)))
          // What a watcher throws has no caller to go to.
          .catch(recorder.fail);
        this.showMeanwhile();
        return;
      }
      if (!this.#take(index, result)) return;
    }
    this.#missed();
  }

  /** Returns whether to go on to the next tier. */
  #take(index: number, result: ReadResult<V>): boolean {
    if (this.#entry.lookup !== this) return false;
    this.#lastResult = result;
    if (result === undefined) return true;
    if (result instanceof Failure) {
      this.#hasFailures = true;
      if (result.late) this.#keepLate(index, result.late);
      return true;
    }
    if (result.expiresAt > Date.now()) {
      this.#found(this.#entry, index, result);
      this.#context.recorder.hit(index);
      return false;
    }
    this.#tiersWithStale.push(this.#context.tiers[index] as Tier<V>);
    if (result.expiresAt > (this.fallback?.expiresAt ?? -Infinity)) this.fallback = result;
    return true;
  }

  /** Without this, a tier that always answers just too late would be asked at every read. */
  #keepLate(index: number, late: Promise<ReadResult<V>>): void {
    const { awaitingLate, entries, recorder } = this.#context;
    const { key } = this.#entry;
    const token = awaitingLate.get(key) ?? {};
    if (awaitingLate.size >= MOST_AWAITING_LATE) awaitingLate.clear();
    awaitingLate.set(key, token);
    late
      .then((result) => {
        if (awaitingLate.get(key) !== token || !result || result instanceof Failure) return;
        if (result.expiresAt > Date.now())
          batch(() => this.#found(entries.admit(key), index, result));
      })
      .catch(recorder.fail);
  }

  showMeanwhile(): void {
    const entry = this.#entry;
    if (entry.lookup !== this || !this.fallback) return;
    if (this.servesStale()) entry.serve(this.fallback.value, this.fallback.expiresAt);
    else if (entry.expiresAt <= Date.now()) {
      // A stale fallback stays shown while the origin is tried again, or watchers would see it flicker.
      if (!entry.failure || !this.#coversFailure()) entry.show(undefined);
    }
  }

  #found(entry: CacheEntry<V>, index: number, { value, expiresAt }: Hit<V>): void {
    const { tiers, storeTtl, hasBus, awaitingLate } = this.#context;
    awaitingLate.delete(entry.key);
    const now = Date.now();
    const until = Math.min(expiresAt, now + storeTtl);
    const faster = tiers.slice(0, index);
    entry.settle(value, until, until);
    for (const tier of faster) tier.save(entry.key, value, expiresAt);
    const shared = hasBus ? faster.filter((tier) => tier.isShared && tier.canSave) : [];
    if (shared.length > 0) entry.copy = { value, tiers: shared, at: now };
  }

  #missed(): void {
    const { entries, recorder, storeTtl, awaitingLate } = this.#context;
    const entry = this.#entry;
    if (!this.#hasFailures) awaitingLate.delete(entry.key);
    const failure = this.#lastResult instanceof Failure ? this.#lastResult : undefined;
    const mayServeStale = this.servesStale() || this.#coversFailure();
    if (failure && mayServeStale && this.fallback) {
      entry.settle(this.fallback.value, this.fallback.expiresAt, DUE, failure);
    } else {
      const until = Date.now() + storeTtl;
      entry.settle(undefined, until, this.#hasFailures ? DUE : until, failure);
      if (!entry.isHandedOut) entries.release(entry);
    }
    // The origin says that the key is gone, so its stale copies must not be served again.
    if (this.#lastResult === undefined)
      for (const tier of this.#tiersWithStale) tier.clear(entry.key);
    recorder.miss();
  }
}
