import { toError } from "@millrace/internal";
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { YieldingLoop } from "../../base/YieldingLoop.js";
import { SUSPECT } from "../store/JobState.js";
import type { Claim, ClaimRequest, JobStore, ReapedJob, Settlement } from "../store/JobStore.js";
import type { LeasedJob } from "../store/records.js";
import { Lease, type LeaseHolder } from "./Lease.js";
import { type KeptWorker, LeaseKeeper } from "./LeaseKeeper.js";
import { LocalRateLimiter } from "./LocalRateLimiter.js";
import { Outcomes } from "./Outcomes.js";
import { PrefetchBuffer } from "./PrefetchBuffer.js";
import { Runners } from "./Runners.js";
import { type SuspectHolder, SuspectQueue } from "./SuspectQueue.js";
import { TimeoutChecker } from "./TimeoutChecker.js";
import type { WorkerSettings } from "./WorkerSettings.js";

const CLAIM_LIMIT = 1000;
const FIRST_BACKOFF_MS = 25;
const LONGEST_BACKOFF_MS = 1000;
/** With fewer outcomes, a write of their own is worth it: what listeners add is then claimed next. */
const SHARED_WRITE_FROM = 16;

/** What a worker tells its queue. None of these may throw. */
export interface WorkerListener {
  /** Whether users' code runs when an outcome is stored. */
  readonly isObserved: boolean;
  /** A claim has answered; `count` may be 0. */
  claimed(count: number): void;
  started(lease: Lease): void;
  progressed(lease: Lease): void;
  logged(lease: Lease): void;
  fellSilent(lease: Lease): void;
  /** These outcomes are stored. */
  settled(leases: readonly Lease[]): void;
  /** The worker's record has been stored, or a second or so has passed. */
  ticked(): void;
  onError(error: unknown): void;
}

/**
 * Moves jobs between a store and runners. One call at a time stores the outcomes that are waiting
 * and claims jobs for the slots that they have freed.
 */
export class Worker implements LeaseHolder, KeptWorker, SuspectHolder {
  readonly settings: WorkerSettings;
  /** By seq, from the claim until the outcome is stored. */
  readonly held = new Map<number, Lease>();
  readonly runners = new Runners();
  readonly keeper: LeaseKeeper;
  readonly key: number;
  readonly id: string;
  isOpen = true;
  clockOffset = 0;
  claiming: number | undefined;
  /** For telemetry: a lease has left `held`, with or without an outcome. */
  onLetGo: ((lease: Lease) => void) | undefined;

  readonly #store: JobStore;
  readonly #listener: WorkerListener;
  readonly #outcomes: Outcomes;
  readonly #timeouts: TimeoutChecker;
  readonly #rateLimiter: LocalRateLimiter;
  readonly #suspects: SuspectQueue;
  readonly #buffer = new PrefetchBuffer(() => this.proceed());
  readonly #loop = new YieldingLoop(() => this.#step());
  readonly #dueTimer = new DeadlineTimer(() => this.wake());
  readonly #backoffTimer = new DeadlineTimer(() => this.#endBackoff());
  #wantsClaim = false;
  #isCalling = false;
  /** What has overtaken the claim that is under way: a pause, or the removal of these jobs. */
  #isClaimVoid = false;
  readonly #removed = new Set<number>();
  /** Jobs that this process has asked the store to remove, until that has answered. */
  readonly #removing = new Set<number>();
  /** The most slots that have been free at once. */
  #slots = 0;
  #holds = 0;
  #backoffMs = 0;
  #isBackingOff = false;
  #onDrained: (() => void) | undefined;
  #isAbandoning = false;

  constructor(store: JobStore, settings: WorkerSettings, listener: WorkerListener) {
    const { rateLimit, groupRateLimit } = settings.limits;
    this.settings = settings;
    this.#store = store;
    this.#listener = listener;
    this.keeper = new LeaseKeeper(store, this);
    this.key = this.keeper.key;
    this.id = this.keeper.id;
    this.#outcomes = new Outcomes(settings);
    this.#timeouts = new TimeoutChecker(settings, this.held, (lease) => listener.fellSilent(lease));
    this.#rateLimiter = new LocalRateLimiter(rateLimit, Boolean(rateLimit ?? groupRateLimit));
    this.#suspects = new SuspectQueue(this, store.database?.identity ?? store, settings.leaseMs);
  }

  /** Whether it holds jobs, or has outcomes that the queue has not heard of. */
  get isBusy(): boolean {
    return this.held.size > 0 || this.#outcomes.size > 0;
  }

  get capacity(): number {
    return this.runners.capacity;
  }

  get escapesText(): boolean {
    return this.#outcomes.escapesText;
  }

  /** There may be jobs to claim, or slots to claim them for. */
  wake(): void {
    this.#wantsClaim = true;
    if (this.runners.size > 0) this.#loop.request();
  }

  proceed(): void {
    this.#loop.request();
  }

  /** Starts nothing, not even what it has claimed, until the returned function is called. */
  hold(): () => void {
    this.#holds++;
    this.handBackAllBut(undefined);
    return () => {
      this.#holds--;
      this.wake();
    };
  }

  handBackAllBut(kept: Lease | undefined): void {
    this.#isClaimVoid = this.claiming !== undefined;
    this.#buffer.handBack();
    for (const lease of this.held.values()) if (!lease.hasBegun && lease !== kept) lease.handBack();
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
    while (this.#outcomes.size > 0 && !this.#isCalling) this.#call(undefined);
    this.#checkDrained();
  }

  /** Starts none of these jobs until `removal` has ended. */
  withhold(seqs: readonly number[], removal: Promise<unknown>): void {
    for (const seq of seqs) this.#removing.add(seq);
    const end = (): void => {
      for (const seq of seqs) this.#removing.delete(seq);
    };
    removal.then(end, end);
  }

  /** This process has removed these jobs. */
  removed(seqs: readonly number[]): void {
    for (const seq of seqs) {
      const lease = this.held.get(seq);
      const message = `${this.settings.caller}: job ${seq} was removed`;
      if (lease) this.revoke(lease, coded("MILLRACE_NO_JOB", message, "AbortError"));
      else if (this.claiming !== undefined) this.#removed.add(seq);
    }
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

  reaped(jobs: readonly ReapedJob[], token: number): void {
    for (const { job, wasOwn } of jobs) {
      const lease = this.#adopt(job, token, Date.now());
      if (wasOwn) lease.handBack();
      else lease.takeOver(job);
    }
  }

  storeStarts(leases: readonly Lease[], onStored: (lease: Lease) => void): void {
    this.keeper.storeStarts(leases, onStored);
  }

  ticked(): void {
    this.#listener.ticked();
  }

  begun(lease: Lease): void {
    this.#timeouts.watch(lease);
    this.#listener.started(lease);
    this.#rateLimiter.began();
  }

  reported(lease: Lease): void {
    this.#timeouts.watch(lease);
    this.keeper.changed(lease);
    this.#listener.progressed(lease);
  }

  logged(lease: Lease): void {
    this.keeper.changed(lease);
    this.#listener.logged(lease);
  }

  ended(lease: Lease): void {
    this.#outcomes.add(lease);
    this.#loop.request();
  }

  onError(error: unknown): void {
    this.#outcomes.adaptTo(error);
    this.#listener.onError(error);
  }

  #step(): void {
    if (this.#isBackingOff) return;
    if (this.#store.inUserTransaction) {
      this.#backOff(USER_TRANSACTION_RETRY_MS);
      return;
    }
    this.#outcomes.freeSlots();
    if (this.#buffer.size + this.#suspects.size > 0 || this.#suspects.isExclusive)
      this.#startJobs();
    // While the buffer is well filled, outcomes wait for those that are about to follow.
    const { size, depth } = this.#buffer;
    if (this.#isCalling || (depth > 0 && size > depth / 2)) return;
    // A job or a listener may have begun a transaction.
    if (this.#store.inUserTransaction) {
      this.#backOff(USER_TRANSACTION_RETRY_MS);
      return;
    }

    const outcomes = this.#outcomes.size;
    const goesAlone =
      outcomes > 0 &&
      outcomes < SHARED_WRITE_FROM &&
      !this.#store.isAsync &&
      this.#listener.isObserved;
    this.#wantsClaim ||= outcomes > 0;
    const request =
      goesAlone || (this.#backoffMs > 0 && outcomes > 0) ? undefined : this.#claimRequest();
    if (request || this.#outcomes.size > 0) this.#call(request);
  }

  /** Gives out as many jobs as there are slots for, but lets the event loop turn between slow ones. */
  #startJobs(): void {
    const { runners } = this;
    const suspects = this.#suspects;
    this.#loop.beginSlice();
    suspects.advance(runners.free);
    for (let runner = runners.next(); runner; runner = runners.next()) {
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
      if (this.#buffer.size === 0 || !this.#loop.isOverdue) continue;
      runners.start(this.#rateLimiter.isLimited);
      this.proceed();
      return;
    }
    this.#buffer.wait();
    runners.start(this.#rateLimiter.isLimited);
  }

  #claimRequest(): ClaimRequest | undefined {
    const { runners, keeper, settings } = this;
    const mayClaim = this.#holds === 0 && runners.size > 0 && !this.#suspects.isExclusive;
    if (!this.#wantsClaim || !mayClaim || !keeper.readyToClaim()) return undefined;
    this.#wantsClaim = false;
    const unstarted = this.#buffer.size + this.#suspects.size;
    const free = runners.free - unstarted;
    const room = this.#rateLimiter.room - unstarted;
    let limit = Math.max(Math.min(free, room, CLAIM_LIMIT), 0);
    this.#slots = Math.max(this.#slots, Math.min(free, CLAIM_LIMIT));
    if (room <= 0 && free > 0) {
      // With nothing to start, this timer would be all that keeps the process alive.
      const isNeeded = this.#store.database || this.#store.counts().waiting > 0;
      if (isNeeded) this.#dueTimer.within(this.#rateLimiter.opensInMs);
    } else if (limit > 0 && this.#isGathering) {
      const left = this.#rateLimiter.gatherFor(
        this.#store.counts().waiting,
        limit,
        runners.gatherMs,
      );
      if (left > 0) limit = 0;
      if (left > 0) this.#dueTimer.within(left);
    }
    const prefetch = Math.max(this.#buffer.depth + Math.min(free, 0), 0);
    const worker = { key: this.key, id: this.id };
    return { worker, token: keeper.newToken(), limit, prefetch, limits: settings.limits };
  }

  get #isGathering(): boolean {
    return this.#rateLimiter.isLimited && this.runners.gatherMs > 0;
  }

  #call(request: ClaimRequest | undefined): void {
    const batch = this.#outcomes.takeBatch();
    const store = this.#store;
    const sentAt = Date.now();
    const waitingBefore =
      request?.limit === 0 && store.isAsync ? store.counts().waiting : undefined;
    this.#isCalling = true;
    this.#isClaimVoid = false;
    this.claiming = request?.token;
    tryThen(
      () => store.settleAndClaim(batch, this.settings.keep, request),
      (settlement) => {
        // A batch that gathers in the store learns of its first jobs only from this answer.
        if (waitingBefore !== undefined && this.#isGathering) {
          this.#wantsClaim ||= store.counts().waiting > waitingBefore;
        }
        this.#answered(batch, request, settlement, Date.now() - sentAt);
      },
      (error) => this.#failed(batch, error),
    );
  }

  #answered(
    batch: readonly Lease[],
    request: ClaimRequest | undefined,
    { accepted, claim }: Settlement,
    roundTripMs: number,
  ): void {
    this.#isCalling = false;
    this.claiming = undefined;
    this.#backoffMs = 0;
    this.#outcomes.stored();
    for (const lease of batch) this.#release(lease);
    if (this.#store.isAsync && this.settings.prefetch && this.isOpen) {
      const sizeOf = ({ payload }: Lease): number => this.settings.payloads.sizeOf(payload);
      this.#buffer.learn(batch, this.#slots, roundTripMs, sizeOf);
    }
    // Before any listener runs, so that one which pauses or removes a job finds it held.
    if (claim && request) this.#receive(claim, request);
    this.#removed.clear();

    if (batch.length > 0) {
      const stored = accepted.includes(false) ? batch.filter((_, i) => accepted[i]) : batch;
      if (stored !== batch) this.keeper.refused(batch.filter((_, i) => !accepted[i]));
      this.#wantsClaim ||= !claim;
      this.#listener.settled(stored);
    }
    if (claim) this.#listener.claimed(claim.jobs.length);
    if (this.#store.inUserTransaction) this.proceed();
    else if (claim || this.#suspects.size > 0) this.#startJobs();
    if (!this.isBusy) this.#rest();
    if (this.#wantsClaim || this.#outcomes.size > 0) this.proceed();
    this.#checkDrained();
  }

  #receive(claim: Claim, { token, limit }: ClaimRequest): void {
    const now = Date.now();
    const wasLimited = this.#rateLimiter.room === 0;
    if (this.#store.isAsync) this.clockOffset = claim.now - now;
    if (this.isOpen) this.#dueTimer.within(claim.wakeInMs, now);
    this.#rateLimiter.learn(claim);
    const leases: Lease[] = [];
    for (const job of claim.jobs) {
      if (this.#removed.has(job.seq)) continue;
      const lease = this.#adopt(job, token, now);
      if (this.#isClaimVoid) lease.handBack();
      else if (lease.flags & SUSPECT) this.#suspects.add(lease);
      else leases.push(lease);
    }
    this.#buffer.add(leases);
    if (claim.jobs.length > 0) this.keeper.willStart();
    else if (this.#buffer.size > 0 && this.#store.isAsync && this.#store.counts().paused) {
      this.#buffer.handBack();
    }
    const isFull = limit > 0 && claim.jobs.length >= limit && this.runners.free > claim.jobs.length;
    this.#wantsClaim ||=
      isFull || this.#removed.size > 0 || (wasLimited && this.#rateLimiter.room > 0);
  }

  #adopt(job: LeasedJob, token: number, now: number): Lease {
    const earlier = this.held.get(job.seq);
    if (earlier) this.keeper.lose(earlier);
    const lease = new Lease(this, job, token, now);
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
    this.keeper.released(lease);
    this.onLetGo?.(lease);
    lease.freeSlot();
  }

  #failed(batch: readonly Lease[], error: unknown): void {
    this.#isCalling = false;
    this.claiming = undefined;
    this.#wantsClaim = true;
    this.#removed.clear();
    const triesAnotherWay = this.#outcomes.failed(batch, error);
    this.#buffer.handBack();
    this.#listener.onError(error);
    if (triesAnotherWay) {
      this.proceed();
    } else if (this.#isAbandoning) {
      // Those jobs run again when this worker's lease ends.
      for (const lease of this.#outcomes.takeAll()) this.#release(lease);
    } else if (this.isOpen || this.isBusy) {
      this.#backoffMs = Math.min(this.#backoffMs * 2 || FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS);
      this.#backOff(this.#backoffMs);
    }
    this.#checkDrained();
  }

  #backOff(ms: number): void {
    this.#isBackingOff = true;
    this.#backoffTimer.within(ms);
  }

  #endBackoff(): void {
    this.#isBackingOff = false;
    // A claim that failed may have leased jobs all the same.
    if (this.#backoffMs > 0) this.keeper.check();
    this.proceed();
  }

  #rest(): void {
    this.#timeouts.rest();
    this.#buffer.depth = 0;
  }

  #checkDrained(): void {
    const onDrained = this.#onDrained;
    if (!onDrained || this.isBusy || this.#isCalling) return;
    this.#onDrained = undefined;
    this.#loop.stop();
    this.#timeouts.rest();
    this.#suspects.stop();
    this.#backoffTimer.cancel();
    onDrained();
  }
}
