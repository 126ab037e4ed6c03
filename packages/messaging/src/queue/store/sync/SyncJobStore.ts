import {
  DEAD_LETTERS,
  MINUTE_ADDED,
  MINUTE_MS,
  MINUTES_KEPT_MS,
  type MinuteCounts,
  openMinute,
  type StateCounts,
  stateCountsOf,
} from "../counts.js";
import type { JobPosition, JobRange } from "../JobRange.js";
import { ACTIVE, COMPLETED, FAILED, type JobStatus, SCHEDULED } from "../JobState.js";
import {
  type ClaimRequest,
  COLLECT_LIMIT,
  type Collected,
  type CollectRequest,
  DEAD_WORKER_KEPT_MS,
  ENDING_KEPT_MS,
  type JobStore,
  type Keep,
  type ReapedJob,
  type ReapRequest,
  type Scan,
  type ScanRequest,
  type Schedules,
  type Settlement,
  type SharedDatabase,
  type Summary,
} from "../JobStore.js";
import {
  type DeadLetter,
  type Ending,
  isPlain,
  type JobEdit,
  type JobProgress,
  type LeaseUpdate,
  type Limits,
  type LiveWorker,
  MISSING,
  type NewJob,
  type NewSchedule,
  type Outcome,
  plainJob,
  type StoredJob,
  type WorkerRecord,
} from "../records.js";
import { addJobs } from "./addJobs.js";
import { claimJobs, emptyClaim } from "./claimJobs.js";
import {
  dropFirst,
  findExpired,
  promoteJobs,
  removeJobs,
  retryJobs,
  updateJob,
} from "./editJobs.js";
import { findReapable, isAlive, liveWorkers, updateLeases } from "./leases.js";
import { letterKey, settleJobs } from "./settleJobs.js";
import type { Backend, Tables } from "./Tables.js";

const LETTER_LIMIT = 100;

/** The rules of a job store, once for all the storage that answers at once. */
export class SyncJobStore implements JobStore {
  readonly isAsync = false;
  readonly database: SharedDatabase | undefined;
  readonly #backend: Backend;
  #lastClaimWasFull = false;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.database = backend.database;
  }

  get inUserTransaction(): boolean {
    return this.#backend.inUserTransaction;
  }

  get isClosed(): boolean {
    return this.#backend.isClosed;
  }

  open(): void {
    this.#backend.open();
  }

  add(jobs: readonly NewJob[]): number[] {
    const [job] = jobs;
    const mayAppend = this.#backend.append && job && jobs.length === 1 && isPlain(job);
    const seq = mayAppend ? this.#backend.append?.(job.data) : undefined;
    return seq === undefined ? this.#write((tables) => addJobs(tables, jobs)) : [seq];
  }

  collect(request: CollectRequest): Collected {
    const { waiter, forget, register } = request;
    if (forget.length + register.length === 0) return readEndings(this.#read(), request);
    return this.#write((tables) => {
      const { waits, now } = tables;
      waits.deleteEndedBefore(now - ENDING_KEPT_MS);
      for (const seq of forget) waits.delete(seq, waiter);
      for (const seq of register) waits.add(seq, waiter);
      return readEndings(tables, request);
    });
  }

  saveWorker(worker: WorkerRecord): void {
    // Where nothing is shared, a worker is alive until it is deleted.
    const leaseMs = this.database ? worker.leaseMs : Infinity;
    this.#write(({ workers, now }) => {
      const since = workers.get(worker.key)?.since ?? now;
      for (const [key, other] of workers.entries()) {
        if (!isAlive({ ...other, leaseMs: other.leaseMs + DEAD_WORKER_KEPT_MS }, now)) {
          workers.delete(key);
        }
      }
      workers.set(worker.key, { ...worker, leaseMs, since, renewedAt: now });
    });
  }

  deleteWorker(key: number): void {
    this.#write(({ workers }) => workers.delete(key));
  }

  settleAndClaim(outcomes: readonly Outcome[], keep: Keep, request?: ClaimRequest): Settlement {
    // Most claims of an idle worker find nothing, and need not queue for the write lock.
    const mayBeIdle = request && outcomes.length === 0 && !this.#lastClaimWasFull;
    const empty = mayBeIdle ? emptyClaim(this.#read(), request) : undefined;
    if (empty) return { accepted: [], claim: empty };
    return this.#write((tables) => {
      const accepted = settleJobs(tables, outcomes, keep);
      const claim = request && claimJobs(tables, request);
      if (claim) this.#lastClaimWasFull = claim.jobs.length >= Math.max(request.limit, 1);
      return { accepted, claim };
    });
  }

  updateLeases(updates: readonly LeaseUpdate[]): boolean[] {
    return this.#write((tables) => updateLeases(tables, updates));
  }

  reap(request: ReapRequest): ReapedJob[] {
    const before = this.#read();
    const { now } = before;
    if (findReapable(before, request, now).length === 0) return [];
    const { workerKey, token } = request;
    return this.#write((tables) =>
      findReapable(tables, request, now).map((header) => {
        const wasOwn = header.rank === workerKey;
        tables.jobs.change(header, { rank: workerKey, token });
        return { job: tables.jobs.get(header.seq) as StoredJob, wasOwn };
      }),
    );
  }

  takeLetters(holder: number): DeadLetter[] {
    return this.#write(({ letters, workers, now }) =>
      letters.entries(LETTER_LIMIT).flatMap(([key, letter]) => {
        if (letter.holder === holder) return letter;
        if (isAlive(workers.get(letter.holder), now)) return [];
        letters.set(key, { ...letter, holder });
        return letter;
      }),
    );
  }

  deleteLetters(sent: readonly DeadLetter[]): void {
    this.#write(({ letters, state }) => {
      for (const letter of sent) {
        if (letters.delete(letterKey(letter))) state.counters[DEAD_LETTERS]--;
      }
    });
  }

  expire(maxAge: number): number {
    let found = findExpired(this.#read(), maxAge);
    if (found.some(({ count }) => count > 0)) {
      this.#write((tables) => {
        found = findExpired(tables, maxAge);
        for (const { state, count } of found) dropFirst(tables, state, count);
        tables.state.revisions.counts++;
      });
    }
    return Math.min(maxAge, ...found.map(({ nextInMs }) => nextInMs));
  }

  remove(seqs: readonly number[], status?: JobStatus): number[] {
    return this.#write((tables) => removeJobs(tables, seqs, status));
  }

  retry(seqs: readonly number[]): number[] {
    return this.#write((tables) => retryJobs(tables, seqs));
  }

  promote(seqs: readonly number[]): number[] {
    return this.#write((tables) => promoteJobs(tables, seqs));
  }

  update(seq: number, edit: JobEdit): boolean {
    return this.#write((tables) => updateJob(tables, seq, edit));
  }

  setPause(until: number): void {
    this.#write(({ state }) => {
      state.pausedUntil = until && Math.max(until, state.pausedUntil);
      state.revisions.anything++;
    });
  }

  setLimits(changes: Limits, group: string | undefined): void {
    this.#write(({ state, groupLimits, lanes }) => {
      state.revisions.anything++;
      if (group === undefined) {
        state.limits = { ...state.limits, ...changes };
        return;
      }
      const limits = { ...groupLimits.get(group), ...changes };
      if (groupLimits.delete(group)) state.groupsWithLimits--;
      lanes.touch(group);
      if (!limits.concurrency && !limits.rateLimit) return;
      groupLimits.set(group, limits);
      state.groupsWithLimits++;
    });
  }

  get(seqs: readonly number[]): StoredJob[] {
    const { jobs } = this.#read();
    return seqs.flatMap((seq) => jobs.get(seq) ?? []);
  }

  getProgress(seqs: readonly number[]): JobProgress[] {
    const { jobs } = this.#read();
    return seqs.flatMap((seq) => jobs.progress(seq) ?? []);
  }

  seqOf(id: string): number | undefined {
    return this.#read().jobs.seqOf(id);
  }

  scan(request: ScanRequest): Scan {
    const { jobs, state } = this.#read();
    const { lastSeq } = state;
    if (request.after >= lastSeq) return { seqs: [], scannedTo: lastSeq, lastSeq };
    const { seqs, scannedTo } = jobs.scan(request);
    const known = seqs.filter((seq) => seq <= lastSeq);
    return { seqs: known, scannedTo: Math.min(scannedTo, lastSeq), lastSeq };
  }

  browse(range: JobRange): JobPosition[] {
    return this.#read().jobs.browse(range);
  }

  summary(): Summary {
    const { jobs, state, now } = this.#read();
    const { counters } = state;
    const overdue = counters[SCHEDULED] > 0 && jobs.nextRank(SCHEDULED, -Number.MAX_VALUE) <= now;
    const progress = counters[ACTIVE] > 0 ? jobs.activeProgress() : [];
    // Read again, since another process may have promoted the last due job meanwhile.
    return { ...this.counts(), overdue, progress };
  }

  counts(): StateCounts {
    const { state, now } = this.#read();
    return stateCountsOf(state.counters, state.pausedUntil, now);
  }

  minutes(since: number): MinuteCounts[] {
    const { minutes, state, now } = this.#read();
    const closed = minutes.entries().map(([, minute]) => minute);
    return [...closed, openMinute(state.counters, state.minute) ?? []]
      .flat()
      .filter(({ at }) => at >= Math.max(since, now - MINUTES_KEPT_MS))
      .sort((a, b) => a.at - b.at);
  }

  oldestWaitingMs(): number | undefined {
    const { jobs, now } = this.#read();
    const dueAt = jobs.firstDueAt();
    return dueAt === Infinity ? undefined : Math.max(now - dueAt, 0);
  }

  workers(): LiveWorker[] {
    return liveWorkers(this.#read());
  }

  limits(): [Limits, [string, Limits][]] {
    const { state, groupLimits } = this.#read();
    return [state.limits, groupLimits.entries()];
  }

  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): void {
    this.#write(({ schedules, state, now }) => {
      const old = schedules.get(schedule.id);
      const nextAt = old?.timing === schedule.timing ? old.nextAt : firstTick(now);
      schedules.set(schedule.id, { ...schedule, nextAt });
      state.revisions.anything++;
    });
  }

  deleteSchedule(id: string): boolean {
    return this.#write(({ schedules, state }) => {
      state.revisions.anything++;
      return schedules.delete(id);
    });
  }

  readSchedules(which: "all" | "due"): Schedules {
    const { schedules, now } = this.#read();
    const found = schedules.until(which === "all" ? Number.MAX_VALUE : now);
    return { now, schedules: found, nextAt: schedules.nextAt() };
  }

  moveTick(id: string, from: number, to: number, addsJob: boolean): boolean {
    return this.#write((tables) => {
      const schedule = tables.schedules.get(id);
      if (schedule?.nextAt !== from) return false;
      tables.schedules.set(id, { ...schedule, nextAt: to });
      if (addsJob) addJobs(tables, [{ ...plainJob(schedule.data), dedupeKey: schedule.dedupeKey }]);
      return true;
    });
  }

  #read(): Tables {
    return this.#backend.read();
  }

  #write<T>(change: (tables: Tables) => T): T {
    return this.#backend.write((tables) => {
      const minute = tables.now - (tables.now % MINUTE_MS);
      if (minute !== tables.state.minute) beginMinute(tables, minute);
      return change(tables);
    });
  }
}

function beginMinute({ state, minutes }: Tables, minute: number): void {
  const ended = openMinute(state.counters, state.minute);
  const setBackMs = state.minute - minute;
  state.minute = minute;
  if (setBackMs > 0) {
    // The counts go back with the clock, so that each stays as long ago as it was.
    const moved = minutes.entries().map(([at, counts]) => ({ ...counts, at: at - setBackMs }));
    for (const { at } of moved) minutes.delete(at + setBackMs);
    for (const counts of moved) minutes.set(counts.at, counts);
    return;
  }
  state.counters.fill(0, MINUTE_ADDED);
  if (!ended) return;
  minutes.set(ended.at, ended);
  for (const [at] of minutes.entries()) if (at < minute - MINUTES_KEPT_MS) minutes.delete(at);
}

function readEndings({ jobs, waits }: Tables, { waiter, check }: CollectRequest): Collected {
  const endings: Ending[] = waits.endings(waiter, COLLECT_LIMIT);
  const active: number[] = [];
  for (const seq of check) {
    const state = jobs.progress(seq)?.state;
    if (state === ACTIVE) active.push(seq);
    if (state !== undefined && state < COMPLETED) continue;
    const job = jobs.get(seq);
    if (job?.state === COMPLETED || job?.state === FAILED) {
      endings.push({ seq, state: job.state, result: job.result, error: job.error });
    } else if (!job) {
      const missing = { seq, state: MISSING, result: undefined, error: undefined } as const;
      endings.push(waits.ending(seq, waiter) ?? missing);
    }
  }
  return { endings, active };
}
