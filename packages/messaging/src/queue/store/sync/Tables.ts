// What `SyncJobStore` needs of memory, an adapter or SQLite: tables with indexes, and no rules.

import type { Payload } from "../../../base/Payloads.js";
import type { MinuteCounts } from "../counts.js";
import { type Counters, zeroCounters } from "../counts.js";
import type { JobPosition, JobRange } from "../JobRange.js";
import type { JobState } from "../JobState.js";
import type { Change, ScanRequest, SharedDatabase } from "../JobStore.js";
import type {
  DeadLetter,
  Ending,
  JobProgress,
  LeasedJob,
  Limits,
  NewJob,
  Outcome,
  StoredJob,
  StoredSchedule,
  WorkerRecord,
} from "../records.js";

export interface Backend {
  readonly inUserTransaction: boolean;
  readonly isClosed: boolean;
  readonly database: SharedDatabase | undefined;
  open(): void;
  read(): Tables;
  /** Stores all that `change` does, or nothing. */
  write<T>(change: (tables: Tables) => T): T;
  /** Adds a job with no options and gives its seq, if that can be done for less than a `write`. */
  append?(data: Payload): number | undefined;
}

/** One queue, for the length of one read or write. */
export interface Tables {
  readonly now: number;
  /** A write changes this in place. */
  readonly state: QueueState;
  readonly jobs: JobTable;
  readonly lanes: LaneTable;
  readonly starts: StartTable;
  readonly waits: WaitTable;
  readonly schedules: ScheduleTable;
  readonly workers: KeyedTable<number, StoredWorker>;
  readonly groupLimits: KeyedTable<string, Limits>;
  /** By seq and token. */
  readonly letters: KeyedTable<string, DeadLetter & { readonly holder: number }>;
  readonly minutes: KeyedTable<number, MinuteCounts>;
}

/** What a queue keeps once. As JSON, this is a stored format. */
export interface QueueState {
  counters: Counters;
  /** When the minute of `counters` began. */
  minute: number;
  lastSeq: number;
  /** The rank of the job that finished last. A count, since a clock would give ties. */
  lastFinish: number;
  /** Jobs that finished in format 1 have no time of finishing, and age from this one. */
  migratedAt: number;
  turn: number;
  /** The group limits by which the lanes were last filed. */
  laneLimits: string;
  pausedUntil: number;
  limits: Limits;
  groupsWithLimits: number;
  /** How many changes of each kind there have been, which is how other processes notice them. */
  revisions: Record<Change, number>;
}

export function newQueueState(): QueueState {
  return {
    counters: zeroCounters(),
    minute: 0,
    lastSeq: 0,
    lastFinish: 0,
    migratedAt: 0,
    turn: 2,
    laneLimits: "",
    pausedUntil: 0,
    limits: {},
    groupsWithLimits: 0,
    revisions: { counts: 0, jobs: 0, anything: 0 },
  };
}

export interface KeyedTable<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
  delete(key: Key): boolean;
  /** In no useful order. */
  entries(limit?: number): [Key, Value][];
}

export interface StoredWorker extends WorkerRecord {
  readonly since: number;
  readonly renewedAt: number;
}

/** Where a job is kept, and since when it has been due if that is not since it was added. */
export interface Placement {
  readonly state: JobState;
  readonly rank: number;
  readonly dueAt: number | undefined;
}

/** A job without its values, which may be large. */
export type JobHeader = Pick<
  StoredJob,
  "seq" | "state" | "rank" | "priority" | "flags" | "group" | "dedupeKey" | "finishedAt"
> & { readonly token: number | undefined };

export type JobChanges = Partial<
  Omit<StoredJob, "seq" | "group" | "id" | "addedAt" | "envelope"> &
    Placement & { readonly token: number }
>;

export interface LeaseTerms {
  readonly workerKey: number;
  readonly worker: string;
  readonly token: number;
  /** Flags to add. STARTED is added too, unless the job is SUSPECT. */
  readonly flags: number;
}

/** A lane is the waiting jobs of one group, or, under this name, those that have none. */
export const UNGROUPED = "";

export interface JobTable {
  insert(seq: number, job: NewJob, placement: Placement, flags: number): void;
  /** Inserts jobs with no options under consecutive seqs, and says so, if that costs less together. */
  insertPlain?(firstSeq: number, data: readonly Payload[]): boolean;
  change(job: JobHeader, changes: JobChanges): void;
  delete(job: JobHeader): void;
  /** Makes a lane's first jobs active, as far as they have a rank of at most `worstRank`. */
  lease(lane: string, worstRank: number, limit: number, terms: LeaseTerms): LeasedJob[];
  /** Does nothing, and says so, unless the job is active under the outcome's token. */
  settle(outcome: Outcome, state: JobState, rank: number): boolean;
  /** Makes a state's due jobs wait, but for those that follow a twin. Counts them by lane. */
  promoteDue(state: JobState): Iterable<[lane: string, jobs: number]>;
  deleteFirst(state: JobState, count: number): void;

  header(seq: number): JobHeader | undefined;
  get(seq: number): StoredJob | undefined;
  progress(seq: number): JobProgress | undefined;
  seqOf(id: string): number | undefined;
  /** The unfinished jobs with a dedupe key: one, or one and its follower. */
  twins(dedupeKey: string): JobHeader[];
  /** The first jobs of a state other than waiting, as far as their ranks are in a range. */
  ranked(state: JobState, from: number, to: number, limit: number): JobHeader[];
  /** The least rank above `after` in a state other than waiting, or Infinity. */
  nextRank(state: JobState, after: number): number;
  laneHead(lane: string): Pick<JobHeader, "seq" | "priority"> | undefined;
  /** How many of a group's jobs are in `state`, which is RETRYING or ACTIVE. */
  countInGroup(group: string, state: JobState): number;
  activeProgress(): [seq: number, progress: number][];
  /** The earliest time at which a waiting job became due, or Infinity. */
  firstDueAt(): number;
  /** `scannedTo` is Infinity at the end. */
  scan(request: ScanRequest): { seqs: number[]; scannedTo: number };
  browse(range: JobRange): JobPosition[];
}

export interface Lane {
  readonly name: string;
  /** Of its first job; undefined unless that can be claimed. */
  readonly priority: number | undefined;
  /** Lanes with equal priorities go in the order of this. 0 until it is first filed. */
  readonly turn: number;
  /** The seq of its first job. */
  readonly head: number;
  /** When to look at it again; 0 after a change. */
  readonly reviewAt: number | undefined;
}

export interface LaneTable {
  /** Has the next claim, which is what knows the limits, look at a group again. */
  touch(group: string): void;
  /** Touches every lane that cannot be claimed from. */
  touchBlocked(): void;
  /** Unless `wasServed`, a lane that has a turn keeps it. */
  put(lane: Lane, wasServed: boolean): void;
  delete(name: string): void;
  toReview(): string[];
  nextReview(): number;
  /** The lanes that have the best priority, in the order of their turns. */
  ready(limit: number): { name: string; priority: number }[];
}

/** The starts of one claim. `earlier` and `total` are a running count, without and with them. */
export interface Starts {
  readonly at: number;
  readonly earlier: number;
  readonly total: number;
}

/** Starts are kept by group, and under UNGROUPED for the whole queue. */
export interface StartTable {
  /** Also forgets the starts whose `keptUntil` has passed. */
  add(name: string, starts: Starts, keptUntil: number): void;
  newest(name: string): Starts | undefined;
  oldestAfter(name: string, time: number): Starts | undefined;
  /** Moves all of a name's starts back by `ms`, and to now at the latest. */
  moveBack(name: string, ms: number): void;
}

export interface WaitTable {
  /** Whether anyone waits for any job. */
  readonly isEmpty: boolean;
  add(seq: number, waiter: number): void;
  delete(seq: number, waiter: number): void;
  /** Keeps the ending for each of the job's waiters that has none yet. */
  end(ending: Ending): void;
  ending(seq: number, waiter: number): Ending | undefined;
  endings(waiter: number, limit: number): Ending[];
  deleteEndedBefore(time: number): void;
}

export interface ScheduleTable {
  get(id: string): StoredSchedule | undefined;
  set(id: string, schedule: StoredSchedule): void;
  delete(id: string): boolean;
  /** Soonest first. */
  until(time: number): StoredSchedule[];
  nextAt(): number;
}
