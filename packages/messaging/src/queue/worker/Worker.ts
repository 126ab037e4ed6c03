import { toError } from "@millrace/internal";
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { YieldingLoop } from "../../base/YieldingLoop.js";
import { WAITING } from "../store/JobState.js";
import type { Claim, ClaimRequest, JobStore, ReapedJob, Settlement } from "../store/JobStore.js";
import type { LeasedJob } from "../store/records.js";
import { Dispatcher } from "./Dispatcher.js";
import { HeldLeases, type LeaseOwner } from "./HeldLeases.js";
import { Lease, type LeaseHolder } from "./Lease.js";
import { LeaseMap } from "./LeaseMap.js";
import { Outcomes } from "./Outcomes.js";
import type { Runners } from "./Runners.js";
import type { SuspectHolder } from "./SuspectQueue.js";
import { TimeoutChecker } from "./TimeoutChecker.js";
import type { WorkerSettings } from "./WorkerSettings.js";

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
export class Worker implements LeaseHolder, LeaseOwner, SuspectHolder {
  readonly settings: WorkerSettings;
  /** By seq, from the claim until the outcome is stored. */
  readonly held = new LeaseMap();
  readonly dispatcher: Dispatcher;
  readonly runners: Runners;
  readonly leases: HeldLeases;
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
  readonly #loop = new YieldingLoop(() => this.#step());
  readonly #dueTimer = new DeadlineTimer(() => this.wake());
  readonly #backoffTimer = new DeadlineTimer(() => this.#endBackoff());
  #wantsClaim = false;
  #isCalling = false;
  /** What has overtaken the claim that is under way: a pause, or the removal of these jobs. */
  #isClaimVoid = false;
  readonly #removed = new Set<number>();
  #holds = 0;
  #backoffMs = 0;
  #isBackingOff = false;
  #onDrained: (() => void) | undefined;
  #isAbandoning = false;

  constructor(store: JobStore, settings: WorkerSettings, listener: WorkerListener) {
    this.settings = settings;
    this.#store = store;
    this.#listener = listener;
    this.leases = new HeldLeases(store, this);
    this.key = this.leases.key;
    this.id = this.leases.id;
    this.#outcomes = new Outcomes(settings);
    this.#timeouts = new TimeoutChecker(settings, this.held, (lease) => listener.fellSilent(lease));
    this.dispatcher = new Dispatcher(store, settings, this, this.#loop);
    this.runners = this.dispatcher.runners;
  }

  /** Whether it holds jobs, or has outcomes that the queue has not heard of. */
  get isBusy(): boolean {
    return this.held.size > 0 || this.#outcomes.size > 0;
  }

  get capacity(): number {
    return this.runners.capacity;
  }

  get runsBatches(): boolean {
    return this.runners.runsBatches;
  }

  get escapesText(): boolean {
    return this.#outcomes.escapesText;
  }

  /** There may be jobs to claim, or slots to claim them for. */
  wake(): void {
    this.#wantsClaim = true;
    this.dispatcher.pacer.announced();
    if (this.runners.size > 0) this.#loop.request();
  }

  /** What was due next may be gone, and its timer would keep the process alive. A claim will tell. */
  reschedule(): void {
    this.#dueTimer.cancel();
    this.wake();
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
    this.dispatcher.handBack();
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

  /** This process has removed these jobs. */
  removed(seqs: readonly number[]): void {
    for (const seq of seqs) {
      const lease = this.held.get(seq);
      const message = `${this.settings.caller}: job ${seq} was removed`;
      if (lease) this.revoke(lease, coded("MILLRACE_NO_JOB", message, "AbortError"));
      // Even one that is held: the call that stores its outcome may have claimed it again.
      if (this.claiming !== undefined) this.#removed.add(seq);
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
    this.leases.storeStarts(leases, onStored);
  }

  ticked(): void {
    this.#listener.ticked();
  }

  begun(lease: Lease): void {
    this.#timeouts.watch(lease);
    this.#listener.started(lease);
    this.dispatcher.rateLimiter.began();
  }

  reported(lease: Lease): void {
    this.#timeouts.watch(lease);
    this.leases.changed(lease);
    this.#listener.progressed(lease);
  }

  logged(lease: Lease): void {
    this.leases.changed(lease);
    this.#listener.logged(lease);
  }

  ended(lease: Lease): void {
    // The claim that is under way would bring jobs that belong behind one that is handed back.
    if (lease.state === WAITING && !lease.hasBegun && !lease.returnedAs) this.#isClaimVoid = true;
    this.#outcomes.add(lease);
    this.#loop.request();
  }

  onError(error: unknown): void {
    this.#outcomes.adaptTo(error);
    this.#listener.onError(error);
  }

  #step(): void {
    const { dispatcher } = this;
    if (this.#isBackingOff || this.#waitsForTransaction()) return;
    this.#outcomes.freeSlots();
    if (dispatcher.hasWork) dispatcher.startJobs();
    // A job or a listener may have begun a transaction.
    if (this.#isCalling || dispatcher.defersCall || this.#waitsForTransaction()) return;

    // Jobs may have ended as they started, and this claim is the one for their slots.
    this.#outcomes.freeSlots();
    const outcomes = this.#outcomes.size;
    const isFew = outcomes < SHARED_WRITE_FROM && !this.#store.isAsync && this.#listener.isObserved;
    // After a failure too, since it may have been the claim's.
    const goAlone = outcomes > 0 && (isFew || this.#backoffMs > 0);
    this.#wantsClaim ||= outcomes > 0;
    const request = goAlone ? undefined : this.#claimRequest();
    if (request || this.#outcomes.size > 0) this.#call(request);
  }

  #waitsForTransaction(): boolean {
    if (!this.#store.inUserTransaction) return false;
    this.#backOff(USER_TRANSACTION_RETRY_MS);
    return true;
  }

  #claimRequest(): ClaimRequest | undefined {
    const { dispatcher, leases, key, id } = this;
    const mayClaim = this.#holds === 0 && dispatcher.takesJobs;
    if (!this.#wantsClaim || !mayClaim || !leases.readyToClaim()) return undefined;
    this.#wantsClaim = false;
    const { limit, prefetch, askInMs } = dispatcher.demand();
    const { limits } = this.settings;
    this.#dueTimer.within(askInMs);
    return { worker: { key, id }, token: leases.newToken(), limit, prefetch, limits };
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
        if (waitingBefore !== undefined && this.dispatcher.isGathering) {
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
    { accepted, claim, claimFailure }: Settlement,
    roundTripMs: number,
  ): void {
    this.#isCalling = false;
    this.claiming = undefined;
    this.#backoffMs = 0;
    this.#outcomes.stored();
    for (const lease of batch) this.#release(lease);
    if (this.isOpen) this.dispatcher.learn(batch, roundTripMs);
    // Before any listener runs, so that one which pauses or removes a job finds it held.
    if (claim && request) this.#receive(claim, request);
    this.#removed.clear();

    if (batch.length > 0) {
      const stored = accepted.includes(false) ? batch.filter((_, i) => accepted[i]) : batch;
      if (stored !== batch) this.leases.refused(batch.filter((_, i) => !accepted[i]));
      this.#wantsClaim ||= !claim;
      this.#listener.settled(stored);
    }
    if (claim) this.#listener.claimed(claim.jobs.length);
    if (claimFailure) this.#recover([], claimFailure.reason);
    if (this.#store.inUserTransaction) this.proceed();
    else if (claim || this.dispatcher.hasWork) this.dispatcher.startJobs();
    if (!this.isBusy) this.#rest();
    if (this.#wantsClaim || this.#outcomes.size > 0) this.proceed();
    this.#checkDrained();
  }

  #receive(claim: Claim, request: ClaimRequest): void {
    const { token, limit } = request;
    const now = Date.now();
    if (this.#store.isAsync) this.clockOffset = claim.now - now;
    if (this.isOpen) this.#dueTimer.within(claim.wakeInMs, now);
    const jobs =
      this.#removed.size > 0 ? claim.jobs.filter(({ seq }) => !this.#removed.has(seq)) : claim.jobs;
    const leases = jobs.map((job) => this.#adopt(job, token, now));
    if (this.#isClaimVoid) for (const lease of leases.splice(0)) lease.handBack();
    if (leases.length > 0) this.leases.willStart();
    const hasNewRoom = this.dispatcher.add(leases, claim, request);
    const isFull = limit > 0 && claim.jobs.length >= limit && this.runners.free > claim.jobs.length;
    this.#wantsClaim ||= isFull || hasNewRoom || jobs !== claim.jobs;
  }

  #adopt(job: LeasedJob, token: number, now: number): Lease {
    const earlier = this.held.get(job.seq);
    if (earlier) this.leases.lose(earlier);
    const lease = new Lease(this, job, token, now);
    this.held.add(lease);
    try {
      lease.data = this.settings.payloads.unpack(job.data);
    } catch (error) {
      lease.failForGood(toError(error));
    }
    return lease;
  }

  #release(lease: Lease): void {
    this.held.delete(lease);
    this.leases.released(lease);
    this.onLetGo?.(lease);
    lease.freeSlot();
  }

  #failed(batch: readonly Lease[], error: unknown): void {
    this.#isCalling = false;
    this.claiming = undefined;
    this.#removed.clear();
    this.#recover(batch, error);
    this.#checkDrained();
  }

  #recover(batch: readonly Lease[], error: unknown): void {
    this.#wantsClaim = true;
    const triesAnotherWay = this.#outcomes.failed(batch, error);
    this.dispatcher.handBack();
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
  }

  #backOff(ms: number): void {
    this.#isBackingOff = true;
    this.#backoffTimer.within(ms);
  }

  #endBackoff(): void {
    this.#isBackingOff = false;
    // A claim that failed may have leased jobs all the same.
    if (this.#backoffMs > 0) this.leases.check();
    this.proceed();
  }

  #rest(): void {
    this.#timeouts.rest();
    this.dispatcher.handBack();
  }

  #checkDrained(): void {
    const onDrained = this.#onDrained;
    if (!onDrained || this.isBusy || this.#isCalling) return;
    this.#onDrained = undefined;
    this.#loop.stop();
    this.#timeouts.rest();
    this.dispatcher.stop();
    this.#backoffTimer.cancel();
    onDrained();
  }
}
