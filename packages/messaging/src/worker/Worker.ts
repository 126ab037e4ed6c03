import { toError } from "@millrace/internal";
import { Alarm } from "../shared/Alarm.js";
import { ask } from "../shared/Answer.js";
import type { Claim, JobStore, LeasedJob } from "../store/JobStore.js";
import { coded } from "./errors.js";
import { type Beating, BORROWED_RETRY_MS, Heartbeat } from "./Heartbeat.js";
import { type Holder, Lease } from "./Lease.js";
import { Outbox } from "./Outbox.js";
import { Pacer } from "./Pacer.js";
import { Reserve } from "./Reserve.js";
import { Runners } from "./Runners.js";
import { StartGate } from "./StartGate.js";
import { Watchdog } from "./Watchdog.js";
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
export class Worker implements Holder, Beating {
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
  readonly #outbox: Outbox;
  readonly #watchdog: Watchdog;
  readonly #pacer = new Pacer(() => this.#step());
  readonly #dueAlarm = new Alarm(() => this.wake());
  readonly #backoffAlarm = new Alarm(() => this.#endBackoff());
  readonly #gate: StartGate;
  readonly #reserve = new Reserve();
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
    this.#gate = new StartGate(settings.limits.rateLimit);
    this.#mayClaimAhead = store.isAsync && !Object.values(settings.limits).some(Boolean);
    this.heartbeat = new Heartbeat(store, this, settings.leaseMs);
    this.#watchdog = new Watchdog(settings, this.held, (lease) => listener.fellSilent(lease));
    this.#outbox = new Outbox(store, settings, this.#settled, this.#storeFailed);
  }

  /** Whether it holds jobs, or has outcomes that the queue has not heard of. */
  get isBusy(): boolean {
    return this.held.size > 0 || !this.#outbox.isEmpty;
  }

  /** There may be jobs to claim, or slots to claim them for. */
  wake(): void {
    this.#wantsClaim = true;
    if (this.runners.size > 0) this.#pacer.request();
  }

  /** Starts nothing, not even what it has claimed, until the returned function is called. */
  hold(): () => void {
    this.#holds++;
    this.#isClaimVoid = this.#isClaiming;
    this.#reserve.handBack();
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
    this.#dueAlarm.cancel();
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
    while (this.#outbox.canSend) this.#outbox.send();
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
    this.#watchdog.watch(lease);
    this.#listener.started(lease);
    this.#gate.passed();
  }

  reported(lease: Lease): void {
    this.#watchdog.watch(lease);
    if (this.#store.watch) this.heartbeat.within(PROGRESS_MS);
    this.#listener.progressed(lease);
  }

  ended(lease: Lease): void {
    this.#outbox.add(lease);
    this.#pacer.request();
  }

  onError(error: unknown): void {
    this.#listener.onError(error);
  }

  #step(): void {
    if (this.#isBackingOff) return;
    if (this.#store.isBorrowed) {
      this.#backOff(BORROWED_RETRY_MS);
      return;
    }
    if (!this.#hasBeaten) {
      this.#hasBeaten = true;
      this.heartbeat.beat();
    }
    if (this.#startReserve()) return;
    if (this.#holds === 0 && this.#outbox.prefersOneCommit) {
      for (const lease of this.#outbox.waiting) lease.freeSlot();
      this.#claim(true);
      return;
    }
    this.#outbox.send();
    const mayClaim = this.#holds === 0 && !this.#isClaiming && !this.#isBackingOff;
    const isBehind = !this.#reserve.isEmpty || this.#outbox.waiting.length > CLAIM_LIMIT;
    // A listener of the outcomes just stored may have begun a transaction.
    if (this.#wantsClaim && mayClaim && !isBehind && !this.#store.isBorrowed) this.#claim(false);
  }

  /** Gives the slots of ended jobs to reserved ones. If more are to follow, outcomes wait for them. */
  #startReserve(): boolean {
    if (this.#reserve.depth === 0 && this.#reserve.isEmpty) return false;
    for (const lease of this.#outbox.waiting) lease.freeSlot();
    this.#wantsClaim = true;
    const dealt = this.runners.deal(this.#reserve);
    this.runners.start();
    return dealt > 0 && !this.#reserve.isEmpty;
  }

  #claim(withOutcomes: boolean): void {
    const { leaseMs, limits } = this.settings;
    const wanted = this.runners.free + this.#reserve.depth;
    const { room } = this.#gate;
    const limit = Math.min(wanted, room, CLAIM_LIMIT);
    const token = this.newToken();
    const request = { limit, token, leaseMs, limits };
    const askedAt = Date.now();
    this.#wantsClaim = this.#isClaimVoid = false;
    this.#isClaiming = true;
    ask(
      () => (withOutcomes ? this.#outbox.sendWithClaim(request) : this.#store.claim(request)),
      (claim) => {
        this.#isClaiming = false;
        this.#backoffMs = 0;
        this.#reserve.roundTripMs = Date.now() - askedAt;
        this.#wantsClaim ||= limit > 0 && limit < wanted && claim.jobs.length === limit;
        // With nothing to start, this timer would be all that keeps the process alive.
        if (room === 0 && this.isOpen && (this.#store.watch || this.#store.glance().waiting > 0)) {
          this.#dueAlarm.within(this.#gate.opensInMs);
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
    if (this.isOpen) this.#dueAlarm.within(wakeInMs);
    this.#reserve.fill(jobs.map((job) => this.#adopt(job, token)));
    if (this.#isClaimVoid) this.#reserve.handBack();
    this.runners.deal(this.#reserve);
    if (jobs.length > 0) this.heartbeat.within();
    else if (!this.isBusy) this.#rest();
    this.#listener.claimed(jobs.length);
    this.runners.start();
    if (this.#wantsClaim) this.#pacer.request();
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
    if (this.#mayClaimAhead && this.isOpen) this.#reserve.learnFrom(leases);
    for (const lease of leases) this.#release(lease);
    this.#listener.settled(leases.filter((_, i) => accepted[i]));
    this.#pacer.request();
    this.#checkDrained();
  };

  readonly #storeFailed = (error: unknown): void => {
    this.#wantsClaim = true;
    this.#reserve.handBack();
    this.onError(error);
    if (this.#isAbandoning) {
      for (const lease of this.#outbox.abandon()) this.#release(lease);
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
    this.#backoffAlarm.within(ms);
  }

  #endBackoff(): void {
    this.#isBackingOff = false;
    this.#pacer.request();
  }

  #rest(): void {
    this.#watchdog.rest();
    this.#reserve.depth = 0;
    if (!this.#store.watch && this.#store.glance().active === 0) this.heartbeat.rest();
  }

  #checkDrained(): void {
    const onDrained = this.#onDrained;
    if (!onDrained || this.isBusy || this.#isClaiming) return;
    this.#onDrained = undefined;
    this.#pacer.stop();
    this.#watchdog.rest();
    this.#backoffAlarm.cancel();
    this.heartbeat.stop();
    onDrained();
  }
}

/** Tokens count up from a random 52-bit start, so no two workers meet on one. */
function randomToken(): number {
  const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 12) * 2 ** 32 + low;
}
