import { toError } from "@millrace/internal";
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { YieldingLoop } from "../../base/YieldingLoop.js";
import type { Claim, JobStore, LeasedJob } from "../store/JobStore.js";
import { type Beating, Heartbeat } from "./Heartbeat.js";
import { Lease, type LeaseHolder } from "./Lease.js";
import { LocalRateLimiter } from "./LocalRateLimiter.js";
import { OutcomeWriter } from "./OutcomeWriter.js";
import { PrefetchBuffer } from "./PrefetchBuffer.js";
import { Runners } from "./Runners.js";
import { TimeoutChecker } from "./TimeoutChecker.js";
import type { WorkerListener } from "./WorkerListener.js";
import type { WorkerSettings } from "./WorkerSettings.js";

const CLAIM_LIMIT = 1000;
/** How soon progress is stored for other processes to see. */
const PROGRESS_MS = 200;
const FIRST_BACKOFF_MS = 25;
const LONGEST_BACKOFF_MS = 1000;

/**
 * Moves jobs between a store and runners: claims as many as there are free slots, keeps their
 * leases, and stores their outcomes. At most one claim and one settlement are under way at a time.
 */
export class Worker implements LeaseHolder, Beating {
  readonly settings: WorkerSettings;
  /** By seq, from the claim until the outcome is stored. */
  readonly held = new Map<number, Lease>();
  readonly runners = new Runners();
  readonly heartbeat: Heartbeat;
  isOpen = true;
  /** For telemetry: a lease has left `held`, with or without an outcome. */
  onLetGo: ((lease: Lease) => void) | undefined;

  readonly #store: JobStore;
  readonly #listener: WorkerListener;
  readonly #outcomes: OutcomeWriter;
  readonly #timeouts: TimeoutChecker;
  readonly #loop = new YieldingLoop(() => this.#step());
  readonly #dueTimer = new DeadlineTimer(() => this.wake());
  readonly #backoffTimer = new DeadlineTimer(() => this.#endBackoff());
  readonly #rateLimiter: LocalRateLimiter;
  readonly #prefetched = new PrefetchBuffer();
  /** Claiming ahead would spend limits on jobs that are not running. */
  readonly #mayClaimAhead: boolean;
  #token = randomToken();
  #wantsClaim = false;
  #isClaiming = false;
  #hasBeaten = false;
  /** Set when a pause overtakes the claim that is under way. */
  #isClaimVoid = false;
  #holds = 0;
  #backoffMs = 0;
  #isBackingOff = false;
  #onDrained: (() => void) | undefined;
  #isAbandoning = false;

  constructor(store: JobStore, settings: WorkerSettings, listener: WorkerListener) {
    this.settings = settings;
    this.#store = store;
    this.#listener = listener;
    this.#rateLimiter = new LocalRateLimiter(settings.limits.rateLimit);
    this.#mayClaimAhead = store.isAsync && !Object.values(settings.limits).some(Boolean);
    this.heartbeat = new Heartbeat(store, this, settings.leaseMs);
    this.#timeouts = new TimeoutChecker(settings, this.held, (lease) => listener.fellSilent(lease));
    this.#outcomes = new OutcomeWriter(store, settings, this.#settled, this.#storeFailed);
  }

  /** Whether it holds jobs, or has outcomes that the queue has not heard of. */
  get isBusy(): boolean {
    return this.held.size > 0 || !this.#outcomes.isEmpty;
  }

  /** There may be jobs to claim, or slots to claim them for. */
  wake(): void {
    this.#wantsClaim = true;
    if (this.runners.size > 0) this.#loop.request();
  }

  /** Starts nothing, not even what it has claimed, until the returned function is called. */
  hold(): () => void {
    this.#holds++;
    this.#isClaimVoid = this.#isClaiming;
    this.#prefetched.handBack();
    for (const lease of this.held.values()) if (!lease.hasBegun) lease.handBack();
    return () => {
      this.#holds--;
      this.wake();
    };
  }

  /** Claims no more, and calls back when every outcome is stored. */
  drain(onDrained: () => void): void {
    this.isOpen = false;
    this.#onDrained = onDrained;
    this.#dueTimer.cancel();
    this.hold();
    this.#checkDrained();
  }

  /** While draining: aborts every job, and tries once to hand them all back. */
  abandon(reason: Error): void {
    this.#isAbandoning = true;
    for (const lease of [...this.held.values()]) {
      if (lease.hasEnded) continue;
      lease.handBack();
      lease.onAbort?.(reason);
    }
    this.#isBackingOff = false;
    while (this.#outcomes.canSend) this.#outcomes.send();
    this.#checkDrained();
  }

  /** Aborts a job that is no longer this worker's. It will have no outcome. */
  revoke(lease: Lease, reason: Error): void {
    if (lease.hasEnded) return;
    const { onAbort } = lease;
    lease.hasEnded = true;
    this.#release(lease);
    onAbort?.(reason);
    this.wake();
    this.#listener.settled([]);
    this.#checkDrained();
  }

  newToken(): number {
    return ++this.#token;
  }

  lost(lease: Lease): void {
    if (lease.hasEnded) return;
    const message = `${this.settings.caller}: job ${lease.seq} was removed, or its lease has passed to another worker`;
    this.revoke(lease, coded("MILLRACE_LEASE_LOST", message, "AbortError"));
  }

  reaped(jobs: readonly LeasedJob[], token: number): void {
    jobs.forEach((job, i) => {
      const own = this.held.get(job.seq);
      // Its own lease can end between a renewal and the reaping. The job is alive, so it goes on.
      const isAlive = own?.attempts === job.attempts && own.stalls === job.stalls && !own.hasEnded;
      if (isAlive) own.token = token;
      else this.#adopt(job, token).stall(i / jobs.length);
    });
  }

  begun(lease: Lease): void {
    this.#timeouts.watch(lease);
    this.#listener.started(lease);
    this.#rateLimiter.passed();
  }

  reported(lease: Lease): void {
    this.#timeouts.watch(lease);
    if (this.#store.watch) this.heartbeat.within(PROGRESS_MS);
    this.#listener.progressed(lease);
  }

  ended(lease: Lease): void {
    this.#outcomes.add(lease);
    this.#loop.request();
  }

  onError(error: unknown): void {
    this.#listener.onError(error);
  }

  #step(): void {
    if (this.#isBackingOff) return;
    if (this.#store.inUserTransaction) {
      this.#backOff(USER_TRANSACTION_RETRY_MS);
      return;
    }
    if (!this.#hasBeaten) {
      this.#hasBeaten = true;
      this.heartbeat.beat();
    }
    if (this.#startPrefetched()) return;
    if (this.#holds === 0 && this.#outcomes.prefersOneCommit) {
      for (const lease of this.#outcomes.waiting) lease.freeSlot();
      this.#claim(true);
      return;
    }
    this.#outcomes.send();
    const mayClaim = this.#holds === 0 && !this.#isClaiming && !this.#isBackingOff;
    const isBehind = !this.#prefetched.isEmpty || this.#outcomes.waiting.length > CLAIM_LIMIT;
    // A listener of the outcomes just stored may have begun a transaction.
    if (this.#wantsClaim && mayClaim && !isBehind && !this.#store.inUserTransaction)
      this.#claim(false);
  }

  /** Gives the slots of ended jobs to reserved ones. If more are to follow, outcomes wait for them. */
  #startPrefetched(): boolean {
    if (this.#prefetched.depth === 0 && this.#prefetched.isEmpty) return false;
    for (const lease of this.#outcomes.waiting) lease.freeSlot();
    this.#wantsClaim = true;
    const dealt = this.runners.deal(this.#prefetched);
    this.runners.start();
    return dealt > 0 && !this.#prefetched.isEmpty;
  }

  #claim(withOutcomes: boolean): void {
    const { leaseMs, limits } = this.settings;
    const wanted = this.runners.free + this.#prefetched.depth;
    const { room } = this.#rateLimiter;
    const limit = Math.min(wanted, room, CLAIM_LIMIT);
    const token = this.newToken();
    const request = { limit, token, leaseMs, limits };
    const askedAt = Date.now();
    this.#wantsClaim = this.#isClaimVoid = false;
    this.#isClaiming = true;
    tryThen(
      () => (withOutcomes ? this.#outcomes.sendWithClaim(request) : this.#store.claim(request)),
      (claim) => {
        this.#isClaiming = false;
        this.#backoffMs = 0;
        this.#prefetched.roundTripMs = Date.now() - askedAt;
        this.#wantsClaim ||= limit > 0 && limit < wanted && claim.jobs.length === limit;
        // With nothing to start, this timer would be all that keeps the process alive.
        if (room === 0 && this.isOpen && (this.#store.watch || this.#store.counts().waiting > 0)) {
          this.#dueTimer.within(this.#rateLimiter.opensInMs);
        }
        this.#dispatch(claim, token);
      },
      (error) => {
        this.#isClaiming = false;
        this.#storeFailed(error);
      },
    );
  }

  #dispatch({ jobs, wakeInMs }: Claim, token: number): void {
    if (this.isOpen) this.#dueTimer.within(wakeInMs);
    this.#prefetched.fill(jobs.map((job) => this.#adopt(job, token)));
    if (this.#isClaimVoid) this.#prefetched.handBack();
    this.runners.deal(this.#prefetched);
    if (jobs.length > 0) this.heartbeat.within();
    else if (!this.isBusy) this.#rest();
    this.#listener.claimed(jobs.length);
    this.runners.start();
    if (this.#wantsClaim) this.#loop.request();
    this.#checkDrained();
  }

  #adopt(job: LeasedJob, token: number): Lease {
    const earlier = this.held.get(job.seq);
    if (earlier) this.lost(earlier);
    const lease = new Lease(this, job, token);
    this.held.set(job.seq, lease);
    try {
      lease.data = this.settings.payloads.unpack(job.data);
    } catch (error) {
      lease.failForGood(toError(error));
    }
    return lease;
  }

  #release(lease: Lease): void {
    if (this.held.get(lease.seq) === lease) this.held.delete(lease.seq);
    this.onLetGo?.(lease);
    lease.freeSlot();
  }

  readonly #settled = (leases: readonly Lease[], accepted: readonly boolean[]): void => {
    this.#backoffMs = 0;
    this.#wantsClaim = true;
    if (this.#mayClaimAhead && this.isOpen) this.#prefetched.learnFrom(leases);
    for (const lease of leases) this.#release(lease);
    this.#listener.settled(leases.filter((_, i) => accepted[i]));
    this.#loop.request();
    this.#checkDrained();
  };

  readonly #storeFailed = (error: unknown): void => {
    this.#wantsClaim = true;
    this.#prefetched.handBack();
    this.onError(error);
    if (this.#isAbandoning) {
      for (const lease of this.#outcomes.abandon()) this.#release(lease);
    } else if (this.isOpen || this.isBusy) {
      this.#backoffMs = Math.min(this.#backoffMs * 2 || FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS);
      this.#backOff(this.#backoffMs);
      // A claim that failed may have leased jobs all the same.
      this.heartbeat.within();
    }
    this.#checkDrained();
  };

  #backOff(ms: number): void {
    this.#isBackingOff = true;
    this.#backoffTimer.within(ms);
  }

  #endBackoff(): void {
    this.#isBackingOff = false;
    this.#loop.request();
  }

  #rest(): void {
    this.#timeouts.rest();
    this.#prefetched.depth = 0;
    if (!this.#store.watch && this.#store.counts().active === 0) this.heartbeat.rest();
  }

  #checkDrained(): void {
    const onDrained = this.#onDrained;
    if (!onDrained || this.isBusy || this.#isClaiming) return;
    this.#onDrained = undefined;
    this.#loop.stop();
    this.#timeouts.rest();
    this.#backoffTimer.cancel();
    this.heartbeat.stop();
    onDrained();
  }
}

/** Tokens count up from a random 52-bit start, so no two workers meet on one. */
function randomToken(): number {
  const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 12) * 2 ** 32 + low;
}
