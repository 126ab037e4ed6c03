import { batch } from "@millrace/core";
import { show } from "@millrace/internal";
import { encode } from "../codec/codec.js";
import { readMessage } from "./busMessage.js";
import type { CacheBus } from "./CacheBus.js";
import { DUE, type Entry } from "./Entry.js";
import { Lookup, type LookupContext } from "./Lookup.js";
import { Outbox } from "./Outbox.js";
import { FAILED, type Pending, type Tier } from "./Tier.js";

/** A copy older than this was not under way when the change that is being announced was made. */
const RACE_WINDOW_MS = 10_000;

/** Keeps one cache in step with the others on its bus. Messages carry keys, never values. */
export class Coherence<V> {
  /** Resolves when the bus is first listening. */
  readonly ready: Promise<void>;
  readonly #context: LookupContext<V>;
  readonly #privateTiers: Tier<V>[];
  readonly #id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  readonly #changes: Outbox;
  readonly #repairs: Outbox;
  readonly #unsubscribe: () => void;
  #markReady!: () => void;

  constructor(bus: CacheBus, context: LookupContext<V>) {
    const { fail } = context.monitor;
    this.#context = context;
    this.#privateTiers = context.tiers.filter((tier) => !tier.isShared);
    this.#changes = new Outbox(bus, { from: this.#id }, fail);
    this.#repairs = new Outbox(bus, { from: this.#id, repair: true }, fail);
    this.ready = new Promise((resolve) => {
      this.#markReady = resolve;
    });
    this.#unsubscribe = bus.subscribe({
      onMessage: (text) => this.#safely(() => this.#receive(text)),
      onListening: () => {
        this.#safely(() => this.#outdateAll());
        this.#markReady();
      },
      onError: fail,
    });
  }

  /** Tells the others of a change, once the tiers that they will read have it. */
  async announce(key: string, written: Promise<unknown>): Promise<void> {
    await written;
    // A write that timed out may yet land, after the others have looked.
    for (const tier of this.#context.tiers) {
      if (tier.isShared) tier.landed(key)?.then(() => this.#changes.add(key));
    }
    await this.#changes.add(key);
  }

  dropPrivateCopies(key: string): Pending[] {
    return this.#privateTiers.map((tier) => tier.clear(key));
  }

  close(): void {
    this.#unsubscribe();
    this.#changes.close();
    this.#repairs.close();
    this.#markReady();
  }

  #safely(work: () => void): void {
    try {
      batch(work);
    } catch (watcherError) {
      this.#context.monitor.fail(watcherError);
    }
  }

  #receive(text: string): void {
    const { table, monitor } = this.#context;
    const message = readMessage(text);
    if (message?.from === this.#id) return;
    if (!message)
      monitor.fail(new Error(`cascadingCache: unknown message on the bus: ${show(text)}`));
    if (!message?.keys) {
      this.#outdateAll();
      return;
    }
    for (const key of message.keys) {
      const entry = table.find(key);
      if (entry && !message.repair) this.#takeBackCopy(entry);
      this.#outdate(key, entry);
    }
  }

  /** A private tier cannot be asked what it holds, and may hold more than this cache's keys. */
  #outdateAll(): void {
    for (const tier of this.#privateTiers) tier.doubtAll();
    for (const entry of this.#context.table.all()) this.#outdate(entry.key, entry);
  }

  #outdate(key: string, entry: Entry<V> | undefined): void {
    this.dropPrivateCopies(key);
    if (!entry) return;
    if (entry.isInGraph || entry.lookup) {
      new Lookup(entry, this.#context, true).start();
    } else {
      entry.settle(undefined, Infinity, DUE);
      entry.isOutdated = true;
      this.#context.table.release(entry);
    }
  }

  /**
   * We read the origin, another process changed the key, and then our copy landed on top of its
   * write: the shared tier would stay stale. So a recent copy that is still there is cleared.
   */
  #takeBackCopy(entry: Entry<V>): void {
    const { key, copy, writes } = entry;
    entry.copy = undefined;
    if (!copy || Date.now() - copy.at > RACE_WINDOW_MS) return;
    const { table, monitor } = this.#context;
    const takeBack = async (tier: Tier<V>): Promise<void> => {
      const held = await tier.read(key);
      const current = table.find(key);
      const isOverwritten = current === entry ? entry.writes !== writes : !!current?.writes;
      if (isOverwritten || !held || (held !== FAILED && !isSame(held.value, copy.value))) return;
      const cleared = tier.clear(key);
      this.#safely(() => this.#outdate(key, current));
      await cleared;
      this.#repairs.add(key);
    };
    for (const tier of copy.tiers) takeBack(tier).catch(monitor.fail);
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
