import { Heap } from "../../../base/Heap.js";
import { ACTIVE, RETRYING, WAITING_IN_GROUP } from "../JobState.js";
import type { Limits } from "../JobStore.js";
import { RateWindow } from "../RateWindow.js";
import { JobLine } from "./JobLine.js";
import type { MemoryJob } from "./MemoryJob.js";

/** The unfinished jobs of one group, or of no group. */
class Lane {
  readonly group: string | undefined;
  readonly waiting = new JobLine();
  active = 0;
  retrying = 0;
  /** Lanes with equal priorities go in the order of this. 0 while nothing waits in the lane. */
  turn = 0;
  /** The rank and seq of the first waiting job, as they were when the lane was last filed. */
  priority = 0;
  head = 0;
  wakeAt = 0;
  heapIndex = 0;

  constructor(group: string | undefined) {
    this.group = group;
  }
}

/** The starts that count against the rate limits of a queue and of its groups. */
export class Starts {
  readonly ofQueue = new RateWindow();
  readonly ofGroup = new Map<string, RateWindow>();
}

/** Decides whose turn it is: lowest priority first, and among equals the lane served longest ago. */
export class Lanes {
  readonly #starts: Starts;
  readonly #ungrouped = new Lane(undefined);
  readonly #groups = new Map<string, Lane>();
  /** Groups that changed. They are filed at the next claim, which is what knows the limits. */
  readonly #changed = new Set<Lane>();
  readonly #ready = new Heap<Lane>(
    (a, b) => (a.priority - b.priority || a.turn - b.turn || a.head - b.head) < 0,
  );
  /** Groups whose rate window is not empty and that cannot go now. */
  readonly #resting = new Heap<Lane>((a, b) => a.wakeAt < b.wakeAt);
  /** Goes up by two for each lane served, which leaves a place for newcomers before the last. */
  #turn = 2;

  constructor(starts: Starts) {
    this.#starts = starts;
  }

  /** When a rate limit next lets a group go. */
  get wakeAt(): number {
    return this.#resting.first?.wakeAt ?? Number.POSITIVE_INFINITY;
  }

  get waitingLines(): JobLine[] {
    return [this.#ungrouped, ...this.#groups.values()].map(({ waiting }) => waiting);
  }

  /** Counts a job in (+1) or out (-1) of its present state. */
  count(job: MemoryJob, step: 1 | -1): void {
    const waits = job.state <= WAITING_IN_GROUP;
    let lane = this.#ungrouped;
    if (job.group !== undefined) {
      if (!waits && job.state !== ACTIVE && job.state !== RETRYING) return;
      lane = this.#groups.get(job.group) ?? new Lane(job.group);
      this.#groups.set(job.group, lane);
      this.#changed.add(lane);
      if (job.state === ACTIVE) lane.active += step;
      if (job.state === RETRYING) lane.retrying += step;
    }
    if (!waits) return;
    if (step === 1) lane.waiting.add(job);
    else lane.waiting.delete(job);
  }

  /** The job whose turn it is. The caller must make it active before asking again. */
  next(limits: Limits, now: number): MemoryJob | undefined {
    if (this.#groups.size === 0) return this.#ungrouped.waiting.first;
    while (this.wakeAt <= now) this.#file(this.#resting.first as Lane, limits, now);
    for (const lane of this.#changed) this.#file(lane, limits, now);
    this.#changed.clear();
    this.#file(this.#ungrouped, {}, now);

    const lane = this.#ready.first;
    if (!lane) return undefined;
    this.#ready.delete(lane);
    this.#turn += 2;
    lane.turn = this.#turn;
    if (lane.group !== undefined && limits.groupRateLimit) {
      const log = this.#starts.ofGroup.get(lane.group) ?? new RateWindow();
      this.#starts.ofGroup.set(lane.group, log);
      log.record(1, now + limits.groupRateLimit.windowMs);
    }
    return lane.waiting.first;
  }

  #file(lane: Lane, { groupConcurrency, groupRateLimit }: Limits, now: number): void {
    this.#ready.delete(lane);
    this.#resting.delete(lane);
    const log = lane.group === undefined ? undefined : this.#starts.ofGroup.get(lane.group);
    const started = log?.count(now) ?? 0;
    const busy = lane.active + (groupConcurrency === 1 ? lane.retrying : 0);
    const first = lane.waiting.first;
    lane.turn = first ? lane.turn || this.#turn - 1 : 0;

    const hasRoom =
      busy < (groupConcurrency ?? Number.POSITIVE_INFINITY) &&
      started < (groupRateLimit?.max ?? Number.POSITIVE_INFINITY);
    if (first && hasRoom) {
      lane.priority = first.rank;
      lane.head = first.seq;
      this.#ready.add(lane);
    } else if (log && started > 0) {
      lane.wakeAt = log.nextExpiry;
      this.#resting.add(lane);
    } else if (!first && lane.active + lane.retrying === 0 && lane.group !== undefined) {
      this.#groups.delete(lane.group);
      this.#starts.ofGroup.delete(lane.group);
    }
  }
}
