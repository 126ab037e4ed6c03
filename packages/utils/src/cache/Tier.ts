import { isThenable } from "@millrace/internal";
import type { StoredEntry } from "../adapter/CheckpointAdapter.js";
import { canLoadEntry } from "../adapter/pairedLoad.js";
import { within } from "../timing/within.js";
import type { CacheTier } from "./CacheTier.js";
import { DOUBTED, Ledger } from "./Ledger.js";

/** A value, and the time at which it turns stale. */
export interface Hit<V> {
  readonly value: V;
  readonly expiresAt: number;
}

export const FAILED = "failed";

/** `undefined` is a miss. */
export type Reading<V> = Hit<V> | undefined | typeof FAILED;

/** Undefined when the work is already done. It never rejects. */
export type Pending = Promise<void> | undefined;

export interface TierContext {
  readonly index: number;
  readonly isLast: boolean;
  readonly ttl: number;
  readonly timeout: number;
  readonly keepStale: number;
  fail(error: unknown): void;
}

/** The latest write to a key that has not yet landed. */
interface Write<V> {
  /** What to store; undefined clears. */
  hit: Hit<V> | undefined;
  era: number;
  landed: Promise<void>;
  hasStarted: boolean;
  /** Its caller has given up waiting, though the tier may yet carry it out. */
  isLate: boolean;
}

/**
 * A user's tier, made safe to race on. For each key, a write starts only when the one before has
 * landed, and a read waits for the writes before it. Nothing here throws; failures are reported.
 */
export class Tier<V> {
  readonly ttl: number;
  readonly isShared: boolean;
  readonly #tier: CacheTier<V>;
  readonly #context: TierContext;
  readonly #writes = new Map<string, Write<V>>();
  readonly #ledger = new Ledger();
  /** Goes up whenever everything is doubted, so that a write from before cannot vouch for itself. */
  #era = 0;

  constructor(tier: CacheTier<V>, context: TierContext) {
    this.#tier = tier;
    this.#context = context;
    this.ttl = tier.ttl ?? context.ttl;
    this.isShared = tier.shared ?? (context.isLast || !tier.save);
  }

  get canSave(): boolean {
    return this.#tier.save !== undefined;
  }

  read(key: string): Reading<V> | Promise<Reading<V>> {
    const write = this.#writes.get(key);
    if (write?.isLate) return FAILED;
    const reading = write ? write.landed.then(() => this.#ask(key)) : this.#ask(key);
    if (!(reading instanceof Promise)) return reading;
    return this.#inTime(reading).catch((error) => this.#failed(error));
  }

  /** Stores the value for this tier's ttl, but not beyond `latest`. */
  save(key: string, value: V, latest: number): Pending {
    if (!this.#tier.save) return undefined;
    return this.#write(key, { value, expiresAt: Math.min(Date.now() + this.ttl, latest) });
  }

  clear(key: string): Pending {
    return this.#tier.save || this.#tier.clear ? this.#write(key, undefined) : undefined;
  }

  /** Resolves when the key's writes so far have landed, however late. */
  landed(key: string): Pending {
    return this.#writes.get(key)?.landed;
  }

  doubtAll(): void {
    this.#era++;
    this.#ledger.doubtAll();
  }

  #ask(key: string): Reading<V> | Promise<Reading<V>> {
    const deadline = this.#ledger.deadline(key);
    if (deadline === DOUBTED) return undefined;
    const tier = this.#tier;
    const knowsExpiry = canLoadEntry(tier);
    const askedAt = Date.now();
    const interpret = (answer: unknown): Reading<V> => {
      const entry = answer as StoredEntry<V> | undefined;
      const value = knowsExpiry ? entry?.value : (answer as V | undefined);
      if (value === undefined) return undefined;
      const left = (knowsExpiry ? entry?.ttl : tier.ttl) ?? Infinity;
      // An origin's value is new when it arrives; a stored one has aged while the answer travelled.
      const expiresAt = (knowsExpiry ? askedAt : Date.now()) + left;
      return { value, expiresAt: Math.min(expiresAt, deadline) };
    };
    try {
      const answer = knowsExpiry ? tier.loadEntry?.(key) : tier.load(key);
      return isThenable(answer) ? Promise.resolve(answer).then(interpret) : interpret(answer);
    } catch (error) {
      return this.#failed(error);
    }
  }

  #write(key: string, hit: Hit<V> | undefined): Pending {
    const before = this.#writes.get(key);
    const era = this.#era;
    // Behind a write that hangs, only the newest is kept.
    if (before?.isLate && !before.hasStarted) {
      before.hit = hit;
      before.era = era;
      return undefined;
    }
    const work = before
      ? before.landed.then(() => {
          write.hasStarted = true;
          return this.#perform(key, write.hit, write.era);
        })
      : this.#perform(key, hit, era);
    if (!work) return undefined;
    const landed = work.then(() => {
      if (this.#writes.get(key) === write) this.#writes.delete(key);
    });
    const write: Write<V> = { hit, era, landed, hasStarted: !before, isLate: false };
    this.#writes.set(key, write);
    return this.#inTime(landed).catch((error) => {
      write.isLate = true;
      this.#failed(error);
    });
  }

  #perform(key: string, hit: Hit<V> | undefined, era: number): Pending {
    const succeeded = (): void => {
      if (era === this.#era) this.#vouch(key, hit);
    };
    const failed = (error: unknown): void => {
      this.#doubt(key);
      this.#failed(error);
    };
    try {
      const result = hit ? this.#store(key, hit) : this.#tier.clear?.(key);
      if (isThenable(result)) return Promise.resolve(result).then(succeeded, failed);
      succeeded();
    } catch (error) {
      failed(error);
    }
    return undefined;
  }

  #store(key: string, { value, expiresAt }: Hit<V>): unknown {
    if (expiresAt === Infinity) return this.#tier.save?.(key, value);
    const { keepStale } = this.#context;
    const ttl = Math.max(expiresAt - Date.now(), 1);
    return this.#tier.save?.(key, value, keepStale > 0 ? { ttl, keepStale } : { ttl });
  }

  #vouch(key: string, hit: Hit<V> | undefined): void {
    const tier = this.#tier;
    if (hit) {
      const isOrigin = this.#context.isLast && tier.ttl === undefined;
      this.#ledger.note(key, isOrigin || canLoadEntry(tier) ? Infinity : hit.expiresAt);
    } else if (tier.clear) this.#ledger.forget(key);
    else this.#doubt(key);
  }

  /** The tier may still hold an older value. The last is believed anyway: nothing could refill it. */
  #doubt(key: string): void {
    if (!this.#context.isLast) this.#ledger.note(key, DOUBTED);
  }

  #inTime<T>(answer: Promise<T>): Promise<T> {
    const complaint = `cascadingCache: tier ${this.#context.index} timed out, with no answer`;
    return within(this.#tier.timeout ?? this.#context.timeout, answer, complaint);
  }

  #failed(error: unknown): typeof FAILED {
    this.#context.fail(error);
    return FAILED;
  }
}
