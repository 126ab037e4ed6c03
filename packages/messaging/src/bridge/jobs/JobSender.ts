import { type CancelTimer, startInterval, toError } from "@millrace/internal";
import { coded, markUnrecoverable, RetryAfter, UnrecoverableError } from "../../base/errors.js";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import type { Attempt, Runner } from "../../queue/worker/Runner.js";
import type { ChannelContext } from "../Channel.js";
import { ProtocolError, type ReportRow, type RunOrder } from "../wire/Frame.js";
import { MAX_SLOTS } from "../wire/limits.js";
import { rowText } from "../wire/RowBuffer.js";
import { writeValue } from "../wire/wireValue.js";
import { FrameBatcher } from "./FrameBatcher.js";
import type { LinkLossPolicy } from "./LinkLossPolicy.js";

/** A peer that has jobs is probed this often within a lease, and must answer one of the probes. */
const PROBES = 3;
/** A job that would fail if it stalled stays with a silent peer for this many leases, while the link lasts. */
const LAST_CHANCE_LEASES = 30;

/**
 * A peer's slots, as one more runner of the queue that owns the jobs. Leases, retries, timeouts and
 * events all stay with that queue's worker. A report counts only while its attempt is out, so a job
 * that has been taken back cannot be completed by the peer as well.
 */
export class JobSender implements Runner {
  readonly #runtime: QueueRuntime;
  readonly #context: ChannelContext;
  readonly #linkLoss: LinkLossPolicy;
  readonly #orders: FrameBatcher;
  readonly #out = new Map<number, Attempt>();
  #accepted: Attempt[] = [];
  #slots = 0;
  #lastAttemptId = 0;
  #unansweredProbes = 0;
  #stopProbing: CancelTimer | undefined;
  #detach: (() => void) | undefined;
  #hasEnded = false;

  constructor(runtime: QueueRuntime, context: ChannelContext, linkLoss: LinkLossPolicy) {
    this.#linkLoss = linkLoss;
    this.#runtime = runtime;
    this.#context = context;
    this.#orders = new FrameBatcher(context, "orders");
  }

  get free(): number {
    return this.#unansweredProbes > PROBES ? 0 : this.#slots;
  }

  heard(): void {
    if (this.#unansweredProbes > PROBES) this.#runtime.worker.wake();
    this.#unansweredProbes = 0;
  }

  grant(slots: number): void {
    if (slots === 0 || this.#hasEnded || this.#runtime.phase !== "open") return;
    this.#slots += slots;
    if (this.#slots > MAX_SLOTS) throw new ProtocolError(`asked for over ${MAX_SLOTS} jobs`);
    this.#detach ??= this.#runtime.attach(this);
    this.#runtime.worker.wake();
  }

  accept(attempt: Attempt): void {
    this.#slots--;
    this.#accepted.push(attempt);
  }

  start(): void {
    for (const attempt of this.#accepted.splice(0)) {
      if (!this.#send(attempt)) this.#slots++;
    }
    this.#orders.flush();
    if (this.#out.size === 0) return;
    const everyMs = this.#runtime.worker.settings.leaseMs / PROBES;
    this.#stopProbing ??= startInterval(everyMs, () => this.#probe(), { keepAlive: false });
  }

  take(reports: readonly ReportRow[], moreSlots: number): void {
    this.grant(moreSlots);
    for (const report of reports) {
      const attempt = this.#out.get(report[1]);
      if (!attempt) continue;
      if (report[0] === "progress") attempt.report(report[2]);
      else if (report[0] === "log") attempt.log(report[2]);
      else {
        this.#out.delete(report[1]);
        if (report[0] === "completed") attempt.complete(report[2]);
        else if (report[0] === "dropped") attempt.dropResult(report[2]);
        else if (report[0] === "returned") attempt.handBack();
        else if (report[0] === "retryAfter") attempt.fail(new RetryAfter(report[2]));
        else if (report[0] === "failed") attempt.fail(report[2]);
        else attempt.fail(markUnrecoverable(report[2] as Error));
      }
    }
  }

  /** Gives the jobs that were still out. */
  end(): Attempt[] {
    this.#hasEnded = true;
    this.#detach?.();
    this.#detach = undefined;
    for (const attempt of this.#accepted.splice(0)) attempt.handBack();
    this.#orders.flush();
    this.#cancelProbes();
    const out = [...this.#out.values()];
    this.#out.clear();
    return out;
  }

  /** Says whether the job has gone out. */
  #send(attempt: Attempt): boolean {
    // A listener of this job or of an earlier one may have ended the session.
    if (!this.#detach || !attempt.begin() || !this.#detach) {
      attempt.handBack();
      return false;
    }
    const { seq, data, attempts, group, id } = attempt;
    const attemptId = ++this.#lastAttemptId;
    let order: string;
    try {
      const row: RunOrder<string> = [
        "run",
        attemptId,
        writeValue(data),
        seq,
        attempts,
        group ?? null,
      ];
      if (id !== undefined && this.#context.hasExtensions) row.push(id);
      order = rowText(row);
    } catch (cause) {
      const message = `${this.#context.caller}: job ${seq} cannot be sent to a worker: ${toError(cause).message}`;
      attempt.fail(new UnrecoverableError(message, { cause }));
      return false;
    }
    attempt.onAbort = (reason) => this.#abort(attemptId, reason);
    this.#out.set(attemptId, attempt);
    this.#orders.add(order);
    return true;
  }

  #abort(attemptId: number, reason: Error): void {
    if (this.#out.delete(attemptId))
      this.#orders.add(rowText(["abort", attemptId, writeValue(reason)]));
  }

  #probe(): void {
    const { name, send } = this.#context;
    if (this.#out.size === 0) this.#cancelProbes();
    else if (++this.#unansweredProbes <= PROBES) send(["probe", name]);
    else this.#takeBack(this.#unansweredProbes > PROBES * LAST_CHANCE_LEASES);
  }

  #takeBack(includesLastChances: boolean): void {
    const { caller, peer } = this.#context;
    const message = `${caller}: the worker did not answer within leaseMs, so its job has passed to another`;
    const reason = coded("MILLRACE_LEASE_LOST", message, "AbortError");
    for (const [attemptId, attempt] of this.#out) {
      if (!includesLastChances && this.#linkLoss.isLastChance(attempt)) continue;
      this.#abort(attemptId, reason);
      this.#linkLoss.lost(peer, [attempt]);
    }
  }

  #cancelProbes(): void {
    this.#stopProbing?.();
    this.#stopProbing = undefined;
  }
}
