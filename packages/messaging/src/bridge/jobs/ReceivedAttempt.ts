import { invalid, toError } from "@millrace/internal";
import { isRetryAfter, isUnrecoverable, UnrecoverableError } from "../../base/errors.js";
import { storedPayloads } from "../../base/Payloads.js";
import type { Attempt } from "../../queue/worker/Runner.js";
import type { OrderRow, ReportRow } from "../wire/Frame.js";
import { rowText } from "../wire/RowBuffer.js";
import { writeValue } from "../wire/wireValue.js";

/** Up to this many progress calls in a burst are all sent. Beyond it, one every so often is. */
const PROGRESS_BURST = 100;
const PROGRESS_GAP_MS = 10;

/** What an attempt needs from the receiver that holds it. */
export interface AttemptReporter {
  readonly caller: string;
  report(row: string): void;
  /** Calls `sendProgress` before long. */
  reportLater(): void;
  ended(attempt: ReceivedAttempt, row: string | undefined): void;
}

/** An attempt at a peer's job. Every way of ending it is a report to the owner, who decides the rest. */
export class ReceivedAttempt implements Attempt {
  readonly attemptId: number;
  readonly seq: number;
  readonly data: unknown;
  readonly attempts: number;
  readonly group: string | undefined;
  readonly id = undefined;
  hasEnded = false;
  #unsentProgress: number | undefined = undefined;
  onAbort: ((reason: Error) => void) | undefined = undefined;
  onRelease: (() => void) | undefined = undefined;
  readonly #reporter: AttemptReporter;
  #progress = 0;
  /** When its allowance of progress reports will be whole again. */
  #refilledAt = 0;

  constructor(reporter: AttemptReporter, order: Extract<OrderRow, { 0: "run" }>) {
    this.attemptId = order[1];
    this.data = order[2];
    this.seq = order[3];
    this.attempts = order[4];
    this.group = order[5] ?? undefined;
    this.#reporter = reporter;
  }

  begin(): boolean {
    return !this.hasEnded;
  }

  report(progress: number): void {
    if (typeof progress !== "number") {
      throw invalid(this.#reporter.caller, "progress", progress, "a number from 0 to 1");
    }
    if (this.hasEnded) return;
    if (!Number.isNaN(progress)) this.#progress = Math.min(Math.max(progress, 0), 1);
    this.#unsentProgress = this.#progress;
    const now = Date.now();
    if (this.#refilledAt - now >= PROGRESS_BURST * PROGRESS_GAP_MS) this.#reporter.reportLater();
    else {
      this.#refilledAt = Math.max(this.#refilledAt, now) + PROGRESS_GAP_MS;
      this.sendProgress();
    }
  }

  sendProgress(): void {
    if (this.#unsentProgress === undefined || this.hasEnded) return;
    this.#reporter.report(rowText(["progress", this.attemptId, this.#unsentProgress]));
    this.#unsentProgress = undefined;
  }

  complete(result: unknown): void {
    if (this.hasEnded) return;
    let row: string;
    try {
      row = rowText(["completed", this.attemptId, writeValue(result)]);
    } catch (cause) {
      const message = `${this.#reporter.caller}: the job's result cannot be sent to its owner: ${toError(cause).message}`;
      this.fail(new UnrecoverableError(message, { cause }));
      return;
    }
    this.#end(row);
  }

  log(): void {}

  dropResult(): void {
    this.complete(undefined);
  }

  fail(thrown: unknown): void {
    const error = toError(thrown);
    const { attemptId } = this;
    const { packError } = storedPayloads(this.#reporter.caller);
    const row: ReportRow<string> = isRetryAfter(error)
      ? ["retryAfter", attemptId, error.ms]
      : [
          isUnrecoverable(error) ? "unrecoverable" : "failed",
          attemptId,
          packError(error) as string,
        ];
    this.#end(rowText(row));
  }

  handBack(): void {
    this.#end(rowText(["returned", this.attemptId]));
  }

  stall(): void {
    this.handBack();
  }

  /** Ends it with no report: the owner has taken the job back, or will. */
  abort(reason: Error): void {
    if (this.hasEnded) return;
    this.#end(undefined);
    this.onAbort?.(reason);
  }

  #end(row: string | undefined): void {
    if (this.hasEnded) return;
    if (row) this.sendProgress();
    this.hasEnded = true;
    this.onRelease?.();
    this.#reporter.ended(this, row);
  }
}
