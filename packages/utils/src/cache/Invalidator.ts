import { batch } from "@millrace/core";
import { show } from "@millrace/internal";
import { encode } from "../codec/codec.js";
import { readMessage } from "./busMessage.js";
import { type CacheEntry, DUE } from "./CacheEntry.js";
import { InvalidationPublisher } from "./InvalidationPublisher.js";
import { Lookup, type LookupContext } from "./Lookup.js";
import { Failure, type PendingWrite, type Tier } from "./Tier.js";
import type { CacheBus } from "./types.js";

/** A copy older than this was not under way when the change that is being announced was made. */
const RACE_WINDOW_MS = 10_000;

/** Keeps one cache in step with the others on its bus. Messages carry keys, never values. */
export class Invalidator<V> {
  /** Resolves when the bus is first listening. */
  readonly ready: Promise<void>;
  readonly #context: LookupContext<V>;
  readonly #privateTiers: Tier<V>[];
  readonly #id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  readonly #changes: InvalidationPublisher;
  readonly #repairs: InvalidationPublisher;
  readonly #unsubscribe: () => void;
  #markReady!: () => void;

  constructor(bus: CacheBus, context: LookupContext<V>) {
    const { fail } = context.recorder;
    this.#context = context;
    this.#privateTiers = context.tiers.filter((tier) => !tier.isShared);
    this.#changes = new InvalidationPublisher(bus, { from: this.#id }, fail);
    this.#repairs = new InvalidationPublisher(bus, { from: this.#id, repair: true }, fail);
    this.ready = new Promise((resolve) => {
      this.#markReady = resolve;
    });
    this.#unsubscribe = bus.subscribe({
      onMessage: (text) => this.#inBatch(() => this.#receive(text)),
      onListening: () => {
        this.#inBatch(() => this.#outdateAll());
        this.#markReady();
      },
      onError: fail,
    });
  }

  /** Tells the others of a change, once the tiers that they will read have it. */
  async announce(key: string, written: Promise<unknown>): Promise<void> {
    await written;
    // A write that timed out may yet finish, after the others have looked.
    for (const tier of this.#context.tiers) {
      if (tier.isShared) tier.finished(key)?.then(() => this.#changes.add(key));
    }
    await this.#changes.add(key);
  }

  dropPrivateCopies(key: string): PendingWrite[] {
    return this.#privateTiers.map((tier) => tier.clear(key));
  }

  close(): void {
    this.#unsubscribe();
    this.#changes.close();
    this.#repairs.close();
    this.#markReady();
  }

  #inBatch(work: () => void): void {
    try {
      batch(work);
    } catch (watcherError) {
      this.#context.recorder.fail(watcherError);
    }
  }

  #receive(text: string): void {
    const { entries, recorder } = this.#context;
    const message = readMessage(text);
    if (message?.from === this.#id) return;
    if (!message)
      recorder.fail(new Error(`cascadingCache: unknown message on the bus: ${show(text)}`));
    if (!message?.keys) {
      this.#outdateAll();
      return;
    }
    for (const key of message.keys) {
      const entry = entries.find(key);
      if (entry && !message.repair) this.#clearRacedCopy(entry);
      this.#outdate(key, entry);
    }
  }

  /** A private tier cannot be asked what it holds, and may hold more than this cache's keys. */
  #outdateAll(): void {
    this.#context.awaitingLate.clear();
    for (const tier of this.#privateTiers) tier.distrustAll();
    for (const entry of this.#context.entries.all()) this.#outdate(entry.key, entry);
  }

  #outdate(key: string, entry: CacheEntry<V> | undefined): void {
    this.#context.awaitingLate.delete(key);
    this.dropPrivateCopies(key);
    if (!entry) return;
    if (entry.isInGraph || entry.lookup) {
      new Lookup(entry, this.#context, true).start();
    } else {
      entry.settle(undefined, Infinity, DUE);
      entry.isOutdated = true;
      this.#context.entries.release(entry);
    }
  }

  /**
   * We read the origin, another process changed the key, and then our copy was written on top of its
   * write: the shared tier would stay stale. So a recent copy that is still there is cleared.
   */
  #clearRacedCopy(entry: CacheEntry<V>): void {
    const { key, copy, writes } = entry;
    entry.copy = undefined;
    if (!copy || Date.now() - copy.at > RACE_WINDOW_MS) return;
    const { entries, recorder } = this.#context;
    const clearIfSame = async (tier: Tier<V>): Promise<void> => {
      const held = await tier.read(key);
      const current = entries.find(key);
      const isOverwritten = current === entry ? entry.writes !== writes : !!current?.writes;
      if (isOverwritten || !held || (!(held instanceof Failure) && !isSame(held.value, copy.value)))
        return;
      const cleared = tier.clear(key);
      this.#inBatch(() => this.#outdate(key, current));
      await cleared;
      this.#repairs.add(key);
    };
    for (const tier of copy.tiers) clearIfSame(tier).catch(recorder.fail);
  }
}

function isSame(stored: unknown, copied: unknown): boolean {
  try {
    return Object.is(stored, copied) || encode(stored) === encode(copied);
  } catch {
    // They cannot be compared, and to clear a good value only costs a miss.
    return true;
  }
}
