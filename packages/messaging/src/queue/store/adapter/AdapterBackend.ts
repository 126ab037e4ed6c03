import { escapeText } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { type RecordChange, RecordLog } from "../../../base/RecordLog.js";
import { DROPPED_COMPLETED, DROPPED_FAILED } from "../counts.js";
import { WAITING_IN_GROUP } from "../JobState.js";
import type { MemoryJob } from "../memory/MemoryJob.js";
import {
  type KeptTable,
  MemoryTables,
  type TableObserver,
  TransientTables,
} from "../memory/MemoryTables.js";
import type { Backend, KeyedTable, QueueState, Tables } from "../sync/Tables.js";
import { bodyOf, jobFromRecord, markOf } from "./jobRecord.js";

const FORMAT = 2;

// The keys of the records. A job's is its seq.
const STATE = "counters";
const PREFIXES: Record<KeptTable, string> = {
  schedules: "schedule:",
  groupLimits: "limits:",
  letters: "letter:",
  minutes: "minute:",
};

/** What cannot be worked out from the other records. Format 1 has only the first four. */
type StateRecord = Pick<QueueState, "lastSeq" | "lastFinish"> & {
  readonly droppedCompleted: number;
  readonly droppedFailed: number;
  /** The counters after DROPPED_FAILED. */
  readonly others?: number[];
} & Partial<Pick<QueueState, "minute" | "migratedAt" | "limits">>;

interface Loaded {
  readonly tables: MemoryTables;
  readonly log: RecordLog;
}

/**
 * Tables in memory, with each change written to a log on the user's adapter before the call
 * returns. When a write fails, memory is ahead of storage, so it is thrown away and read again.
 */
export class AdapterBackend implements Backend {
  readonly inUserTransaction = false;
  readonly isClosed = false;
  readonly database = undefined;
  readonly #openLog: () => RecordLog;
  readonly #transient = new TransientTables();
  #loaded: Loaded | undefined;
  #changes: RecordChange[] = [];
  /** A pause is not stored, but outlasts reading again. */
  #pausedUntil = 0;

  constructor(adapter: CheckpointAdapter, queue: string, owner: string) {
    const prefix = `millrace/queue/${escapeText(queue)}`;
    this.#openLog = () => new RecordLog(adapter, prefix, owner, FORMAT);
    this.open();
  }

  open(): void {
    this.#loaded ??= this.#load();
  }

  read(): Tables {
    this.open();
    return (this.#loaded as Loaded).tables.tick();
  }

  write<T>(change: (tables: Tables) => T): T {
    const tables = this.read();
    const { state } = tables;
    const { limits } = state;
    const answer = change(tables);
    this.#pausedUntil = state.pausedUntil;
    if (this.#changes.length === 0 && state.limits === limits) return answer;
    const { log } = this.#loaded as Loaded;
    try {
      log.write([...this.#changes.splice(0), ["put", STATE, recordOf(state), null]]);
    } catch (error) {
      this.#loaded = undefined;
      throw error;
    }
    return answer;
  }

  #load(): Loaded {
    const log = this.#openLog();
    const tables = new MemoryTables(this.#transient, this.#observer);
    const { state } = tables;
    const jobs: MemoryJob[] = [];
    for (const [key, record] of log.records) {
      if (typeof key === "number") jobs.push(jobFromRecord(key, record));
      else if (key === STATE) restoreState(state, record.body as StateRecord);
      else restoreEntry(tables, key, record.body);
    }
    for (const job of jobs.sort((a, b) => a.seq - b.seq)) {
      tables.jobs.restore(job);
      state.counters[job.state]++;
      if (job.state === WAITING_IN_GROUP) tables.lanes.touch(job.group as string);
    }
    state.groupsWithLimits = tables.groupLimits.entries().length;
    state.pausedUntil = this.#pausedUntil;
    this.#changes = [];
    return { tables, log };
  }

  readonly #observer: TableObserver = {
    added: (job) => this.#changes.push(["put", job.seq, bodyOf(job), markOf(job)]),
    changed: (job) => this.#changes.push(["mark", job.seq, markOf(job)]),
    deleted: (job) => this.#changes.push(["drop", job.seq]),
    entryChanged: (table, key, value) => {
      const name = PREFIXES[table] + key;
      this.#changes.push(value === undefined ? ["drop", name] : ["put", name, value, null]);
    },
  };
}

function recordOf(state: QueueState): StateRecord {
  const { lastSeq, lastFinish, counters, minute, migratedAt, limits } = state;
  const [droppedCompleted = 0, droppedFailed = 0, ...others] = counters.slice(DROPPED_COMPLETED);
  return {
    lastSeq,
    lastFinish,
    droppedCompleted,
    droppedFailed,
    others,
    minute,
    migratedAt,
    limits,
  };
}

function restoreState(state: QueueState, record: StateRecord): void {
  const { droppedCompleted, droppedFailed, others = [], ...rest } = record;
  Object.assign(state, { migratedAt: Date.now() }, rest);
  state.counters[DROPPED_COMPLETED] = droppedCompleted;
  state.counters.splice(DROPPED_FAILED, 1 + others.length, droppedFailed, ...others);
}

function restoreEntry(tables: MemoryTables, name: string, value: unknown): void {
  for (const [table, prefix] of Object.entries(PREFIXES) as [KeptTable, string][]) {
    if (!name.startsWith(prefix)) continue;
    const key = name.slice(prefix.length);
    (tables[table] as KeyedTable<unknown, unknown>).set(table === "minutes" ? +key : key, value);
  }
}
