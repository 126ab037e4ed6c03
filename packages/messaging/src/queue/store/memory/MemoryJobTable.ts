import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import {
  ACTIVE,
  COMPLETED,
  FOLLOWS_TWIN,
  type JobState,
  RETRYING,
  SCHEDULED,
  STARTED,
  STATES_OF,
  STATUS_OF,
  SUSPECT,
  waitingRank,
  waitingState,
} from "../JobState.js";
import type { ScanRequest } from "../JobStore.js";
import { type JobProgress, LOG_MARK_LENGTH, type NewJob, type Outcome } from "../records.js";
import {
  type JobChanges,
  type JobHeader,
  type JobTable,
  type LeaseTerms,
  type Placement,
  UNGROUPED,
} from "../sync/Tables.js";
import { JobList } from "./JobList.js";
import { MemoryJob } from "./MemoryJob.js";
import { SeqMap } from "./SeqMap.js";

/** Hears of each change to a job that has to outlive the process. */
export interface JobObserver {
  /** The job is new, or its data or priority is. */
  added(job: MemoryJob): void;
  changed(job: MemoryJob): void;
  deleted(job: MemoryJob): void;
}

/** The jobs of a group that are waiting, and how many are in the two states that can block them. */
class Group {
  readonly waiting = new JobList();
  retrying = 0;
  active = 0;
}

/** Jobs in memory, with the indexes that every change to one must keep right. */
export class MemoryJobTable implements JobTable {
  readonly #clock: { readonly now: number };
  readonly #observer: JobObserver | undefined;
  readonly #bySeq = new SeqMap<MemoryJob>();
  readonly #byId = new Map<string, number>();
  /** Unfinished jobs only. */
  readonly #byDedupeKey = new Map<string, MemoryJob[]>();
  readonly #ungrouped = new JobList();
  readonly #groups = new Map<string, Group>();
  /** By state, from SCHEDULED on. */
  readonly #lists = Array.from({ length: 5 }, () => new JobList());

  constructor(clock: { readonly now: number }, observer?: JobObserver) {
    this.#clock = clock;
    this.#observer = observer;
  }

  /** Takes a job that was stored before. They must come in the order of their seqs. */
  restore(job: MemoryJob): void {
    this.#bySeq.add(job);
    if (job.id !== undefined) this.#byId.set(job.id, job.seq);
    this.#index(job, 1);
  }

  insert(seq: number, given: NewJob, { state, rank, dueAt }: Placement, flags: number): void {
    const job = new MemoryJob(seq, given, this.#clock.now);
    job.state = state;
    job.rank = rank;
    job.dueAt = dueAt;
    job.flags = flags;
    this.restore(job);
    this.#observer?.added(job);
  }

  change(header: JobHeader, changes: JobChanges): void {
    const job = header as MemoryJob;
    this.#index(job, -1);
    Object.assign(job, changes);
    this.#index(job, 1);
    if ("data" in changes || "priority" in changes) this.#observer?.added(job);
    else this.#observer?.changed(job);
  }

  delete(header: JobHeader): void {
    const job = header as MemoryJob;
    this.#index(job, -1);
    this.#bySeq.delete(job);
    if (job.id !== undefined) this.#byId.delete(job.id);
    this.#observer?.deleted(job);
  }

  lease(lane: string, worstRank: number, limit: number, terms: LeaseTerms): MemoryJob[] {
    const jobs: MemoryJob[] = [];
    const waiting = this.#waitingIn(lane);
    for (let job = waiting?.first; job && job.rank <= worstRank; job = waiting?.first) {
      job.attempts++;
      job.progress = 0;
      job.token = terms.token;
      job.worker = terms.worker;
      job.startedAt = this.#clock.now;
      job.flags |= terms.flags | (job.flags & SUSPECT ? 0 : STARTED);
      this.#move(job, ACTIVE, terms.workerKey);
      if (jobs.push(job) === limit) break;
    }
    return jobs;
  }

  settle(outcome: Outcome, state: JobState, rank: number): boolean {
    const job = this.#bySeq.get(outcome.seq);
    if (job?.state !== ACTIVE || job.token !== outcome.token) return false;
    job.attempts = outcome.attempts;
    job.stalls = outcome.stalls;
    job.flags = outcome.flags;
    job.progress = outcome.progress;
    job.result = outcome.result;
    job.error = outcome.error;
    job.history = outcome.history;
    job.logs = outcome.changedLogs ?? job.logs;
    job.worker = outcome.worker;
    job.startedAt = outcome.startedAt;
    job.duration = outcome.duration;
    if (state >= COMPLETED) job.finishedAt = this.#clock.now;
    this.#move(job, state, rank);
    return true;
  }

  promoteDue(state: JobState): Map<string, number> {
    const promoted = new Map<string, number>();
    for (const job of this.ranked(state, -Infinity, this.#clock.now, Infinity)) {
      if (job.flags & FOLLOWS_TWIN) continue;
      const lane = job.group ?? UNGROUPED;
      promoted.set(lane, (promoted.get(lane) ?? 0) + 1);
      job.dueAt = job.rank;
      this.#move(job, waitingState(job.group), waitingRank(job));
    }
    return promoted;
  }

  deleteFirst(state: JobState, count: number): void {
    const list = this.#listOf(state);
    for (let i = 0; i < count; i++) this.delete(list.first as MemoryJob);
  }

  header(seq: number): MemoryJob | undefined {
    return this.#bySeq.get(seq);
  }

  get(seq: number): MemoryJob | undefined {
    return this.#bySeq.get(seq);
  }

  progress(seq: number): JobProgress | undefined {
    const job = this.#bySeq.get(seq);
    if (!job) return undefined;
    const { state, token, progress, logs } = job;
    const logMark = state === ACTIVE ? logs?.slice(0, LOG_MARK_LENGTH) : undefined;
    return { seq, state, token, progress, logMark };
  }

  seqOf(id: string): number | undefined {
    return this.#byId.get(id);
  }

  twins(dedupeKey: string): MemoryJob[] {
    return this.#byDedupeKey.get(dedupeKey) ?? [];
  }

  ranked(state: JobState, from: number, to: number, limit: number): MemoryJob[] {
    const jobs: MemoryJob[] = [];
    for (const job of this.#listOf(state).inOrder()) {
      if (job.rank > to || (job.rank >= from && jobs.push(job) === limit)) break;
    }
    return jobs;
  }

  nextRank(state: JobState, after: number): number {
    const list = this.#listOf(state);
    const firstRank = list.first?.rank ?? Infinity;
    if (firstRank > after) return firstRank;
    for (const { rank } of list.inOrder()) if (rank > after) return rank;
    return Infinity;
  }

  laneHead(lane: string): MemoryJob | undefined {
    return this.#waitingIn(lane)?.first;
  }

  countInGroup(name: string, state: JobState): number {
    return this.#groups.get(name)?.[state === ACTIVE ? "active" : "retrying"] ?? 0;
  }

  activeProgress(): [number, number][] {
    const active = this.#listOf(ACTIVE).toArray();
    return active.filter((job) => job.progress > 0).map((job) => [job.seq, job.progress]);
  }

  firstDueAt(): number {
    let first = Infinity;
    for (const list of this.#waitingLists) {
      for (const job of list.toArray()) first = Math.min(first, job.dueAt ?? job.addedAt);
    }
    return first;
  }

  scan({ status, group, after, rows }: ScanRequest): { seqs: number[]; scannedTo: number } {
    const seqs: number[] = [];
    let left = rows;
    for (const job of this.#bySeq.after(after)) {
      const hasStatus = status === undefined || STATUS_OF[job.state] === status;
      if (hasStatus && (group === undefined || job.group === group)) seqs.push(job.seq);
      if (--left === 0) return { seqs, scannedTo: job.seq };
    }
    return { seqs, scannedTo: Infinity };
  }

  browse(range: JobRange): JobPosition[] {
    const { status } = range;
    const lists =
      status === "waiting"
        ? this.#waitingLists
        : [...new Set(STATES_OF[status])].map((state) => this.#listOf(state));
    const best = lists.flatMap((list) => list.browse(range));
    return pickRange(best, range);
  }

  get #waitingLists(): JobList[] {
    return [this.#ungrouped, ...Array.from(this.#groups.values(), ({ waiting }) => waiting)];
  }

  #waitingIn(lane: string): JobList | undefined {
    return lane === UNGROUPED ? this.#ungrouped : this.#groups.get(lane)?.waiting;
  }

  #listOf(state: JobState): JobList {
    return this.#lists[state - SCHEDULED] as JobList;
  }

  #move(job: MemoryJob, state: JobState, rank: number): void {
    this.#index(job, -1);
    job.state = state;
    job.rank = rank;
    this.#index(job, 1);
    this.#observer?.changed(job);
  }

  /** Enters a job in the indexes of its state (1), or takes it out of them (-1). */
  #index(job: MemoryJob, step: 1 | -1): void {
    const { state, group: name, dedupeKey } = job;
    const list = state < SCHEDULED ? name === undefined && this.#ungrouped : this.#listOf(state);
    if (list && step === 1) list.add(job);
    else if (list) list.delete(job);
    if (state >= COMPLETED) return;
    if (name !== undefined && state !== SCHEDULED) this.#indexInGroup(job, name, step);
    if (dedupeKey === undefined) return;
    const twins = this.twins(dedupeKey).filter((twin) => twin !== job);
    if (step === 1) twins.push(job);
    if (twins.length > 0) this.#byDedupeKey.set(dedupeKey, twins);
    else this.#byDedupeKey.delete(dedupeKey);
  }

  #indexInGroup(job: MemoryJob, name: string, step: 1 | -1): void {
    const group = this.#groups.get(name) ?? new Group();
    if (job.state === ACTIVE) group.active += step;
    else if (job.state === RETRYING) group.retrying += step;
    else if (step === 1) group.waiting.add(job);
    else group.waiting.delete(job);
    if (group.waiting.size + group.active + group.retrying > 0) this.#groups.set(name, group);
    else this.#groups.delete(name);
  }
}
