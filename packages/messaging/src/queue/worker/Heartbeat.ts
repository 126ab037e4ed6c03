import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { randomKey } from "../../base/randomId.js";
import type { JobStore, SharedDatabase, ThreadRenewal } from "../store/JobStore.js";
import type { WorkerSettings } from "./WorkerSettings.js";

const LONGEST_TICK_MS = 1000;
/** A thread may be slower to start than a shorter lease allows, so the first claim waits for it. */
const SAFE_LEASE_MS = 5000;
/** A worker that is always late must still take over dead workers' jobs in the end. */
const MOST_DEFERRALS = 3;

/** A worker whose record is stored. */
export interface HeartbeatMember {
  readonly key: number;
  readonly store: JobStore;
  /** Called about once a second, and after each renewal. */
  tick(): void;
  /** Its record is no longer there. */
  lostRecord(): void;
  onError(error: unknown): void;
}

/** The last time that renewals from the main thread stopped for long enough to cost a lease. */
export interface Lapse {
  readonly endedAt: number;
  readonly ms: number;
  /** How much of that the event loop stood still, and what kept a renewal from being stored. */
  readonly blockedMs: number;
  readonly failure: unknown;
}

type Terms = Pick<WorkerSettings, "leaseMs" | "maxBlockMs">;

const heartbeats = /* @__PURE__ */ new WeakMap<object, Map<string, Heartbeat>>();

/** The one that all workers with the same terms share on a connection. */
export function heartbeatOf(database: SharedDatabase, { leaseMs, maxBlockMs }: Terms): Heartbeat {
  const byTerms = heartbeats.get(database.identity) ?? new Map<string, Heartbeat>();
  const name = `${leaseMs} ${maxBlockMs}`;
  const heartbeat = byTerms.get(name) ?? new Heartbeat(database, { leaseMs, maxBlockMs });
  heartbeats.set(database.identity, byTerms.set(name, heartbeat));
  return heartbeat;
}

/**
 * Keeps workers' records, and so all their leases, alive with one statement. It runs that from the
 * main thread, and from a helper thread too, which neither a job nor a busy pool can hold up.
 */
export class Heartbeat {
  readonly key = randomKey();
  lapse: Lapse | undefined;
  /** Whether the adapter gave a helper thread when it was last asked. */
  gotThread = false;
  /** Whether claims must wait for the helper thread. */
  isStarting = false;
  /** Why the helper thread last failed to renew. */
  threadError: Error | undefined;
  readonly #database: SharedDatabase;
  readonly #terms: Terms;
  readonly #tickMs: number;
  readonly #members = new Set<HeartbeatMember>();
  // Leases alone are no reason for a process to stay alive.
  readonly #timer = new DeadlineTimer(() => this.#tick(), { keepAlive: false });
  #thread: ThreadRenewal | undefined;
  #hasAskedForThread = false;
  #isRenewing = false;
  #renewedAt = 0;
  #tickedAt = 0;
  /** Since the last renewal. */
  #blockedMs = 0;
  #failure: unknown;
  #takesOverAt = 0;
  #deferrals = 0;

  constructor(database: SharedDatabase, terms: Terms) {
    this.#database = database;
    this.#terms = terms;
    this.#tickMs = Math.min(terms.leaseMs / 3, LONGEST_TICK_MS);
  }

  /** Whether leases outlast a blocked event loop and a busy pool. */
  get hasThread(): boolean {
    return this.#thread?.isWorking === true;
  }

  /** Whether the last renewal is so recent that its members are surely taken for alive. */
  get isFresh(): boolean {
    return this.#age < Math.max(0.6 * this.#terms.leaseMs, 50);
  }

  /**
   * When renewals have stopped for a while, storage may have been away for everyone. The others
   * then get a lease's time to renew before their jobs are taken.
   */
  get mayTakeOver(): boolean {
    const left = this.#takesOverAt - Date.now();
    if (!this.isFresh || (left > 0 && left <= this.#terms.leaseMs)) return false;
    this.#deferrals = 0;
    return true;
  }

  /** Call it once the member's record is stored. */
  join(member: HeartbeatMember): void {
    if (this.#members.size === 0) this.#renewedAt = this.#tickedAt = Date.now();
    this.#members.add(member);
    this.#timer.within(this.#tickMs);
    if (this.#hasAskedForThread || this.#terms.leaseMs >= SAFE_LEASE_MS) return;
    this.ensureThread();
    const thread = this.#thread;
    this.isStarting = thread !== undefined;
    void thread?.started.then(() => {
      if (thread !== this.#thread) return;
      this.isStarting = false;
      this.renew();
    });
  }

  leave(member: HeartbeatMember): void {
    if (!this.#members.delete(member) || this.#members.size > 0) return;
    this.#timer.cancel();
    this.#thread?.stop();
    this.#thread = undefined;
    this.#hasAskedForThread = false;
  }

  /** Call it before starting a job. A process that runs none needs no thread. */
  ensureThread(): void {
    if (this.#hasAskedForThread || this.#members.size === 0) return;
    this.#hasAskedForThread = true;
    const { leaseMs, maxBlockMs } = this.#terms;
    const onError = (error: Error): void => {
      this.threadError = error;
    };
    const terms = { everyMs: leaseMs / 3, maxBlockMs, onError };
    this.#thread = this.#database.renewInThread(this.key, terms);
    this.gotThread = this.#thread !== undefined;
  }

  /** Renews now, unless that is under way. */
  renew(): void {
    const members = [...this.#members];
    if (this.#isRenewing || members.length === 0) return;
    if (members[0]?.store.inUserTransaction) {
      this.#timer.within(USER_TRANSACTION_RETRY_MS);
      return;
    }
    this.#noteBlocking();
    this.#isRenewing = true;
    tryThen(
      () => this.#database.renewWorkers(this.key),
      (keys) => {
        this.#isRenewing = false;
        this.#renewed();
        const present = new Set(keys);
        for (const member of members) {
          if (!this.#members.has(member)) continue;
          if (present.has(member.key)) member.tick();
          else member.lostRecord();
        }
      },
      (error) => {
        this.#isRenewing = false;
        this.#failure = error;
        this.#deferrals = 0;
        for (const member of members) if (this.#members.has(member)) member.onError(error);
      },
    );
  }

  /** The lapse that is going on, if one is. */
  get presentLapse(): Lapse | undefined {
    if (this.isFresh) return undefined;
    this.#noteBlocking();
    const [last, endedAt, ms] = [this.lapse, Date.now(), this.#age];
    // A slow renewal just after a longer lapse is not what has cost a lease.
    const followsLast = last && last.ms > ms && endedAt - ms - last.endedAt < this.#terms.leaseMs;
    return followsLast
      ? { ...last, endedAt }
      : { endedAt, ms, blockedMs: this.#blockedMs, failure: this.#failure };
  }

  get #age(): number {
    return Math.abs(Date.now() - this.#renewedAt);
  }

  #tick(): void {
    this.#timer.within(this.#tickMs);
    this.#noteBlocking();
    const isDue = this.#age >= this.#terms.leaseMs / 3 - this.#tickMs / 2;
    if (isDue) this.renew();
    else for (const member of [...this.#members]) member.tick();
  }

  #noteBlocking(): void {
    const now = Date.now();
    this.#blockedMs = Math.max(this.#blockedMs, now - this.#tickedAt - this.#tickMs);
    this.#tickedAt = now;
  }

  #renewed(): void {
    const lapse = this.presentLapse;
    this.#renewedAt = Date.now();
    this.#blockedMs = 0;
    this.#failure = undefined;
    if (!lapse) return;
    this.lapse = lapse;
    if (this.#deferrals++ < MOST_DEFERRALS) this.#takesOverAt = Date.now() + this.#terms.leaseMs;
  }
}
