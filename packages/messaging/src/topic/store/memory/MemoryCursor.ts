import { Heap, type HeapItem } from "../../../base/Heap.js";
import {
  type Claim,
  type Claimed,
  type Cursor,
  type Position,
  type Standing,
  seqAt,
} from "../Cursor.js";
import type { Bounds, StoredMessage } from "../TopicStore.js";
import type { Ledger } from "./Ledger.js";

interface Delivery extends HeapItem {
  readonly seq: number;
  attempts: number;
  dueAt: number;
  holder: string | null;
}

/** What a cursor needs from its topic. */
interface Messages {
  readonly ledger: Ledger;
  readonly cursors: Map<string, MemoryCursor>;
  counts(): Bounds;
  at(seq: number): StoredMessage;
}

const soonestFirst = (): Heap<Delivery> =>
  new Heap((a, b) => a.dueAt < b.dueAt || (a.dueAt === b.dueAt && a.seq < b.seq));

export class MemoryCursor implements Cursor {
  readonly #topic: Messages;
  readonly #ledger: Ledger;
  readonly #name: string;
  /** 0 until it has been opened. */
  #position = 0;
  #missed = 0;
  /** Each is also in one of the three heaps. */
  readonly #deliveries = new Map<number, Delivery>();
  readonly #leased = soonestFirst();
  readonly #postponed = soonestFirst();
  readonly #due = soonestFirst();

  constructor(topic: Messages, name: string) {
    this.#topic = topic;
    this.#ledger = topic.ledger;
    this.#name = name;
  }

  open(initial: Position): void {
    this.#ledger.load();
    if (this.#position === 0) this.seek(initial);
  }

  claim(holder: string, limit: number, leaseMs: number): Claim {
    const { first, last } = this.#topic.counts();
    const now = this.#catchUp();
    const claimed: Claimed[] = [];
    const lease = (delivery: Delivery): void => {
      delivery.attempts++;
      this.#place(delivery, holder, now + leaseMs);
      claimed.push({ message: this.#topic.at(delivery.seq), attempts: delivery.attempts });
    };
    let missed = Math.max(first - this.#position, 0);
    this.#position += missed;
    for (let due = this.#due.first; due && claimed.length < limit; due = this.#due.first) {
      if (due.seq >= first) lease(due);
      else {
        this.#settle(due);
        missed++;
      }
    }
    while (claimed.length < limit && this.#position <= last) lease(this.#add(this.#position++));
    this.#missed += missed;
    if (claimed.length + missed > 0) this.#save();
    return { claimed, missed };
  }

  ack(seq: number): boolean {
    const delivery = this.#find(seq);
    if (!delivery) return false;
    this.#settle(delivery);
    this.#ledger.commit();
    return true;
  }

  attemptsOf(holder: string, seq: number): number {
    const delivery = this.#find(seq);
    return delivery?.holder === holder ? delivery.attempts : 0;
  }

  postpone(holder: string, seq: number, ms: number): boolean {
    const delivery = this.#find(seq);
    if (delivery?.holder !== holder) return false;
    this.#place(delivery, null, Date.now() + ms);
    this.#ledger.commit();
    return true;
  }

  handBack(holder: string, seq?: number): void {
    this.#ledger.load();
    for (const delivery of this.#deliveries.values()) {
      if (delivery.holder !== holder || delivery.seq !== (seq ?? delivery.seq)) continue;
      delivery.attempts--;
      this.#place(delivery, null, 0);
    }
    this.#ledger.commit();
  }

  seek(position: Position): void {
    const bounds = this.#topic.counts();
    this.#position = seqAt(position, bounds);
    for (const delivery of this.#deliveries.values()) this.#settle(delivery);
    this.#save();
  }

  remove(): void {
    this.seek("latest");
    this.#topic.cursors.delete(this.#name);
    this.#ledger.drop(`cursor:${this.#name}`);
    this.#ledger.commit();
  }

  look(): Standing {
    this.#ledger.load();
    const now = this.#catchUp();
    const soonest = (heap: Heap<Delivery>): number => heap.first?.dueAt ?? Infinity;
    const changesInMs = Math.min(soonest(this.#leased), soonest(this.#postponed)) - now;
    return {
      position: this.#position,
      missed: this.#missed,
      leased: this.#leased.size,
      returned: this.#postponed.size + this.#due.size,
      dueInMs: this.#due.size > 0 ? 0 : changesInMs,
      changesInMs,
    };
  }

  counts(): Standing {
    return this.look();
  }

  clear(): void {
    for (const delivery of this.#deliveries.values()) this.#unlist(delivery);
    this.#deliveries.clear();
    this.#position = this.#missed = 0;
  }

  restore(record: unknown): void {
    [this.#position, this.#missed] = record as [number, number];
  }

  restoreDelivery(seq: number, record: unknown): void {
    const delivery = this.#add(seq);
    [delivery.attempts, delivery.dueAt, delivery.holder] = record as [number, number, string];
    this.#list(delivery);
  }

  endLeases(): void {
    for (const delivery of [...this.#leased.items]) this.#place(delivery, null, 0);
    this.#ledger.commit();
  }

  #find(seq: number): Delivery | undefined {
    this.#ledger.load();
    return this.#deliveries.get(seq);
  }

  /** Moves what has become due, and gives the time. */
  #catchUp(): number {
    const now = Date.now();
    for (const heap of [this.#leased, this.#postponed]) {
      for (let next = heap.first; next && next.dueAt <= now; next = heap.first) {
        heap.delete(next);
        this.#due.add(next);
      }
    }
    return now;
  }

  #add(seq: number): Delivery {
    const delivery = { seq, attempts: 0, dueAt: 0, holder: null, heapIndex: 0 };
    this.#deliveries.set(seq, delivery);
    return delivery;
  }

  #place(delivery: Delivery, holder: string | null, dueAt: number): void {
    this.#unlist(delivery);
    delivery.holder = holder;
    delivery.dueAt = dueAt;
    this.#list(delivery);
    if (!this.#ledger.isStored) return;
    this.#ledger.put(this.#keyOf(delivery), [delivery.attempts, dueAt, holder]);
  }

  #settle(delivery: Delivery): void {
    this.#unlist(delivery);
    this.#deliveries.delete(delivery.seq);
    if (this.#ledger.isStored) this.#ledger.drop(this.#keyOf(delivery));
  }

  #list(delivery: Delivery): void {
    (delivery.holder === null ? this.#postponed : this.#leased).add(delivery);
  }

  #unlist(delivery: Delivery): void {
    this.#leased.delete(delivery);
    this.#postponed.delete(delivery);
    this.#due.delete(delivery);
  }

  #keyOf({ seq }: Delivery): string {
    return `delivery:${seq}:${this.#name}`;
  }

  #save(): void {
    this.#ledger.put(`cursor:${this.#name}`, [this.#position, this.#missed]);
    this.#ledger.commit();
  }
}
