import { Heap } from "../../../base/Heap.js";
import type { Ending, StoredSchedule } from "../records.js";
import {
  type Backend,
  type KeyedTable,
  newQueueState,
  type ScheduleTable,
  type Starts,
  type StartTable,
  type Tables,
  type WaitTable,
} from "../sync/Tables.js";
import { type JobObserver, MemoryJobTable } from "./MemoryJobTable.js";
import { MemoryLaneTable } from "./MemoryLaneTable.js";

/** The tables whose entries have to outlive the process, beside the jobs. */
export type KeptTable = "schedules" | "groupLimits" | "letters" | "minutes";

export interface TableObserver extends JobObserver {
  /** `value` is undefined if the entry was deleted. */
  entryChanged(table: KeptTable, key: string | number, value: unknown): void;
}

interface Clock {
  now: number;
}

/** What lasts only as long as the process, and so stays when the rest is read again. */
export class TransientTables {
  readonly clock: Clock = { now: 0 };
  readonly starts = new MemoryStartTable(this.clock);
  readonly waits = new MemoryWaitTable(this.clock);
  readonly workers: Tables["workers"] = new MapTable();
}

export class MemoryTables implements Tables {
  state = newQueueState();
  readonly jobs: MemoryJobTable;
  readonly lanes: MemoryLaneTable;
  readonly starts: StartTable;
  readonly waits: WaitTable;
  readonly workers: Tables["workers"];
  readonly schedules: MemoryScheduleTable;
  readonly groupLimits: Tables["groupLimits"];
  readonly letters: Tables["letters"];
  readonly minutes: Tables["minutes"];
  readonly #clock: Clock;

  constructor({ clock, starts, waits, workers }: TransientTables, observer?: TableObserver) {
    const told =
      <Key extends string | number, Value>(table: KeptTable) =>
      (key: Key, value: Value | undefined): void =>
        observer?.entryChanged(table, key, value);
    this.#clock = clock;
    this.jobs = new MemoryJobTable(clock, observer);
    this.lanes = new MemoryLaneTable(clock);
    this.starts = starts;
    this.waits = waits;
    this.workers = workers;
    this.schedules = new MemoryScheduleTable(told("schedules"));
    this.groupLimits = new MapTable(told("groupLimits"));
    this.letters = new MapTable(told("letters"));
    this.minutes = new MapTable(told("minutes"));
  }

  get now(): number {
    return this.#clock.now;
  }

  /** Begins a read or a write. */
  tick(): this {
    this.#clock.now = Date.now();
    return this;
  }
}

export function memoryBackend(): Backend {
  const tables = new MemoryTables(new TransientTables());
  return {
    inUserTransaction: false,
    isClosed: false,
    database: undefined,
    open() {},
    read: () => tables.tick(),
    write: (change) => change(tables.tick()),
  };
}

class MapTable<Key, Value> implements KeyedTable<Key, Value> {
  readonly #map = new Map<Key, Value>();
  readonly #onChange: ((key: Key, value: Value | undefined) => void) | undefined;

  constructor(onChange?: (key: Key, value: Value | undefined) => void) {
    this.#onChange = onChange;
  }

  get(key: Key): Value | undefined {
    return this.#map.get(key);
  }

  set(key: Key, value: Value): void {
    this.#map.set(key, value);
    this.#onChange?.(key, value);
  }

  delete(key: Key): boolean {
    if (!this.#map.delete(key)) return false;
    this.#onChange?.(key, undefined);
    return true;
  }

  entries(limit = Infinity): [Key, Value][] {
    const entries: [Key, Value][] = [];
    for (const entry of this.#map) if (entries.push(entry) === limit) break;
    return entries;
  }
}

class MemoryScheduleTable extends MapTable<string, StoredSchedule> implements ScheduleTable {
  until(time: number): StoredSchedule[] {
    const schedules = this.entries().map(([, schedule]) => schedule);
    return schedules.filter(({ nextAt }) => nextAt <= time).sort((a, b) => a.nextAt - b.nextAt);
  }

  nextAt(): number {
    return this.entries().reduce((first, [, { nextAt }]) => Math.min(first, nextAt), Infinity);
  }
}

class MemoryStartTable implements StartTable {
  readonly #clock: Clock;
  /** Oldest first. */
  readonly #byName = new Map<string, Starts[]>();
  readonly #expiries = new Heap<{ name: string; at: number; heapIndex: number }>(
    (a, b) => a.at < b.at,
  );

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(name: string, starts: Starts, keptUntil: number): void {
    const expiries = this.#expiries;
    for (let old = expiries.first; old && old.at <= this.#clock.now; old = expiries.first) {
      expiries.delete(old);
      const kept = this.#byName.get(old.name) as Starts[];
      kept.shift();
      if (kept.length === 0) this.#byName.delete(old.name);
    }
    const kept = this.#byName.get(name) ?? [];
    this.#byName.set(name, kept);
    kept.push(starts);
    expiries.add({ name, at: keptUntil, heapIndex: 0 });
  }

  newest(name: string): Starts | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  oldestAfter(name: string, time: number): Starts | undefined {
    return this.#byName.get(name)?.find(({ at }) => at > time);
  }

  moveBack(name: string, ms: number): void {
    const kept = this.#byName.get(name) ?? [];
    kept.forEach((starts, i) => {
      kept[i] = { ...starts, at: Math.min(starts.at - ms, this.#clock.now) };
    });
  }
}

class MemoryWaitTable implements WaitTable {
  readonly #clock: Clock;
  /** By waiter, of which there is one for each queue object. */
  readonly #waits = new Map<number, { open: Set<number>; ended: Map<number, [Ending, number]> }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isEmpty(): boolean {
    return this.#waits.size === 0;
  }

  add(seq: number, waiter: number): void {
    const waits = this.#waits.get(waiter) ?? { open: new Set(), ended: new Map() };
    this.#waits.set(waiter, waits);
    if (!waits.ended.has(seq)) waits.open.add(seq);
  }

  delete(seq: number, waiter: number): void {
    const waits = this.#waits.get(waiter);
    waits?.open.delete(seq);
    waits?.ended.delete(seq);
    if (waits?.open.size === 0 && waits.ended.size === 0) this.#waits.delete(waiter);
  }

  end(ending: Ending): void {
    for (const { open, ended } of this.#waits.values()) {
      if (open.delete(ending.seq)) ended.set(ending.seq, [ending, this.#clock.now]);
    }
  }

  ending(seq: number, waiter: number): Ending | undefined {
    return this.#waits.get(waiter)?.ended.get(seq)?.[0];
  }

  endings(waiter: number, limit: number): Ending[] {
    const endings: Ending[] = [];
    for (const [ending] of this.#waits.get(waiter)?.ended.values() ?? []) {
      if (endings.push(ending) === limit) break;
    }
    return endings;
  }

  deleteEndedBefore(time: number): void {
    for (const [waiter, { ended }] of this.#waits) {
      for (const [seq, [, endedAt]] of ended) {
        if (endedAt >= time) break;
        this.delete(seq, waiter);
      }
    }
  }
}
