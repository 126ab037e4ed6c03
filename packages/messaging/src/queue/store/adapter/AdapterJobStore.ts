import { escapeText } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { type RecordChange, RecordLog } from "../../../base/RecordLog.js";
import type { JobPosition, JobRange } from "../JobRange.js";
import { ACTIVE } from "../JobState.js";
import type {
  Claim,
  ClaimRequest,
  JobStore,
  Keep,
  LeasedJob,
  LeaseTerms,
  NewJob,
  NewSchedule,
  Outcome,
  Page,
  Renewal,
  Schedules,
  StateCounts,
  StoredJob,
  StoredSchedule,
  Summary,
} from "../JobStore.js";
import { Starts } from "../memory/Lanes.js";
import { type Counters, MemoryJobStore, type MemoryObserver } from "../memory/MemoryJobStore.js";
import { bodyOf, jobFromRecord, markOf } from "./jobRecord.js";

const COUNTERS = "counters";
const SCHEDULE = "schedule:";

interface Loaded {
  readonly memory: MemoryJobStore;
  readonly log: RecordLog;
}

/**
 * The memory store, with each change written to a log on the user's adapter before the call
 * returns. A job's record has its seq as key. When a write fails, memory is ahead of storage, so it
 * is thrown away and read again.
 */
export class AdapterJobStore implements JobStore {
  readonly isAsync = false;
  readonly inUserTransaction = false;
  readonly #openLog: () => RecordLog;
  readonly #starts = new Starts();
  #loaded: Loaded | undefined;
  #changes: RecordChange[] = [];
  #paused = false;

  constructor(adapter: CheckpointAdapter, queue: string, owner: string) {
    this.#openLog = () => new RecordLog(adapter, `millrace/queue/${escapeText(queue)}`, owner);
    // One process uses the adapter, so whoever held these leases is dead.
    const { table } = this.#memory;
    for (const job of table.inState(ACTIVE).toArray()) table.move(job, ACTIVE, 0);
  }

  open(): void {}

  add(jobs: readonly NewJob[]): number[] {
    return this.#stored(this.#memory.add(jobs));
  }

  claim(request: ClaimRequest): Claim {
    return this.#stored(this.#memory.claim(request));
  }

  settle(outcomes: readonly Outcome[], keep: Keep): boolean[] {
    return this.#stored(this.#memory.settle(outcomes, keep));
  }

  renew(leases: readonly Renewal[], leaseMs: number): boolean[] {
    return this.#memory.renew(leases, leaseMs);
  }

  reap(terms: LeaseTerms): LeasedJob[] {
    return this.#stored(this.#memory.reap(terms));
  }

  remove(seq: number): boolean {
    return this.#stored(this.#memory.remove(seq));
  }

  retry(seq: number): boolean {
    return this.#stored(this.#memory.retry(seq));
  }

  setPaused(paused: boolean): void {
    this.#paused = paused;
    this.#loaded?.memory.setPaused(paused);
  }

  get(seqs: readonly number[]): StoredJob[] {
    return this.#memory.get(seqs);
  }

  unfinished(seqs: readonly number[]): number[] {
    return this.#memory.unfinished(seqs);
  }

  list(page: Page): StoredJob[] {
    return this.#memory.list(page);
  }

  browse(range: JobRange): JobPosition[] {
    return this.#memory.browse(range);
  }

  summary(): Summary {
    return this.#memory.summary();
  }

  counts(): StateCounts {
    return this.#memory.counts();
  }

  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): void {
    this.#stored(this.#memory.putSchedule(schedule, firstTick));
  }

  deleteSchedule(id: string): boolean {
    return this.#stored(this.#memory.deleteSchedule(id));
  }

  readSchedules(which: "all" | "due"): Schedules {
    return this.#memory.readSchedules(which);
  }

  fireSchedule(id: string, dueAt: number, nextAt: number): boolean {
    return this.#stored(this.#memory.fireSchedule(id, dueAt, nextAt));
  }

  get #memory(): MemoryJobStore {
    this.#loaded ??= this.#load();
    return this.#loaded.memory;
  }

  /** Writes what the memory store has just changed, then passes on its answer. */
  #stored<T>(answer: T): T {
    const changes = this.#changes;
    if (changes.length === 0) return answer;
    const loaded = this.#loaded as Loaded;
    this.#changes = [];
    changes.push(["put", COUNTERS, { ...loaded.memory.counters }, null]);
    try {
      loaded.log.write(changes);
    } catch (error) {
      this.#loaded = undefined;
      throw error;
    }
    return answer;
  }

  #load(): Loaded {
    const log = this.#openLog();
    const memory = new MemoryJobStore(this.#starts, this.#observer);
    const jobs = [];
    for (const [key, record] of log.records) {
      if (typeof key === "number") jobs.push(jobFromRecord(key, record));
      else if (key === COUNTERS) memory.counters = { ...(record.body as Counters) };
      else memory.schedules.set(key.slice(SCHEDULE.length), record.body as StoredSchedule);
    }
    jobs.sort((a, b) => a.seq - b.seq);
    for (const job of jobs) memory.table.insert(job, job.state, job.rank);
    memory.setPaused(this.#paused);
    return { memory, log };
  }

  readonly #observer: MemoryObserver = {
    added: (job) => this.#changes.push(["put", job.seq, bodyOf(job), markOf(job)]),
    changed: (job) => this.#changes.push(["mark", job.seq, markOf(job)]),
    dropped: (job) => this.#changes.push(["drop", job.seq]),
    scheduleChanged: (id, schedule) =>
      this.#changes.push(
        schedule ? ["put", SCHEDULE + id, schedule, null] : ["drop", SCHEDULE + id],
      ),
  };
}
