import { Heap, type HeapItem } from "../../../base/Heap.js";
import {
  CLOCK_TOLERANCE_MS,
  type Claim,
  type Claimed,
  type ClaimRequest,
  type Cursor,
  type CursorCounts,
  type MessageLease,
  type Position,
  seqAt,
} from "../Cursor.js";
import type { Bounds, StoredMessage } from "../StoredMessage.js";
import type { RecordWriter } from "./RecordWriter.js";

interface DeliveryRecord extends HeapItem {
  readonly seq: number;
  attempts: number;
  dueAt: number;
  holder: string | null;
}

/** What a cursor needs from its topic. */
interface CursorTopic {
  readonly writer: RecordWriter;
  readonly cursors: Map<string, MemoryCursor>;
  counts(): Bounds;
  at(seq: number): StoredMessage;
}

const soonestFirst = (): Heap<DeliveryRecord> =>
  new Heap((a, b) => a.dueAt < b.dueAt || (a.dueAt === b.dueAt && a.seq < b.seq));

export class MemoryCursor implements Cursor {
  readonly #topic: CursorTopic;
  readonly #writer: RecordWriter;
  readonly #name: string;
  /** 0 until it has been opened. */
  #position = 0;
  #missed = 0;
  /** The time at which the clock was last read. */
  #checkedAt = 0;
  /** Each is also in one of the three heaps. */
  readonly #deliveries = new Map<number, DeliveryRecord>();
  readonly #leased = soonestFirst();
  readonly #postponed = soonestFirst();
  readonly #due = soonestFirst();

  constructor(topic: CursorTopic, name: string) {
    this.#topic = topic;
    this.#writer = topic.writer;
    this.#name = name;
  }

  open(initial: Position): void {
    this.#writer.load();
    if (this.#position === 0) this.seek(initial);
  }

  claim({ holder, limit, leaseMs, minAttempts }: ClaimRequest): Claim {
    const { first, last } = this.#topic.counts();
    const now = this.#catchUp();
    const claimed: Claimed[] = [];
    const lease = (delivery: DeliveryRecord): void => {
      delivery.attempts++;
      this.#place(delivery, holder, now + leaseMs);
      claimed.push({ message: this.#topic.at(delivery.seq), attempts: delivery.attempts });
    };
    let missed = Math.max(first - this.#position, 0);
    this.#position += missed;
    const take = (due: DeliveryRecord): void => {
      if (due.seq >= first) lease(due);
      else {
        this.#settle(due);
        missed++;
      }
    };
    if (minAttempts > 0) {
      const spent = this.#due.items.filter(({ attempts }) => attempts >= minAttempts);
      for (const due of spent.slice(0, limit)) take(due);
    } else {
      while (claimed.length < limit && this.#due.first) take(this.#due.first);
      while (claimed.length < limit && this.#position <= last) lease(this.#add(this.#position++));
    }
    this.#missed += missed;
    if (claimed.length + missed > 0) this.#save();
    return { claimed, missed };
  }

  ack(seq: number): boolean {
    const delivery = this.#find(seq);
    if (!delivery) return false;
    this.#settle(delivery);
    this.#writer.commit();
    return true;
  }

  attemptsOf(holder: string, seq: number): number {
    const delivery = this.#find(seq);
    return delivery?.holder === holder ? delivery.attempts : 0;
  }

  postpone(holder: string, seq: number, ms: number): boolean {
    const delivery = this.#find(seq);
    if (delivery?.holder !== holder) return false;
    this.#place(delivery, null, this.#catchUp() + ms);
    this.#writer.commit();
    return true;
  }

  handBack(holder: string, seq?: number): void {
    this.#writer.load();
    const deliveries = seq === undefined ? this.#deliveries.values() : [this.#deliveries.get(seq)];
    for (const delivery of deliveries) {
      if (delivery?.holder !== holder) continue;
      delivery.attempts--;
      this.#place(delivery, null, 0);
    }
    this.#writer.commit();
  }

  extend(holder: string, seq: number, ms: number): boolean {
    const delivery = this.#find(seq);
    if (delivery?.holder !== holder || delivery.dueAt === 0) return false;
    this.#place(delivery, holder, this.#catchUp() + ms);
    this.#writer.commit();
    return true;
  }

  expire(leases: readonly MessageLease[]): void {
    for (const { seq, holder, attempts } of leases) {
      const delivery = this.#find(seq);
      if (delivery?.holder === holder && delivery.attempts === attempts)
        this.#place(delivery, holder, 0);
    }
    this.#writer.commit();
  }

  renew(holders: readonly string[], ms: number): void {
    this.#writer.load();
    const until = this.#catchUp() + ms;
    for (const delivery of this.#deliveries.values()) {
      const { holder, dueAt } = delivery;
      if (holder === null || dueAt === 0 || dueAt >= until) continue;
      if (holders.includes(holder)) this.#place(delivery, holder, until);
    }
    this.#writer.commit();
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
    this.#writer.drop(`cursor:${this.#name}`);
    this.#writer.commit();
  }

  refresh(): CursorCounts {
    this.#writer.load();
    const now = this.#catchUp();
    const soonest = (heap: Heap<DeliveryRecord>): number => heap.first?.dueAt ?? Infinity;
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

  counts(): CursorCounts {
    return this.refresh();
  }

  clear(): void {
    for (const delivery of this.#deliveries.values()) this.#unlist(delivery);
    this.#deliveries.clear();
    this.#position = this.#missed = 0;
  }

  restore(record: unknown): void {
    [this.#position, this.#missed, this.#checkedAt = 0] = record as [number, number, number?];
  }

  restoreDelivery(seq: number, record: unknown): void {
    const delivery = this.#add(seq);
    [delivery.attempts, delivery.dueAt, delivery.holder] = record as [number, number, string];
    this.#list(delivery);
  }

  endLeases(): void {
    for (const delivery of [...this.#leased.items]) this.#place(delivery, null, 0);
    this.#writer.commit();
  }

  #find(seq: number): DeliveryRecord | undefined {
    this.#writer.load();
    return this.#deliveries.get(seq);
  }

  /** Moves what has become due, and gives the time. */
  #catchUp(): number {
    const now = Date.now();
    const setBack = this.#checkedAt - now;
    this.#checkedAt = now;
    if (setBack > CLOCK_TOLERANCE_MS) {
      for (const delivery of this.#deliveries.values()) {
        const { holder, dueAt } = delivery;
        if (dueAt > 0) this.#place(delivery, holder, Math.max(dueAt - setBack, 1));
      }
      this.#save();
    }
    for (const heap of [this.#leased, this.#postponed]) {
      for (let next = heap.first; next && next.dueAt <= now; next = heap.first) {
        heap.delete(next);
        this.#due.add(next);
      }
    }
    return now;
  }

  #add(seq: number): DeliveryRecord {
    const delivery = { seq, attempts: 0, dueAt: 0, holder: null, heapIndex: 0 };
    this.#deliveries.set(seq, delivery);
    return delivery;
  }

  #place(delivery: DeliveryRecord, holder: string | null, dueAt: number): void {
    this.#unlist(delivery);
    delivery.holder = holder;
    delivery.dueAt = dueAt;
    this.#list(delivery);
    if (!this.#writer.isStored) return;
    this.#writer.put(this.#keyOf(delivery), [delivery.attempts, dueAt, holder]);
  }

  #settle(delivery: DeliveryRecord): void {
    this.#unlist(delivery);
    this.#deliveries.delete(delivery.seq);
    if (this.#writer.isStored) this.#writer.drop(this.#keyOf(delivery));
  }

  #list(delivery: DeliveryRecord): void {
    (delivery.holder === null ? this.#postponed : this.#leased).add(delivery);
  }

  #unlist(delivery: DeliveryRecord): void {
    this.#leased.delete(delivery);
    this.#postponed.delete(delivery);
    this.#due.delete(delivery);
  }

  #keyOf({ seq }: DeliveryRecord): string {
    return `delivery:${seq}:${this.#name}`;
  }

  #save(): void {
    this.#writer.put(`cursor:${this.#name}`, [this.#position, this.#missed, this.#checkedAt]);
    this.#writer.commit();
  }
}
