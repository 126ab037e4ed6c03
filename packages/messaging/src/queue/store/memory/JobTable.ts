import { COMPLETED, type JobState, SCHEDULED, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import { JobLine } from "./JobLine.js";
import { Lanes, type Starts } from "./Lanes.js";
import type { MemoryJob } from "./MemoryJob.js";
import { SeqMap } from "./SeqMap.js";

/** Jobs in memory, with the indexes that every change to one must keep right. */
export class JobTable {
  readonly bySeq = new SeqMap<MemoryJob>();
  /** Unfinished jobs only. */
  readonly byDedupeKey = new Map<string, MemoryJob>();
  readonly lanes: Lanes;
  waiting = 0;
  readonly #lines = Array.from({ length: 5 }, () => new JobLine());

  constructor(starts: Starts) {
    this.lanes = new Lanes(starts);
  }

  /** The jobs of a state other than waiting, which `lanes` orders. */
  inState(state: JobState): JobLine {
    return this.#lines[state - SCHEDULED] as JobLine;
  }

  insert(job: MemoryJob, state: JobState, rank: number): void {
    this.bySeq.add(job);
    this.#enter(job, state, rank);
  }

  move(job: MemoryJob, state: JobState, rank: number): void {
    this.#leave(job);
    this.#enter(job, state, rank);
  }

  delete(job: MemoryJob): void {
    this.#leave(job);
    this.bySeq.delete(job);
  }

  #enter(job: MemoryJob, state: JobState, rank: number): void {
    job.state = state === WAITING && job.group !== undefined ? WAITING_IN_GROUP : state;
    job.rank = rank;
    if (state < SCHEDULED) this.waiting++;
    else this.inState(state).add(job);
    this.lanes.count(job, 1);
    if (job.dedupeKey !== undefined && state < COMPLETED) this.byDedupeKey.set(job.dedupeKey, job);
  }

  #leave(job: MemoryJob): void {
    if (job.state < SCHEDULED) this.waiting--;
    else this.inState(job.state).delete(job);
    this.lanes.count(job, -1);
    if (job.dedupeKey !== undefined && job.state < COMPLETED) {
      this.byDedupeKey.delete(job.dedupeKey);
    }
  }
}
