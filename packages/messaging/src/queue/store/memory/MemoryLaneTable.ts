import { Heap } from "../../../base/Heap.js";
import type { Lane, LaneTable } from "../sync/Tables.js";

/** A lane is in one heap at most: a ready one has no time of review. */
interface FiledLane extends Lane {
  heapIndex: number;
}

export class MemoryLaneTable implements LaneTable {
  readonly #clock: { readonly now: number };
  readonly #lanes = new Map<string, FiledLane>();
  readonly #touched = new Set<string>();
  readonly #ready = new Heap<FiledLane>(
    (a, b) =>
      ((a.priority as number) - (b.priority as number) || a.turn - b.turn || a.head - b.head) < 0,
  );
  readonly #rateLimited = new Heap<FiledLane>(
    (a, b) => (a.reviewAt as number) < (b.reviewAt as number),
  );

  constructor(clock: { readonly now: number }) {
    this.#clock = clock;
  }

  touch(group: string): void {
    this.#touched.add(group);
  }

  touchBlocked(): void {
    for (const lane of this.#lanes.values()) if (lane.priority === undefined) this.touch(lane.name);
  }

  put({ name, priority, turn, head, reviewAt }: Lane, wasServed: boolean): void {
    const keptTurn = wasServed ? undefined : this.#lanes.get(name)?.turn;
    const lane = { name, priority, turn: keptTurn ?? turn, head, reviewAt, heapIndex: 0 };
    this.delete(name);
    this.#lanes.set(name, lane);
    if (priority !== undefined) this.#ready.add(lane);
    else if (reviewAt !== undefined) this.#rateLimited.add(lane);
  }

  delete(name: string): void {
    const lane = this.#lanes.get(name);
    this.#touched.delete(name);
    if (!lane) return;
    this.#lanes.delete(name);
    this.#ready.delete(lane);
    this.#rateLimited.delete(lane);
  }

  toReview(): string[] {
    while (this.nextReview() <= this.#clock.now) {
      const lane = this.#rateLimited.first as FiledLane;
      this.#rateLimited.delete(lane);
      this.touch(lane.name);
    }
    return [...this.#touched];
  }

  nextReview(): number {
    return this.#rateLimited.first?.reviewAt ?? Infinity;
  }

  /** They leave the heap, since the claim files each of them again. */
  ready(limit: number): { name: string; priority: number }[] {
    const lanes: { name: string; priority: number }[] = [];
    const priority = this.#ready.first?.priority;
    for (let lane = this.#ready.first; lane && lanes.length < limit; lane = this.#ready.first) {
      if (priority === undefined || lane.priority !== priority) break;
      this.#ready.delete(lane);
      lanes.push({ name: lane.name, priority });
    }
    return lanes;
  }
}
