import { invalid, toError } from "@millrace/internal";
import { coded, isRetryAfter, isUnrecoverable } from "../../base/errors.js";
import type { Payload } from "../../base/Payloads.js";
import { retryDelay } from "../../base/retryDelay.js";
import { COMPLETED, FAILED, RETRYING, WAITING } from "../store/JobState.js";
import type { LeasedJob, Outcome } from "../store/JobStore.js";
import type { Attempt } from "./Runner.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** What a lease needs from the worker that holds it. */
export interface LeaseHolder {
  readonly settings: WorkerSettings;
  begun(lease: Lease): void;
  reported(lease: Lease): void;
  /** The lease has its outcome, to be stored. */
  ended(lease: Lease): void;
  onError(error: unknown): void;
}

/**
 * A job that this process holds. It decides what each way of ending means, and then is the outcome
 * that goes to the store.
 *
 *   held ──begin──► running ──complete, fail──► ended ──stored or refused──► released
 *     └─────────────────┴──handBack, stall────► ▲
 */
export class Lease implements Attempt, Outcome {
  readonly seq: number;
  token: number;
  readonly group: string | undefined;
  readonly dedupeKey: string | undefined;
  data: unknown = undefined;
  attempts: number;
  stalls: number;
  progress = 0;
  hasEnded = false;
  hasBegun = false;
  startedAt = 0;
  /** When it last showed life; Infinity once its silence has been told. */
  heardAt = 0;
  onAbort: ((reason: Error) => void) | undefined = undefined;
  onRelease: (() => void) | undefined = undefined;

  state: Outcome["state"] = WAITING;
  delay = 0;
  result: Payload = undefined;
  error: Payload = undefined;
  duration: number | undefined = undefined;
  /** `result` and `error` as the processor gave them. */
  value: unknown = undefined;
  cause: Error | undefined = undefined;
  hasStalled = false;

  readonly #holder: LeaseHolder;

  constructor(holder: LeaseHolder, job: LeasedJob, token: number) {
    this.seq = job.seq;
    this.token = token;
    this.group = job.group;
    this.dedupeKey = job.dedupeKey;
    this.attempts = job.attempts;
    this.stalls = job.stalls;
    this.#holder = holder;
  }

  begin(): boolean {
    if (this.hasEnded) return false;
    this.hasBegun = true;
    this.startedAt = this.heardAt = Date.now();
    this.#holder.begun(this);
    return !this.hasEnded;
  }

  report(progress: number): void {
    if (typeof progress !== "number") {
      throw invalid(this.#holder.settings.caller, "progress", progress, "a number from 0 to 1");
    }
    if (this.hasEnded) return;
    // Shares such as bytes / size are NaN for an empty input, or a hair over 1. Neither is a fault.
    if (!Number.isNaN(progress)) this.progress = Math.min(Math.max(progress, 0), 1);
    this.heardAt = Date.now();
    this.#holder.reported(this);
  }

  complete(result: unknown): void {
    if (this.hasEnded) return;
    try {
      this.result = this.#holder.settings.payloads.packResult(result);
    } catch (error) {
      this.failForGood(toError(error));
      return;
    }
    this.value = result;
    this.progress = 1;
    this.#end(COMPLETED);
  }

  fail(thrown: unknown): void {
    if (this.hasEnded) return;
    const error = toError(thrown);
    if (isRetryAfter(error)) {
      this.attempts--;
      this.#waitAgain(error.ms);
      return;
    }
    const delay = isUnrecoverable(error) ? null : this.#retryDelay(error);
    if (delay === null) {
      this.failForGood(error);
      return;
    }
    this.#blame(error);
    this.#waitAgain(delay);
  }

  failForGood(error: Error): void {
    this.#blame(error);
    this.#end(FAILED);
  }

  handBack(): void {
    if (this.hasEnded) return;
    this.attempts--;
    this.#waitAgain(0);
  }

  /** `place`, from 0 to 1, is where the job stands among those that stalled together. */
  stall(place = 0): void {
    if (this.hasEnded) return;
    const { caller, maxStalls, leaseMs } = this.#holder.settings;
    this.hasStalled = true;
    if (++this.stalls >= maxStalls) {
      const times = this.stalls === 1 ? "once" : `${this.stalls} times`;
      const message = `${caller}: job ${this.seq} stalled ${times} (maxStalls is ${maxStalls}): its worker died or froze`;
      this.failForGood(coded("MILLRACE_STALLED", message));
      return;
    }
    // A job that kills its process stalls its neighbours too. They take their last chance apart.
    this.#waitAgain(this.stalls === maxStalls - 1 ? Math.round(place * leaseMs) : 0);
  }

  /** Tells the runner, once. */
  freeSlot(): void {
    const { onRelease } = this;
    // A Map's old tables keep its past entries alive for a while, and the signal is the costly part.
    this.onRelease = this.onAbort = undefined;
    onRelease?.();
  }

  #retryDelay(error: Error): number | null {
    const { caller, retry } = this.#holder.settings;
    try {
      return retryDelay(caller, retry, this.attempts - this.stalls, error);
    } catch (backoffError) {
      this.#holder.onError(backoffError);
      return null;
    }
  }

  #blame(error: Error): void {
    this.cause = error;
    this.error = this.#holder.settings.payloads.packError(error);
  }

  #waitAgain(delay: number): void {
    this.delay = delay;
    this.progress = 0;
    this.#end(delay > 0 ? RETRYING : WAITING);
  }

  #end(state: Outcome["state"]): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.state = state;
    if (this.hasBegun) this.duration = Math.max(Date.now() - this.startedAt, 0);
    this.#holder.ended(this);
  }
}
