import { aString, check, invalid, toError } from "@millrace/internal";
import { coded, isRetryAfter, isUnrecoverable } from "../../base/errors.js";
import { type Payload, storableForm, toAscii } from "../../base/Payloads.js";
import { retryDelay } from "../../base/retryDelay.js";
import { JobLog, readHistory, withAttempt } from "../history.js";
import {
  BORROWS_PLACE,
  COMPLETED,
  FAILED,
  KEEPS_PLACE,
  RETRYING,
  STARTED,
  SUSPECT,
  WAITING,
} from "../store/JobState.js";
import type { LeasedJob, Outcome, StoredJob } from "../store/records.js";
import type { Attempt } from "./Runner.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** What a lease needs from the worker that holds it. */
export interface LeaseHolder {
  readonly settings: WorkerSettings;
  readonly key: number;
  readonly id: string;
  /** The store's clock, less this machine's. */
  readonly clockOffset: number;
  /** Whether the database's encoding has refused some text, so that all is stored as ASCII. */
  readonly escapesText: boolean;
  begun(lease: Lease): void;
  reported(lease: Lease): void;
  logged(lease: Lease): void;
  /** The lease has its outcome, to be stored. */
  ended(lease: Lease): void;
  onError(error: unknown): void;
}

/** A job's own settings, over the queue's. As JSON, this is a stored format. */
export interface JobOptions {
  readonly maxRetries?: number | undefined;
  readonly timeout?: number | undefined;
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
  readonly token: number;
  readonly group: string | undefined;
  readonly id: string | undefined;
  readonly dedupeKey: string | undefined;
  readonly priority: number;
  readonly addedAt: number;
  /** Its data as stored, which `data` no longer is if the processor has changed that. */
  readonly payload: Payload;
  readonly timeout: number;
  data: unknown = undefined;
  attempts: number;
  stalls: number;
  flags: number;
  progress = 0;
  hasEnded = false;
  hasBegun = false;
  /** By this machine's clock: when it was claimed, and then when it began. */
  beganAt: number;
  /** When it last showed life; Infinity once its silence has been told. */
  heardAt = 0;
  onAbort: ((reason: Error) => void) | undefined = undefined;
  onRelease: (() => void) | undefined = undefined;

  state: Outcome["state"] = WAITING;
  delay = 0;
  result: Payload = undefined;
  error: Payload = undefined;
  history: string | undefined;
  worker: string | undefined;
  startedAt: number | undefined = undefined;
  duration: number | undefined = undefined;
  letterHolder: number | undefined = undefined;
  /** `result` and `error` before they were packed. */
  value: unknown = undefined;
  cause: Error | undefined = undefined;
  /** Why it is to run again, if not because it was handed back. */
  returnedAs: "retrying" | "stalled" | undefined = undefined;
  /** Whether its outcome has been sent in a call that failed, and so may be stored already. */
  maySettleTwice = false;
  /** Undefined until it logs a line. */
  jobLog: JobLog | undefined = undefined;

  readonly #holder: LeaseHolder;
  readonly #maxRetries: number;
  readonly #earlierLogs: string | undefined;
  readonly #earlierError: Payload;

  constructor(holder: LeaseHolder, job: LeasedJob, token: number, now: number) {
    const { settings } = holder;
    const own: JobOptions | undefined =
      job.options === undefined ? undefined : JSON.parse(job.options);
    this.seq = job.seq;
    this.token = token;
    this.group = job.group;
    this.id = job.id;
    this.dedupeKey = job.dedupeKey;
    this.priority = job.priority;
    this.addedAt = job.addedAt;
    this.payload = job.data;
    this.timeout = own?.timeout ?? settings.timeout;
    this.attempts = job.attempts;
    this.stalls = job.stalls;
    this.flags = job.flags;
    this.beganAt = now;
    this.history = job.history;
    this.worker = holder.id;
    this.#holder = holder;
    this.#maxRetries = own?.maxRetries ?? settings.retry.maxRetries;
    this.#earlierLogs = job.logs;
    this.#earlierError = job.error;
  }

  get changedLogs(): string | undefined {
    const text = this.jobLog?.text;
    return text !== undefined && this.#holder.escapesText ? toAscii(text) : text;
  }

  /** Whether one more stall would fail it. */
  get isLastChance(): boolean {
    return this.stalls > 0 && this.stalls + 1 >= this.#holder.settings.maxStalls;
  }

  /** Its data as it was added. */
  get storedData(): unknown {
    return this.hasBegun ? this.#holder.settings.payloads.unpack(this.payload) : this.data;
  }

  begin(): boolean {
    if (this.hasEnded) return false;
    this.hasBegun = true;
    this.beganAt = this.heardAt = Date.now();
    this.startedAt = this.beganAt + this.#holder.clockOffset;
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

  log(text: string): void {
    check(this.#holder.settings.caller, "what job.log is given", text, aString);
    if (this.hasEnded) return;
    this.jobLog ??= new JobLog(this.#earlierLogs);
    this.jobLog.add({ at: Date.now() + this.#holder.clockOffset, attempt: this.attempts, text });
    this.#holder.logged(this);
  }

  complete(result: unknown): void {
    if (this.hasEnded) return;
    const { payloads } = this.#holder.settings;
    try {
      this.result = payloads.packResult(result);
      this.value = result;
    } catch (cause) {
      try {
        const form = storableForm(result);
        this.result = payloads.packResult(form);
        this.value = form;
      } catch {
        this.forgetResult(cause);
      }
    }
    this.progress = 1;
    this.#end(COMPLETED);
  }

  dropResult(cause: unknown): void {
    if (this.hasEnded) return;
    this.forgetResult(cause);
    this.progress = 1;
    this.#end(COMPLETED);
  }

  /** The work is done, so the job completes all the same. Its error says what became of the result. */
  forgetResult(cause: unknown): void {
    const { caller } = this.#holder.settings;
    const reason = toError(cause).message.replace(`${caller}: `, "");
    const message = `${caller}: job ${this.seq} completed, but its result was dropped: ${reason}`;
    const error = Object.assign(coded("MILLRACE_RESULT_DROPPED", message), { seq: this.seq });
    this.result = this.value = undefined;
    this.#blame(Object.defineProperty(error, "cause", { value: cause, configurable: true }));
    this.#holder.onError(error);
  }

  fail(thrown: unknown): void {
    if (this.hasEnded) return;
    const error = toError(thrown);
    this.#record(error);
    if (isRetryAfter(error)) {
      this.attempts--;
      this.#waitAgain(error.ms, "retrying");
      return;
    }
    const delay = isUnrecoverable(error) ? null : this.#retryDelay(error);
    this.#blame(error);
    if (delay === null) this.#end(FAILED);
    else this.#waitAgain(delay, "retrying");
  }

  failForGood(error: Error): void {
    this.#record(error);
    this.#blame(error);
    this.#end(FAILED);
  }

  handBack(): void {
    if (this.hasEnded) return;
    const last = readHistory(this.history).at(-1);
    this.attempts--;
    this.worker = last?.worker;
    this.startedAt = last?.startedAt;
    this.duration = last?.duration;
    this.error = this.#earlierError;
    if (this.flags & BORROWS_PLACE && !this.hasBegun) this.flags &= ~KEEPS_PLACE;
    this.#waitAgain(0, undefined);
  }

  /** Settles the job of a worker that has died. One that it never started is not charged. */
  takeOver({ worker, startedAt }: StoredJob): void {
    this.flags |= SUSPECT;
    if (!(this.flags & STARTED)) {
      this.handBack();
      return;
    }
    this.worker = worker;
    this.startedAt = startedAt;
    this.stall();
  }

  stall(isCounted = true): void {
    if (this.hasEnded) return;
    const { caller, maxStalls } = this.#holder.settings;
    this.returnedAs = "stalled";
    if (isCounted && ++this.stalls >= maxStalls) {
      const times = this.stalls === 1 ? "once" : `${this.stalls} times`;
      const message = `${caller}: job ${this.seq} stalled ${times} (maxStalls is ${maxStalls}): its worker died or froze`;
      this.failForGood(coded("MILLRACE_STALLED", message));
      return;
    }
    const message = `${caller}: job ${this.seq} stalled: its worker died, froze or was cut off`;
    this.#record(Object.assign(coded("MILLRACE_STALLED", message), { stack: undefined }));
    if (!isCounted) this.attempts--;
    this.error = this.#earlierError;
    this.#waitAgain(0, "stalled");
  }

  /** Tells the runner, once. */
  freeSlot(): void {
    const { onRelease } = this;
    this.onRelease = this.onAbort = undefined;
    onRelease?.();
  }

  #retryDelay(error: Error): number | null {
    const { caller, retry } = this.#holder.settings;
    const policy = { backoff: retry.backoff, maxRetries: this.#maxRetries };
    try {
      return retryDelay(caller, policy, this.attempts - this.stalls, error);
    } catch (backoffError) {
      this.#holder.onError(backoffError);
      return null;
    }
  }

  #measure(): void {
    if (this.hasBegun) this.duration = Math.max(Date.now() - this.beganAt, 0);
  }

  /** An attempt that completes its job is not recorded, since the job's own fields tell of it. */
  #record(error: Error): void {
    this.#measure();
    const { attempts: attempt, startedAt, duration, worker } = this;
    this.history = withAttempt(this.history, { attempt, startedAt, duration, worker, error });
  }

  #blame(error: Error): void {
    this.cause = error;
    this.error = this.#holder.settings.payloads.packError(error);
  }

  #waitAgain(delay: number, returnedAs: Lease["returnedAs"]): void {
    this.delay = delay;
    this.progress = 0;
    this.returnedAs = returnedAs;
    this.#end(delay > 0 ? RETRYING : WAITING);
  }

  #end(state: Outcome["state"]): void {
    this.hasEnded = true;
    this.state = state;
    if (state === COMPLETED) this.#measure();
    if (state === FAILED && this.#holder.settings.hasDeadLetters)
      this.letterHolder = this.#holder.key;
    // One that was only near a crash is cleared by an attempt that ends in the ordinary way.
    const isSuspect = this.stalls > 0 || (this.flags & SUSPECT && !this.hasBegun);
    this.flags = (this.flags & ~(STARTED | SUSPECT | BORROWS_PLACE)) | (isSuspect ? SUSPECT : 0);
    this.#holder.ended(this);
  }
}
