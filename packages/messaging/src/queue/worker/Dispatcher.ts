import type { YieldingLoop } from "../../base/YieldingLoop.js";
import { SUSPECT } from "../store/JobState.js";
import type { Claim, ClaimRequest, JobStore } from "../store/JobStore.js";
import { ClaimPacer } from "./ClaimPacer.js";
import type { Lease } from "./Lease.js";
import { LocalRateLimiter } from "./LocalRateLimiter.js";
import { PrefetchBuffer } from "./PrefetchBuffer.js";
import { Runners } from "./Runners.js";
import { type SuspectHolder, SuspectQueue } from "./SuspectQueue.js";
import type { WorkerSettings } from "./WorkerSettings.js";

const CLAIM_LIMIT = 1000;

const isSuspect = ({ flags }: Lease): boolean => (flags & SUSPECT) !== 0;

/** How many jobs to claim, and how soon to ask again if a rate limit or a batch's wait keeps that down. */
export interface Demand {
  readonly limit: number;
  readonly prefetch: number;
  readonly askInMs: number;
}

/** Holds a worker's jobs from their claim until a runner takes them, and knows how many more it wants. */
export class Dispatcher {
  readonly runners = new Runners();
  readonly rateLimiter: LocalRateLimiter;
  readonly pacer: ClaimPacer;
  readonly #store: JobStore;
  readonly #settings: WorkerSettings;
  readonly #loop: YieldingLoop;
  readonly #buffer: PrefetchBuffer;
  readonly #suspects: SuspectQueue;
  /** Jobs that this process has asked the store to remove, until that has answered. */
  readonly #removing = new Set<number>();
  /** The most slots that have been free at once. */
  #slots = 0;
  /** Set while jobs wait for the event loop to turn, so that an answer that comes first starts none. */
  #hasYielded = false;

  constructor(
    store: JobStore,
    settings: WorkerSettings,
    holder: SuspectHolder,
    loop: YieldingLoop,
  ) {
    const { rateLimit, groupRateLimit } = settings.limits;
    this.#store = store;
    this.#settings = settings;
    this.#loop = loop;
    this.rateLimiter = new LocalRateLimiter(rateLimit, Boolean(rateLimit ?? groupRateLimit));
    this.pacer = new ClaimPacer(() => loop.request());
    this.#buffer = new PrefetchBuffer(() => loop.request());
    this.#suspects = new SuspectQueue(holder, store.database?.identity ?? store, settings.leaseMs);
  }

  get hasWork(): boolean {
    return this.#unstarted > 0 || this.#suspects.isExclusive;
  }

  /** Whether outcomes had better wait: for those of many jobs about to start, or for a pause to end. */
  get defersCall(): boolean {
    const { size, depth } = this.#buffer;
    return depth > 0 && (size > depth / 2 || this.pacer.isPaused);
  }

  get takesJobs(): boolean {
    return this.runners.size > 0 && !this.#suspects.isExclusive;
  }

  /** Whether a batch fills in the store, before its claim. */
  get isGathering(): boolean {
    return this.rateLimiter.isLimited && this.runners.gatherMs > 0;
  }

  demand(): Demand {
    const { runners, rateLimiter } = this;
    const free = runners.free - this.#unstarted;
    const room = rateLimiter.room - this.#unstarted;
    const limit = Math.max(Math.min(free, room, CLAIM_LIMIT), 0);
    const prefetch = Math.max(this.#buffer.depth + Math.min(free, 0), 0);
    this.#slots = Math.max(this.#slots, Math.min(free, CLAIM_LIMIT));
    if (room <= 0 && free > 0) {
      // With nothing to start, a timer would be all that keeps the process alive.
      const mayWait = this.#store.database || this.#store.counts().waiting > 0;
      return { limit, prefetch, askInMs: mayWait ? rateLimiter.opensInMs : Infinity };
    }
    if (limit > 0 && this.isGathering) {
      const askInMs = rateLimiter.gatherFor(this.#store.counts().waiting, limit, runners.gatherMs);
      if (askInMs > 0) return { limit: 0, prefetch, askInMs };
    }
    return { limit, prefetch, askInMs: Infinity };
  }

  /** Takes a claim's jobs. Says whether its limits leave room that the last ones did not. */
  add(leases: readonly Lease[], claim: Claim, { limit, prefetch }: ClaimRequest): boolean {
    if (prefetch > 0) this.#pace(leases.length, limit + prefetch);
    const wasLimited = this.rateLimiter.room === 0;
    this.rateLimiter.learn(claim);
    if (leases.some(isSuspect)) {
      // Suspects wait outside the buffer, where nothing would hand them back if jobs turned slow.
      this.#buffer.startOver();
      for (const lease of leases.slice(limit)) lease.handBack();
    }
    const kept = leases.filter(({ hasEnded }) => !hasEnded);
    for (const lease of kept) if (isSuspect(lease)) this.#suspects.add(lease);
    this.#buffer.add(kept.filter((lease) => !isSuspect(lease)));
    const mayBePaused = leases.length === 0 && this.#buffer.size > 0 && this.#store.isAsync;
    if (mayBePaused && this.#store.counts().paused) this.#buffer.handBack();
    return wasLimited && this.rateLimiter.room > 0;
  }

  /** Decides from jobs that have ended how far to claim ahead. */
  learn(ended: readonly Lease[], roundTripMs: number): void {
    const { prefetch, payloads } = this.#settings;
    if (!prefetch || !this.#store.isAsync) return;
    this.#buffer.learn(ended, this.#slots, roundTripMs, ({ payload }) => payloads.sizeOf(payload));
  }

  /** Gives out as many jobs as there are slots for, but lets the event loop turn between slow ones. */
  startJobs(): void {
    const { runners } = this;
    const suspects = this.#suspects;
    this.#loop.beginSlice();
    this.#hasYielded &&= this.#loop.isOverdue;
    suspects.advance(runners.free);
    // Suspects have waited for a batch to fill once already, and a last chance gets no company.
    const atOnce = this.rateLimiter.isLimited || suspects.isReady;
    for (let runner = runners.next(); runner && !this.#hasYielded; runner = runners.next()) {
      const isReserved =
        suspects.isExclusive || (suspects.size > 0 && runners.free <= suspects.size);
      const lease = suspects.take() ?? (isReserved ? undefined : this.#buffer.take());
      if (!lease) break;
      if (this.#removing.has(lease.seq)) {
        lease.handBack();
        continue;
      }
      runners.advance();
      runner.accept(lease);
      if (!runner.startsEach) continue;
      runner.start();
      this.#hasYielded = this.#unstarted > 0 && this.#loop.isOverdue;
    }
    if (this.#hasYielded) this.#loop.request();
    else this.#buffer.wait();
    runners.start(atOnce);
  }

  /** Starts none of these jobs until `removal` has ended. */
  withhold(seqs: readonly number[], removal: Promise<unknown>): void {
    for (const seq of seqs) this.#removing.add(seq);
    const end = (): void => {
      for (const seq of seqs) this.#removing.delete(seq);
    };
    removal.then(end, end);
  }

  /** Hands back what is buffered, and claims ahead no more until jobs have proved short again. */
  handBack(): void {
    this.#buffer.handBack();
  }

  stop(): void {
    this.#suspects.stop();
    this.pacer.stop();
  }

  /** A claim that limits or groups have kept short has not caught up with its producers. */
  #pace(count: number, wanted: number): void {
    const isHeldBack = count < wanted && this.#store.counts().waiting > 2 * count;
    if (!isHeldBack) this.pacer.claimed(count, wanted);
  }

  get #unstarted(): number {
    return this.#buffer.size + this.#suspects.size;
  }
}
