import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import { andThen, type MaybePromise, tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import { randomKey } from "../../base/randomId.js";
import { ACTIVE, STARTED } from "../store/JobState.js";
import { type JobStore, REAP_LIMIT, type ReapedJob } from "../store/JobStore.js";
import type { WorkerRecord } from "../store/records.js";
import { explainLoss } from "./explainLoss.js";
import { type Heartbeat, type HeartbeatMember, heartbeatOf, type Lapse } from "./Heartbeat.js";
import type { Lease } from "./Lease.js";
import type { LeaseMap } from "./LeaseMap.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** How soon progress and logs are stored for other processes to see. Long logs wait longer. */
const UPDATE_MS = 200;
const LOG_LENGTH_PER_MS = 256;

/** What `HeldLeases` needs from its worker. */
export interface LeaseOwner {
  readonly settings: WorkerSettings;
  readonly held: LeaseMap;
  /** False once the worker is closing, and should take on nothing more. */
  readonly isOpen: boolean;
  readonly capacity: number;
  /** The token of the claim that is under way. */
  readonly claiming: number | undefined;
  /** Something is stored that the worker may be waiting for. */
  proceed(): void;
  revoke(lease: Lease, reason: Error): void;
  reaped(jobs: readonly ReapedJob[], token: number): void;
  ticked(): void;
  onError(error: unknown): void;
}

/**
 * Keeps a worker's record in the store and its leases up to date there, notices the leases that it
 * has lost, and takes over those of dead workers.
 */
export class HeldLeases implements HeartbeatMember {
  readonly key = randomKey();
  readonly id: string;
  readonly store: JobStore;
  /** False from when no other worker held a job until there is news, so an idle tick reads nothing. */
  othersMayHoldJobs = true;
  readonly #worker: LeaseOwner;
  readonly #heartbeat: Heartbeat | undefined;

  #token = randomKey();
  /** As it is stored. */
  #record: WorkerRecord | undefined;
  #saving: MaybePromise<void> | undefined;
  #hasLeft = false;
  #isClaimWaiting = false;
  /** Leases with progress, logs or a start that are not stored, and who waits for that. */
  readonly #changed = new Map<Lease, ((lease: Lease) => void) | undefined>();
  /** Leases whose outcomes were refused, until it is known why. */
  #refused: Lease[] = [];
  readonly #updateTimer = new DeadlineTimer(() => this.#updating.now(), { keepAlive: false });
  readonly #registering = this.#task(() => this.#save());
  readonly #updating = this.#task(() => this.#update());
  readonly #checking = this.#task(() => andThen(this.#findLost(), () => this.#reap()));

  constructor(store: JobStore, worker: LeaseOwner) {
    this.store = store;
    this.#worker = worker;
    this.#heartbeat = store.database && heartbeatOf(store.database, worker.settings);
    this.id = `${hostName()}:${processId()}:${this.key.toString(16).slice(-4)}`;
  }

  newToken(): number {
    return ++this.#token;
  }

  /** Whether others would take the worker for alive. If not, it sees to that and calls `proceed`. */
  readyToClaim(): boolean {
    const heartbeat = this.#heartbeat;
    const isReady = (): boolean =>
      this.#record !== undefined && (!heartbeat || (heartbeat.isFresh && !heartbeat.isStarting));
    if (isReady() || this.#isClaimWaiting) return isReady();
    this.#isClaimWaiting = true;
    if (!this.#record) this.#registering.now();
    else if (!heartbeat?.isFresh) heartbeat?.renew();
    return isReady();
  }

  /** Call it before starting jobs. */
  willStart(): void {
    this.#heartbeat?.ensureThread();
  }

  /** Stores its progress and logs before long. */
  changed(lease: Lease): void {
    if (this.#changed.has(lease)) return;
    this.#changed.set(lease, undefined);
    this.#updateTimer.within(Math.max(UPDATE_MS, (lease.jobLog?.length ?? 0) / LOG_LENGTH_PER_MS));
  }

  /** Stores that these are about to start, under a longer lease if they need one, and calls back. */
  storeStarts(leases: readonly Lease[], onStored: (lease: Lease) => void): void {
    this.willStart();
    for (const lease of leases) {
      lease.flags |= STARTED;
      this.#changed.set(lease, onStored);
    }
    this.#updating.now();
  }

  released(lease: Lease): void {
    if (this.#changed.delete(lease) && this.#changed.size === 0) this.#updateTimer.cancel();
  }

  refused(leases: readonly Lease[]): void {
    this.#refused.push(...leases.filter((lease) => lease.hasBegun && !lease.maySettleTwice));
    this.check();
  }

  /** The job has come to this worker anew, so it had been taken from it. */
  lose(lease: Lease): void {
    if (lease.hasEnded) return;
    this.#revoke(lease);
    if (lease.hasBegun) this.#reportLoss([lease]);
  }

  /** Looks for leases that are lost, and for jobs to take over. */
  check(): void {
    if (this.#record) this.#checking.now();
  }

  tick(): void {
    const { held } = this.#worker;
    for (const lease of held.values()) {
      if (!lease.hasBegun || lease.hasEnded || lease.flags & STARTED) continue;
      lease.flags |= STARTED;
      this.changed(lease);
    }
    if (this.#isOutdated) this.#registering.now();
    if (held.size > 0 || this.othersMayHoldJobs) this.check();
    this.#worker.ticked();
    this.#proceed();
  }

  lostRecord(): void {
    this.#record = undefined;
    this.#registering.now();
  }

  onError(error: unknown): void {
    this.#worker.onError(error);
  }

  /** Never fails: a record that stays ends with its lease. */
  leave(): MaybePromise<void> {
    this.#hasLeft = true;
    for (const task of [this.#registering, this.#updating, this.#checking]) task.stop();
    this.#updateTimer.cancel();
    this.#heartbeat?.leave(this);
    const ignore = (): void => {};
    const deleteRecord = (): MaybePromise<void> => this.store.deleteWorker(this.key);
    if (!this.#record && !this.#saving) return;
    if (!this.store.isAsync) return tryThen(deleteRecord, ignore, ignore);
    return Promise.resolve(this.#saving).then(deleteRecord).catch(ignore);
  }

  #task(work: () => MaybePromise<unknown>): RetryingTask {
    const task: RetryingTask = new RetryingTask(
      () => (this.store.inUserTransaction ? task.postpone(USER_TRANSACTION_RETRY_MS) : work()),
      (error) => this.onError(error),
    );
    return task;
  }

  #proceed(): void {
    if (!this.#isClaimWaiting) return;
    this.#isClaimWaiting = false;
    this.#worker.proceed();
  }

  /**
   * With no thread to renew it, a job that has stalled may have done so by blocking. It gets ten
   * times the lease for each stall, and all that `maxBlockMs` allows for its last chance.
   */
  get #leaseMs(): number {
    const { leaseMs, maxBlockMs } = this.#worker.settings;
    if (!this.#heartbeat || this.#heartbeat.hasThread) return leaseMs;
    let longest = leaseMs;
    for (const { stalls, isLastChance, flags } of this.#worker.held.values()) {
      if (stalls === 0 || !(flags & STARTED)) continue;
      longest = Math.max(
        longest,
        Math.min(isLastChance ? Infinity : leaseMs * 10 ** stalls, maxBlockMs),
      );
    }
    return Math.min(longest, Number.MAX_SAFE_INTEGER);
  }

  get #concurrency(): number | null {
    const { capacity } = this.#worker;
    return capacity === Infinity ? null : capacity;
  }

  get #isOutdated(): boolean {
    return (
      this.#record?.leaseMs !== this.#leaseMs || this.#record.concurrency !== this.#concurrency
    );
  }

  #save(): MaybePromise<void> {
    const record = {
      key: this.key,
      heartbeat: this.#heartbeat?.key ?? 0,
      leaseMs: this.#leaseMs,
      id: this.id,
      host: hostName(),
      pid: processId(),
      concurrency: this.#concurrency,
    };
    this.#saving = this.store.saveWorker(record);
    return andThen(this.#saving, () => {
      if (this.#hasLeft) return;
      const isNew = this.#record === undefined;
      this.#record = record;
      this.#heartbeat?.join(this);
      if (this.#changed.size > 0) this.#updating.now();
      if (!isNew) return;
      this.check();
      this.#worker.ticked();
      this.#proceed();
    });
  }

  #update(): MaybePromise<void> {
    // The record is saved first, and that calls for another update.
    if (this.#leaseMs > (this.#record?.leaseMs ?? 0)) return this.#registering.now();
    const changed = [...this.#changed].filter(([lease]) => !lease.hasEnded);
    this.#changed.clear();
    if (changed.length === 0) return;
    const conclude = (stored: readonly boolean[]): void => {
      for (const [i, [lease, onStored]] of changed.entries()) {
        if (stored[i]) onStored?.(lease);
        else if (!lease.hasEnded) {
          this.#changed.set(lease, onStored);
          this.#updateTimer.within(UPDATE_MS);
        }
      }
      if (stored.includes(false)) this.check();
    };
    const fail = (error: unknown): void => {
      conclude([]);
      this.onError(error);
    };
    const send = (): MaybePromise<boolean[]> =>
      this.store.updateLeases(changed.map(([lease]) => lease));
    return this.store.isAsync
      ? (send() as Promise<boolean[]>).then(conclude, fail)
      : tryThen(send, conclude, fail);
  }

  #findLost(): MaybePromise<void> {
    const { held, settings } = this.#worker;
    const running = [...held.values()].filter((lease) => !lease.hasEnded);
    const leases = [...running, ...this.#refused];
    if (leases.length === 0) return;
    return andThen(this.store.getProgress(leases.map(({ seq }) => seq)), (found) => {
      const refused = new Set(leases.slice(running.length));
      this.#refused = this.#refused.filter((lease) => !refused.has(lease));
      const bySeq = new Map(found.map((job) => [job.seq, job]));
      const taken: Lease[] = [];
      for (const lease of leases) {
        const job = bySeq.get(lease.seq);
        const isHeld = job?.state === ACTIVE && job.token === lease.token;
        if (isHeld || (lease.hasEnded && !refused.has(lease))) continue;
        // A job that is gone was removed, unless this worker was away for long enough to lose it.
        const wasAway = (this.#lapseDuring(lease)?.ms ?? 0) >= settings.leaseMs;
        if (lease.hasBegun && (job || wasAway)) taken.push(lease);
        this.#revoke(lease);
      }
      this.#reportLoss(taken);
    });
  }

  /** The last lapse in renewals, if that was after the lease began. */
  #lapseDuring({ beganAt }: Lease): Lapse | undefined {
    const lapse = this.#heartbeat?.presentLapse ?? this.#heartbeat?.lapse;
    return lapse && lapse.endedAt >= beganAt ? lapse : undefined;
  }

  #revoke(lease: Lease): void {
    const message = `${this.#worker.settings.caller}: job ${lease.seq} was removed, or its lease has passed to another worker`;
    this.#worker.revoke(lease, coded("MILLRACE_LEASE_LOST", message, "AbortError"));
  }

  #reportLoss(leases: readonly Lease[]): void {
    if (!leases[0]) return;
    const seqs = leases.map(({ seq }) => seq);
    this.onError(
      explainLoss(this.#worker.settings, seqs, this.#heartbeat, this.#lapseDuring(leases[0])),
    );
  }

  #reap(): MaybePromise<void> {
    const { held, claiming, isOpen } = this.#worker;
    this.othersMayHoldJobs = true;
    if (!isOpen || this.store.inUserTransaction) return;
    const { active } = this.store.counts();
    this.othersMayHoldJobs = active > 0;
    if (active <= held.size) return;
    const known = new Set(Array.from(held.values(), ({ token }) => token));
    const request = {
      workerKey: this.key,
      token: this.newToken(),
      knownTokens: claiming === undefined ? [...known] : [...known, claiming],
      takesOver: this.#heartbeat?.mayTakeOver ?? true,
    };
    return andThen(this.store.reap(request), (jobs) => {
      // What a worker that has left still holds is taken over in turn.
      if (!this.#hasLeft) this.#worker.reaped(jobs, request.token);
      if (jobs.length === REAP_LIMIT) this.#checking.request();
    });
  }
}

interface NodeProcess {
  readonly pid?: number;
  readonly env?: Record<string, string | undefined>;
  getBuiltinModule?(name: "os"): { hostname(): string };
}

// Reached without an import, so that the root entry still bundles for a browser.
const nodeProcess = (): NodeProcess | undefined =>
  (globalThis as { process?: NodeProcess }).process;

function hostName(): string {
  const { getBuiltinModule, env } = nodeProcess() ?? {};
  return (
    getBuiltinModule?.("os").hostname() ?? env?.HOSTNAME ?? globalThis.location?.hostname ?? ""
  );
}

function processId(): number {
  return nodeProcess()?.pid ?? 0;
}
