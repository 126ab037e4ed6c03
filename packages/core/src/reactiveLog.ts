import {
  anArray,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  type Restore,
  type Rule,
  SNAPSHOT,
} from "@millrace/internal";
import type { Store } from "./store.js";
import { batch } from "./stores/batch.js";
import { derived } from "./stores/derived.js";
import { state } from "./stores/state.js";
import { Producer, toStore } from "./streams/producer.js";

export interface LogEntry<T> {
  readonly seq: number;
  readonly value: T;
}

export type LogEvent<T> =
  | { readonly type: "append"; readonly seq: number; readonly value: T }
  | { readonly type: "clear"; readonly seq?: undefined; readonly value?: undefined };

export interface ReactiveLogOptions {
  /** Names the log in errors and in `inspect`. Default: "log". */
  id?: string;
  /** How many of the newest entries to keep. Default: 0, which keeps all and so grows without bound. */
  maxSize?: number;
}

/** An append-only list whose entries are numbered from 1. A seq is never used twice. */
export interface ReactiveLog<T> {
  readonly id: string;
  readonly length: number;
  /** Each append and each clear. It completes when the log is destroyed. */
  readonly events: Store<LogEvent<T> | undefined>;
  /** Returns the entry's seq. */
  append(value: T): number;
  /** Returns the entries' seqs. Each tail changes once, and `events` reports the last entry. */
  appendMany(values: readonly T[]): number[];
  get(seq: number): LogEntry<T> | undefined;
  /** The entries from one seq to another, both included. */
  slice(from?: number, to?: number): LogEntry<T>[];
  toArray(): LogEntry<T>[];
  /** A store of the last `count` entries, or of all. The same count gives the same store. */
  tail(count?: number): Store<LogEntry<T>[]>;
  clear(): void;
  /** Lets go of the entries. Later writes throw. */
  destroy(): void;
}

/** The newest `capacity` items of a sequence, or all of them if `capacity` is 0. Every step is O(1). */
class RingBuffer<T> {
  readonly #capacity: number;
  #items: T[];
  /** Where the oldest item is. It moves only once the ring is full. */
  #start = 0;

  constructor(capacity: number, items: T[] = []) {
    this.#capacity = capacity;
    this.#items = items;
  }

  get length(): number {
    return this.#items.length;
  }

  push(item: T): void {
    if (this.#capacity === 0 || this.#items.length < this.#capacity) this.#items.push(item);
    else {
      this.#items[this.#start] = item;
      if (++this.#start === this.#capacity) this.#start = 0;
    }
  }

  /** The item at `position`, where 0 is the oldest and `length - 1` the newest. */
  at(position: number): T {
    const index = this.#start + position;
    return this.#items[index < this.length ? index : index - this.length] as T;
  }

  toArray(): T[] {
    return this.#items.slice(this.#start).concat(this.#items.slice(0, this.#start));
  }
}

const aSeq: Rule = {
  allowed: "a number",
  test: (value) => typeof value === "number" && !Number.isNaN(value),
};

class Log<T> implements ReactiveLog<T> {
  readonly id: string;
  readonly events: Store<LogEvent<T> | undefined>;
  readonly #maxSize: number;
  readonly #events: Producer<LogEvent<T>>;
  /** Goes up at each change; the tails depend on it. */
  readonly #revision = state(0);
  readonly #tails = new Map<number | undefined, Store<LogEntry<T>[]>>();
  /** Values alone: the seqs follow from `#nextSeq`, so an append allocates no entry. */
  #values: RingBuffer<T>;
  #nextSeq = 1;
  #revisions = 0;
  #destroyed = false;

  constructor({ id = "log", maxSize = 0 }: ReactiveLogOptions) {
    this.id = id;
    this.#maxSize = maxSize;
    this.#values = new RingBuffer(maxSize);
    this.#events = new Producer(undefined, { kind: "log", name: id });
    this.events = toStore(this.#events);
    // As members with computed names, these would keep bundlers from dropping this class.
    Object.defineProperty(this, SNAPSHOT, { value: () => this.#snapshot() });
    // Vue's `reactive()` wraps no object with a tag. A proxy could not reach the private members.
    Object.defineProperty(this, Symbol.toStringTag, { value: "ReactiveLog" });
  }

  get length(): number {
    return this.#values.length;
  }

  append(value: T): number {
    this.#checkAlive("append");
    this.#values.push(value);
    const seq = this.#nextSeq++;
    this.#notify({ type: "append", seq, value });
    return seq;
  }

  appendMany(values: readonly T[]): number[] {
    this.#checkAlive("appendMany");
    check("appendMany", "values", values, anArray);
    const seqs = Array.from(values, (value) => {
      this.#values.push(value);
      return this.#nextSeq++;
    });
    if (seqs.length > 0)
      this.#notify({ type: "append", seq: this.#nextSeq - 1, value: values.at(-1) as T });
    return seqs;
  }

  get(seq: number): LogEntry<T> | undefined {
    const position = seq - (this.#nextSeq - this.length);
    if (!Number.isInteger(seq) || position < 0 || position >= this.length) return undefined;
    return { seq, value: this.#values.at(position) };
  }

  slice(from = 1, to: number = this.#nextSeq): LogEntry<T>[] {
    check("slice", "from", from, aSeq);
    check("slice", "to", to, aSeq);
    const oldest = this.#nextSeq - this.length;
    const entries: LogEntry<T>[] = [];
    for (let seq = Math.max(Math.ceil(from), oldest); seq <= to && seq < this.#nextSeq; seq++) {
      entries.push({ seq, value: this.#values.at(seq - oldest) });
    }
    return entries;
  }

  toArray(): LogEntry<T>[] {
    return this.slice();
  }

  tail(count?: number): Store<LogEntry<T>[]> {
    let store = this.#tails.get(count);
    if (!store) {
      if (count !== undefined) check("tail", "count", count, aWholeNumber(0));
      const read = (): LogEntry<T>[] => this.slice(count === undefined ? 1 : this.#nextSeq - count);
      store = derived([this.#revision], read, { name: `${this.id}.tail` });
      this.#tails.set(count, store);
    }
    return store;
  }

  clear(): void {
    this.#checkAlive("clear");
    if (this.length === 0) return;
    this.#values = new RingBuffer(this.#maxSize);
    this.#notify({ type: "clear" });
  }

  destroy(): void {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#values = new RingBuffer(this.#maxSize);
    batch(() => {
      this.#revision.set(++this.#revisions);
      this.#events.end();
    });
  }

  /** A rollback brings back the numbering too, as if the later entries had never been. */
  #snapshot(): Restore {
    const values = this.#values.toArray();
    const nextSeq = this.#nextSeq;
    const revision = this.#revision.get();
    return () => {
      if (this.#destroyed) return;
      this.#values = new RingBuffer(this.#maxSize, [...values]);
      this.#nextSeq = nextSeq;
      this.#revision.set(revision);
    };
  }

  #notify(event: LogEvent<T>): void {
    // The batch makes one change of the two, which matters only to a tail.
    if (this.#tails.size === 0) this.#publish(event);
    else this.#publishInBatch(event);
  }

  #publishInBatch(event: LogEvent<T>): void {
    batch(() => this.#publish(event));
  }

  #publish(event: LogEvent<T>): void {
    this.#revision.set(++this.#revisions);
    this.#events.emit(event);
  }

  #checkAlive(method: string): void {
    if (this.#destroyed)
      throw new Error(`${method}: the log ${JSON.stringify(this.id)} has been destroyed`);
  }
}

export function reactiveLog<T>(options?: ReactiveLogOptions): ReactiveLog<T> {
  checkOptions("reactiveLog", options, { id: aString, maxSize: aWholeNumber(0) });
  return new Log(options ?? {});
}
