import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import {
  ACTIVE,
  COMPLETED,
  FAILED,
  type JobState,
  RETRYING,
  SCHEDULED,
  STATES_OF,
  STATUS_OF,
  WAITING,
} from "../JobState.js";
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
import { plainJob } from "../plainJob.js";
import { JobTable } from "./JobTable.js";
import { Starts } from "./Lanes.js";
import { MemoryJob } from "./MemoryJob.js";

/** Hears of each change that has to outlive the process. */
export interface MemoryObserver {
  added(job: MemoryJob): void;
  changed(job: MemoryJob): void;
  dropped(job: MemoryJob): void;
  scheduleChanged(id: string, schedule: StoredSchedule | undefined): void;
}

/** What cannot be worked out from the jobs that are kept. */
export interface Counters {
  lastSeq: number;
  /** The rank of the job that finished last. A count, since a clock would give ties. */
  lastFinish: number;
  droppedCompleted: number;
  droppedFailed: number;
}

export class MemoryJobStore implements JobStore {
  readonly isAsync = false;
  readonly inUserTransaction = false;
  readonly table: JobTable;
  readonly schedules = new Map<string, StoredSchedule>();
  counters: Counters = { lastSeq: 0, lastFinish: 0, droppedCompleted: 0, droppedFailed: 0 };
  readonly #starts: Starts;
  readonly #observer: MemoryObserver | undefined;
  #paused = false;

  constructor(starts = new Starts(), observer?: MemoryObserver) {
    this.table = new JobTable(starts);
    this.#starts = starts;
    this.#observer = observer;
  }

  open(): void {}

  add(jobs: readonly NewJob[]): number[] {
    const now = Date.now();
    return jobs.map((job) => {
      const twin = job.dedupeKey !== undefined && this.table.byDedupeKey.get(job.dedupeKey);
      if (twin) return twin.seq;
      const stored = new MemoryJob(++this.counters.lastSeq, job, now);
      const dueAt = Math.max(job.runAt, now + job.delay);
      if (dueAt > now) this.table.insert(stored, SCHEDULED, dueAt);
      else this.table.insert(stored, WAITING, job.priority);
      this.#observer?.added(stored);
      return stored.seq;
    });
  }

  claim({ limit, token, leaseMs, limits }: ClaimRequest): Claim {
    const now = Date.now();
    let wakeAt = Math.min(this.#promote(SCHEDULED, now), this.#promote(RETRYING, now));
    const jobs: MemoryJob[] = [];
    if (!this.#paused) {
      const { rateLimit } = limits;
      const log = this.#starts.ofQueue;
      const room = rateLimit ? rateLimit.max - log.count(now) : Number.POSITIVE_INFINITY;
      while (jobs.length < Math.min(limit, room)) {
        const job = this.table.lanes.next(limits, now);
        if (!job) break;
        job.attempts++;
        job.token = token;
        job.progress = 0;
        this.#move(job, ACTIVE, now + leaseMs);
        jobs.push(job);
      }
      if (rateLimit) log.record(jobs.length, now + rateLimit.windowMs);
      if (this.table.waiting > 0 && jobs.length < limit) {
        wakeAt = Math.min(wakeAt, jobs.length >= room ? log.nextExpiry : this.table.lanes.wakeAt);
      }
    }
    return { jobs, wakeInMs: wakeAt - now };
  }

  settle(outcomes: readonly Outcome[], keep: Keep): boolean[] {
    const accepted = outcomes.map((outcome) => {
      const job = this.table.bySeq.get(outcome.seq);
      if (job?.token !== outcome.token) return false;
      if (job.state !== ACTIVE) return true;
      job.attempts = outcome.attempts;
      job.stalls = outcome.stalls;
      job.progress = outcome.progress;
      job.result = outcome.result;
      job.error = outcome.error;
      job.duration = outcome.duration;
      if (outcome.state === WAITING) this.#move(job, WAITING, job.priority);
      else if (outcome.state === RETRYING) this.#move(job, RETRYING, Date.now() + outcome.delay);
      else this.#move(job, outcome.state, ++this.counters.lastFinish);
      return true;
    });
    this.counters.droppedCompleted += this.#prune(COMPLETED, keep.completed);
    this.counters.droppedFailed += this.#prune(FAILED, keep.failed);
    return accepted;
  }

  renew(leases: readonly Renewal[], leaseMs: number): boolean[] {
    return leases.map(({ seq, token, progress }) => {
      const job = this.table.bySeq.get(seq);
      if (job?.token !== token || job.state !== ACTIVE) return false;
      job.progress = progress;
      // The observer is not told: no lease outlives the one process that holds these jobs.
      this.table.move(job, ACTIVE, Date.now() + leaseMs);
      return true;
    });
  }

  reap({ limit, token, leaseMs }: LeaseTerms): LeasedJob[] {
    const now = Date.now();
    const active = this.table.inState(ACTIVE);
    const jobs: MemoryJob[] = [];
    for (let job = active.first; job && job.rank <= now; job = active.first) {
      if (jobs.length === limit) break;
      job.token = token;
      this.#move(job, ACTIVE, now + leaseMs);
      jobs.push(job);
    }
    return jobs;
  }

  remove(seq: number): boolean {
    const job = this.table.bySeq.get(seq);
    if (job) this.#drop(job);
    return job !== undefined;
  }

  retry(seq: number): boolean {
    const job = this.table.bySeq.get(seq);
    if (job?.state !== FAILED) return false;
    if (job.dedupeKey !== undefined && this.table.byDedupeKey.has(job.dedupeKey)) {
      job.dedupeKey = undefined;
    }
    job.attempts = job.stalls = job.progress = 0;
    job.error = job.duration = undefined;
    this.#move(job, WAITING, job.priority);
    return true;
  }

  setPaused(paused: boolean): void {
    this.#paused = paused;
  }

  get(seqs: readonly number[]): StoredJob[] {
    return seqs.flatMap((seq) => this.table.bySeq.get(seq) ?? []);
  }

  unfinished(seqs: readonly number[]): number[] {
    return seqs.filter((seq) => (this.table.bySeq.get(seq)?.state ?? COMPLETED) < COMPLETED);
  }

  list({ status, after, limit }: Page): StoredJob[] {
    const page: StoredJob[] = [];
    for (const job of this.table.bySeq.after(after)) {
      if (status !== undefined && STATUS_OF[job.state] !== status) continue;
      if (page.push(job) === limit) break;
    }
    return page;
  }

  summary(): Summary {
    const active = this.table.inState(ACTIVE).toArray();
    return {
      ...this.counts(),
      overdue: this.#firstRank(SCHEDULED) <= Date.now(),
      progress: active.filter((job) => job.progress > 0).map((job) => [job.seq, job.progress]),
    };
  }

  browse(range: JobRange): JobPosition[] {
    const { status } = range;
    const lines =
      status === "waiting"
        ? this.table.lanes.waitingLines
        : [...new Set(STATES_OF[status])].map((state) => this.table.inState(state));
    const best = lines.flatMap((line) => line.browse(range));
    return pickRange(best, range);
  }

  counts(): StateCounts {
    const { table, counters } = this;
    return {
      waiting: table.waiting,
      scheduled: table.inState(SCHEDULED).size,
      retrying: table.inState(RETRYING).size,
      active: table.inState(ACTIVE).size,
      completed: table.inState(COMPLETED).size + counters.droppedCompleted,
      failed: table.inState(FAILED).size + counters.droppedFailed,
      paused: this.#paused,
    };
  }

  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): void {
    const old = this.schedules.get(schedule.id);
    const nextAt = old?.timing === schedule.timing ? old.nextAt : firstTick(Date.now());
    this.#saveSchedule({ ...schedule, nextAt });
  }

  deleteSchedule(id: string): boolean {
    this.#observer?.scheduleChanged(id, undefined);
    return this.schedules.delete(id);
  }

  readSchedules(which: "all" | "due"): Schedules {
    const now = Date.now();
    const all = [...this.schedules.values()].sort((a, b) => a.nextAt - b.nextAt);
    return {
      now,
      schedules: which === "all" ? all : all.filter(({ nextAt }) => nextAt <= now),
      nextAt: all[0]?.nextAt ?? Number.POSITIVE_INFINITY,
    };
  }

  fireSchedule(id: string, dueAt: number, nextAt: number): boolean {
    const schedule = this.schedules.get(id);
    if (schedule?.nextAt !== dueAt) return false;
    this.#saveSchedule({ ...schedule, nextAt });
    this.add([plainJob(schedule.data)]);
    return true;
  }

  #saveSchedule(schedule: StoredSchedule): void {
    this.schedules.set(schedule.id, schedule);
    this.#observer?.scheduleChanged(schedule.id, schedule);
  }

  #firstRank(state: JobState): number {
    return this.table.inState(state).first?.rank ?? Number.POSITIVE_INFINITY;
  }

  /** Makes the state's due jobs wait, and says when the next is due. */
  #promote(state: JobState, now: number): number {
    while (this.#firstRank(state) <= now) {
      const job = this.table.inState(state).first as MemoryJob;
      this.#move(job, WAITING, job.priority);
    }
    return this.#firstRank(state);
  }

  #prune(state: JobState, keep: number): number {
    const finished = this.table.inState(state);
    const excess = Math.max(finished.size - keep, 0);
    for (let i = 0; i < excess; i++) this.#drop(finished.first as MemoryJob);
    return excess;
  }

  #move(job: MemoryJob, state: JobState, rank: number): void {
    this.table.move(job, state, rank);
    this.#observer?.changed(job);
  }

  #drop(job: MemoryJob): void {
    this.table.delete(job);
    this.#observer?.dropped(job);
  }
}
