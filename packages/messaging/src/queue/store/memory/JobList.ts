import { Heap } from "../../../base/Heap.js";
import { comparePositions, type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import type { MemoryJob } from "./MemoryJob.js";

/** The `heapIndex` of a job that is in the linked list. */
const IN_LIST = -1;

interface Candidate {
  readonly job: MemoryJob;
  heapIndex: number;
}

function precedes(a: MemoryJob, b: MemoryJob): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.seq < b.seq);
}

/**
 * Jobs in the order of (rank, seq). Most arrive in that order, and go on a linked list at constant
 * cost; only those that arrive out of order go in a heap.
 */
export class JobList {
  size = 0;
  #head: MemoryJob | undefined;
  #tail: MemoryJob | undefined;
  readonly #outOfOrder = new Heap(precedes);

  get first(): MemoryJob | undefined {
    const head = this.#head;
    const early = this.#outOfOrder.first;
    return early && (!head || precedes(early, head)) ? early : head;
  }

  /** Every job in order, at a cost that follows how many are taken. The list must not change. */
  *inOrder(): Iterable<MemoryJob> {
    const heap = this.#outOfOrder.items;
    // The next in order is the next in the linked list, or a child of a heap item that was given.
    const candidates = new Heap<Candidate>((a, b) => precedes(a.job, b.job));
    const offer = (job: MemoryJob | undefined): void =>
      job && candidates.add({ job, heapIndex: 0 });
    offer(this.#head);
    offer(heap[0]);
    for (let best = candidates.first; best; best = candidates.first) {
      const { job } = best;
      yield job;
      candidates.delete(best);
      if (job.heapIndex === IN_LIST) offer(job.next);
      else for (const child of [1, 2]) offer(heap[2 * job.heapIndex + child]);
    }
  }

  /** Every job, in no useful order. */
  toArray(): MemoryJob[] {
    const jobs = [...this.#outOfOrder.items];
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
    return pickRange([...listed, ...pickRange(this.#outOfOrder.items, range)], range);
  }

  add(job: MemoryJob): void {
    const tail = this.#tail;
    this.size++;
    if (tail && precedes(job, tail)) {
      this.#outOfOrder.add(job);
      return;
    }
    job.heapIndex = IN_LIST;
    job.previous = tail;
    if (tail) tail.next = job;
    else this.#head = job;
    this.#tail = job;
  }

  /** The job must be in this list. */
  delete(job: MemoryJob): void {
    this.size--;
    if (job.heapIndex !== IN_LIST) {
      this.#outOfOrder.delete(job);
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
