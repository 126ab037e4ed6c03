import { type CancelTimer, startInterval, toError } from "@millrace/internal";
import { encode } from "@millrace/utils/codec";
import type { Engine } from "../../queue/Engine.js";
import { coded, markUnrecoverable, RetryAfter, UnrecoverableError } from "../../worker/errors.js";
import type { Attempt, Runner } from "../../worker/Runner.js";
import type { Line } from "../Channel.js";
import { ProtocolError, type ReportRow } from "../wire/Frame.js";
import { MAX_SLOTS } from "../wire/limits.js";
import { rowText } from "../wire/Rows.js";
import { Mailbag } from "./Mailbag.js";

/** A peer that has jobs is probed this often within a lease, and must answer one of the probes. */
const PROBES = 3;

/**
 * A peer's slots, as one more runner of the queue that owns the jobs. Leases, retries, timeouts and
 * events all stay with that queue's worker. A report counts only while its ticket is out, so a job
 * that has been taken back cannot be completed by the peer as well.
 */
export class Lender implements Runner {
  readonly #engine: Engine;
  readonly #line: Line;
  readonly #orders: Mailbag;
  readonly #out = new Map<number, Attempt>();
  #accepted: Attempt[] = [];
  #slots = 0;
  #lastTicket = 0;
  #unansweredProbes = 0;
  #stopProbing: CancelTimer | undefined;
  #detach: (() => void) | undefined;

  constructor(engine: Engine, line: Line) {
    this.#engine = engine;
    this.#line = line;
    this.#orders = new Mailbag(line, "orders");
  }

  get free(): number {
    return this.#unansweredProbes > PROBES ? 0 : this.#slots;
  }

  heard(): void {
    if (this.#unansweredProbes > PROBES) this.#engine.worker.wake();
    this.#unansweredProbes = 0;
  }

  grant(slots: number): void {
    if (slots === 0 || this.#engine.phase !== "open") return;
    this.#slots += slots;
    if (this.#slots > MAX_SLOTS) throw new ProtocolError(`asked for over ${MAX_SLOTS} jobs`);
    this.#detach ??= this.#engine.attach(this);
    this.#engine.worker.wake();
  }

  accept(attempt: Attempt): void {
    this.#slots--;
    this.#accepted.push(attempt);
  }

  start(): void {
    for (const attempt of this.#accepted.splice(0)) {
      // A listener of an earlier job may have ended the session.
      if (!this.#detach) attempt.handBack();
      else if (!this.#lend(attempt)) this.#slots++;
    }
    this.#orders.flush();
    if (this.#out.size === 0) return;
    const everyMs = this.#engine.worker.settings.leaseMs / PROBES;
    this.#stopProbing ??= startInterval(everyMs, () => this.#probe(), { keepAlive: false });
  }

  take(reports: readonly ReportRow[]): void {
    for (const report of reports) {
      const attempt = this.#out.get(report[1]);
      if (!attempt) continue;
      if (report[0] === "progress") {
        attempt.report(report[2]);
        continue;
      }
      this.#out.delete(report[1]);
      if (report[0] === "completed") attempt.complete(report[2]);
      else if (report[0] === "returned") attempt.handBack();
      else if (report[0] === "retryAfter") attempt.fail(new RetryAfter(report[2]));
      else if (report[0] === "failed") attempt.fail(report[2]);
      else attempt.fail(markUnrecoverable(report[2] as Error));
    }
  }

  end(isOrderly: boolean): void {
    this.#detach?.();
    this.#detach = undefined;
    for (const attempt of this.#accepted.splice(0)) attempt.handBack();
    this.#takeBack(isOrderly);
    this.#orders.flush();
  }

  /** Says whether the job has gone out. */
  #lend(attempt: Attempt): boolean {
    if (!attempt.begin()) return false;
    const { seq, data, attempts, group } = attempt;
    const ticket = ++this.#lastTicket;
    let order: string;
    try {
      order = rowText(["run", ticket, encode(data), seq, attempts, group ?? null]);
    } catch (cause) {
      const message = `${this.#line.caller}: job ${seq} cannot be sent to a worker: ${toError(cause).message}`;
      attempt.fail(new UnrecoverableError(message, { cause }));
      return false;
    }
    attempt.onAbort = (reason) => this.#abort(ticket, reason);
    this.#out.set(ticket, attempt);
    if (this.#detach) this.#orders.add(order);
    else this.#takeBack(true);
    return true;
  }

  #abort(ticket: number, reason: Error): void {
    if (this.#out.delete(ticket)) this.#orders.add(rowText(["abort", ticket, encode(reason)]));
  }

  #probe(): void {
    const { caller, name, send } = this.#line;
    if (this.#out.size === 0) this.#rest();
    else if (++this.#unansweredProbes <= PROBES) send(["probe", name]);
    else {
      const message = `${caller}: the worker did not answer within leaseMs, so its job has passed to another`;
      const reason = encode(coded("MILLRACE_LEASE_LOST", message, "AbortError"));
      const tickets = [...this.#out.keys()];
      this.#takeBack(false);
      for (const ticket of tickets) this.#orders.add(rowText(["abort", ticket, reason]));
    }
  }

  /** A worker that vanished may have been killed by one of its jobs, so they count a stall. */
  #takeBack(isOrderly: boolean): void {
    const attempts = [...this.#out.values()];
    this.#out.clear();
    this.#rest();
    attempts.forEach((attempt, i) => {
      if (isOrderly) attempt.handBack();
      else attempt.stall(i / attempts.length);
    });
  }

  #rest(): void {
    this.#stopProbing?.();
    this.#stopProbing = undefined;
  }
}
