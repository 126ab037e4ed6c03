import { Heap } from "../../../base/Heap.js";
import { comparePositions, type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import type { MemoryJob } from "./MemoryJob.js";

/** The `heapIndex` of a job that is in a line's list. */
const IN_LIST = -1;

function precedes(a: MemoryJob, b: MemoryJob): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.seq < b.seq);
}

/**
 * Jobs in the order of (rank, seq). Most arrive in that order, and go on a linked list at constant
 * cost; only those that jump the line go in a heap.
 */
export class JobLine {
  size = 0;
  #head: MemoryJob | undefined;
  #tail: MemoryJob | undefined;
  readonly #jumpers = new Heap(precedes);

  get first(): MemoryJob | undefined {
    const head = this.#head;
    const jumper = this.#jumpers.first;
    return jumper && (!head || precedes(jumper, head)) ? jumper : head;
  }

  /** Every job, in no useful order. */
  toArray(): MemoryJob[] {
    const jobs = [...this.#jumpers.items];
    for (let job = this.#head; job; job = job.next) jobs.push(job);
    return jobs;
  }

  /** Walks the list only as far as the range reaches. */
  browse(range: JobRange): JobPosition[] {
    const { from, direction, limit } = range;
    const listed: JobPosition[] = [];
    let job = direction === 1 ? this.#head : this.#tail;
    for (; job && listed.length < limit; job = direction === 1 ? job.next : job.previous) {
      if (!from || direction * comparePositions(job, from) > 0) listed.push(job);
    }
    return pickRange([...listed, ...pickRange(this.#jumpers.items, range)], range);
  }

  add(job: MemoryJob): void {
    const tail = this.#tail;
    this.size++;
    if (tail && precedes(job, tail)) {
      this.#jumpers.add(job);
      return;
    }
    job.heapIndex = IN_LIST;
    job.previous = tail;
    if (tail) tail.next = job;
    else this.#head = job;
    this.#tail = job;
  }

  /** The job must be in this line. */
  delete(job: MemoryJob): void {
    this.size--;
    if (job.heapIndex !== IN_LIST) {
      this.#jumpers.delete(job);
      return;
    }
    const { previous, next } = job;
    if (previous) previous.next = next;
    else this.#head = next;
    if (next) next.previous = previous;
    else this.#tail = previous;
    job.previous = job.next = undefined;
  }
}
