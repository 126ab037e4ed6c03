import { isThenable, toError } from "@millrace/internal";
import { canLoadEntry } from "../adapter/shared.js";
import type { StoredEntry } from "../adapter/types.js";
import { withTimeout } from "../timing/withTimeout.js";
import type { CacheTier } from "./types.js";

/** Bounds the memory used. Beyond it, every key is distrusted, which costs misses but is never wrong. */
const MOST_KEYS = 250_000;

const UNTRUSTED = -Infinity;

/**
 * Until when a tier's copy of a key may be trusted, where the tier cannot know that itself: it keeps
 * no expiry, or a write to it failed, or it missed an invalidation.
 */
class TrustDeadlines {
  readonly #deadlines = new Map<string, number>();
  #default = Infinity;

  deadline(key: string): number {
    return this.#deadlines.get(key) ?? this.#default;
  }

  set(key: string, deadline: number): void {
    if (this.#deadlines.size >= MOST_KEYS) this.distrustAll();
    if (deadline === this.#default) this.#deadlines.delete(key);
    else this.#deadlines.set(key, deadline);
  }

  /** The tier no longer has the key. */
  forget(key: string): void {
    this.#deadlines.delete(key);
  }

  distrustAll(): void {
    this.#deadlines.clear();
    this.#default = UNTRUSTED;
  }
}

/** A value, and the time at which it turns stale. */
export interface Hit<V> {
  readonly value: V;
  readonly expiresAt: number;
}

/** A read that failed. After a timeout, `late` is the answer that may yet come; it never rejects. */
export class Failure<V = unknown> {
  constructor(
    readonly error: Error,
    readonly late?: Promise<ReadResult<V>>,
  ) {}
}

/** `undefined` is a miss. */
export type ReadResult<V> = Hit<V> | undefined | Failure<V>;

/** A value to store. `hasOwnTtl` if it was saved with one, which then holds for the origin too. */
interface Stored<V> extends Hit<V> {
  readonly hasOwnTtl?: boolean;
}

/** Undefined when the work is already done. It never rejects. */
export type PendingWrite = Promise<void> | undefined;

export interface TierContext {
  readonly index: number;
  readonly isLast: boolean;
  readonly ttl: number;
  readonly timeout: number;
  readonly keepStale: number;
  fail(error: unknown): void;
}

/** The latest write to a key that has not yet finished. */
interface Write<V> {
  /** What to store; undefined clears. */
  hit: Stored<V> | undefined;
  generation: number;
  finished: Promise<void>;
  hasStarted: boolean;
  /** Set when its caller has given up waiting, though the tier may yet carry it out. */
  timedOut?: Failure<V>;
}

/**
 * A user's tier, made safe to race on. For each key, a write starts only when the one before has
 * finished, and a read waits for the writes before it. Nothing here throws; failures are reported.
 */
export class Tier<V> {
  readonly isShared: boolean;
  readonly #tier: CacheTier<V>;
  readonly #context: TierContext;
  readonly #writes = new Map<string, Write<V>>();
  readonly #trust = new TrustDeadlines();
  /** These are values, however much they look like callbags. */
  readonly #savedFunctions = new WeakSet<object>();
  /** Goes up whenever every key is distrusted, so that an earlier write does not restore trust. */
  #generation = 0;

  constructor(tier: CacheTier<V>, context: TierContext) {
    this.#tier = tier;
    this.#context = context;
    this.isShared = tier.shared ?? (context.isLast || !tier.save);
  }

  get canSave(): boolean {
    return this.#tier.save !== undefined;
  }

  read(key: string): ReadResult<V> | Promise<ReadResult<V>> {
    const write = this.#writes.get(key);
    if (write?.timedOut) return write.timedOut;
    const result = write ? write.finished.then(() => this.#load(key)) : this.#load(key);
    if (!(result instanceof Promise)) return result;
    return this.#withTimeout(result).catch((error) =>
      this.#failed(
        error,
        result.catch(() => undefined),
      ),
    );
  }

  /** How long this tier keeps a value that was saved with `ttl`, or with none. */
  ttlFor(ttl: number | undefined): number {
    const own = this.#tier.ttl;
    return ttl === undefined ? (own ?? this.#context.ttl) : Math.min(ttl, own ?? Infinity);
  }

  /** Stores the value for `ttlFor(ttl)`, but not beyond `latest`. */
  save(key: string, value: V, latest: number, ttl?: number): PendingWrite {
    if (!this.#tier.save) return undefined;
    if (typeof value === "function") this.#savedFunctions.add(value);
    const expiresAt = Math.min(Date.now() + this.ttlFor(ttl), latest);
    return this.#write(key, { value, expiresAt, hasOwnTtl: ttl !== undefined });
  }

  clear(key: string): PendingWrite {
    return this.#tier.save || this.#tier.clear ? this.#write(key, undefined) : undefined;
  }

  /** Resolves when the key's writes so far have finished, however late. */
  finished(key: string): PendingWrite {
    return this.#writes.get(key)?.finished;
  }

  distrustAll(): void {
    this.#generation++;
    this.#trust.distrustAll();
  }

  #load(key: string): ReadResult<V> | Promise<ReadResult<V>> {
    const deadline = this.#trust.deadline(key);
    if (deadline === UNTRUSTED) return undefined;
    const tier = this.#tier;
    const knowsExpiry = canLoadEntry(tier);
    const startedAt = Date.now();
    const interpret = (answer: unknown): ReadResult<V> => {
      const entry = answer as StoredEntry<V> | undefined;
      const value = knowsExpiry ? entry?.value : (answer as V | undefined);
      if (value === undefined) return undefined;
      const left = (knowsExpiry ? entry?.ttl : tier.ttl) ?? Infinity;
      // An origin's value is new when it arrives; a stored one has aged while the answer travelled.
      const expiresAt = (knowsExpiry ? startedAt : Date.now()) + left;
      return { value, expiresAt: Math.min(expiresAt, deadline) };
    };
    try {
      const answer = knowsExpiry ? tier.loadEntry?.(key) : tier.load(key);
      if (!knowsExpiry) this.#refuseCallbag(answer);
      return isThenable(answer) ? Promise.resolve(answer).then(interpret) : interpret(answer);
    } catch (error) {
      return this.#failed(error);
    }
  }

  #refuseCallbag(answer: unknown): void {
    if (typeof answer !== "function" || answer.length !== 2 || this.#savedFunctions.has(answer))
      return;
    throw new TypeError(
      `cascadingCache: tier ${this.#context.index}'s load gave a callbag; it must give the value, ` +
        "or a promise of it (which may be a function)",
    );
  }

  #write(key: string, hit: Stored<V> | undefined): PendingWrite {
    const before = this.#writes.get(key);
    const generation = this.#generation;
    // Behind a write that hangs, only the newest is kept.
    if (before?.timedOut && !before.hasStarted) {
      before.hit = hit;
      before.generation = generation;
      return undefined;
    }
    const work = before
      ? before.finished.then(() => {
          write.hasStarted = true;
          return this.#perform(key, write.hit, write.generation);
        })
      : this.#perform(key, hit, generation);
    if (!work) return undefined;
    const finished = work.then(() => {
      if (this.#writes.get(key) === write) this.#writes.delete(key);
    });
    const write: Write<V> = { hit, generation, finished, hasStarted: !before };
    this.#writes.set(key, write);
    return this.#withTimeout(finished).catch((error) => {
      write.timedOut = this.#failed(error);
    });
  }

  #perform(key: string, hit: Stored<V> | undefined, generation: number): PendingWrite {
    const succeeded = (): void => {
      if (generation === this.#generation) this.#trustWritten(key, hit);
    };
    const failed = (error: unknown): void => {
      this.#distrust(key);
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

  #trustWritten(key: string, hit: Stored<V> | undefined): void {
    const tier = this.#tier;
    if (hit) {
      const isOrigin = this.#context.isLast && tier.ttl === undefined && !hit.hasOwnTtl;
      this.#trust.set(key, isOrigin || canLoadEntry(tier) ? Infinity : hit.expiresAt);
    } else if (tier.clear) this.#trust.forget(key);
    else this.#distrust(key);
  }

  /** The tier may still hold an older value. The last tier is trusted anyway: nothing could refill it. */
  #distrust(key: string): void {
    if (!this.#context.isLast) this.#trust.set(key, UNTRUSTED);
  }

  #withTimeout<T>(answer: Promise<T>): Promise<T> {
    const message = `cascadingCache: tier ${this.#context.index} timed out, with no answer`;
    return withTimeout(this.#tier.timeout ?? this.#context.timeout, answer, message);
  }

  #failed(thrown: unknown, late?: Promise<ReadResult<V>>): Failure<V> {
    const error = toError(thrown);
    this.#context.fail(error);
    return new Failure(error, late);
  }
}
