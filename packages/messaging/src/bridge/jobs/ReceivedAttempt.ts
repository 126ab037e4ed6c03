import { aString, check, invalid, toError } from "@millrace/internal";
import { coded, isRetryAfter, isUnrecoverable } from "../../base/errors.js";
import { storableForm, storedPayloads } from "../../base/Payloads.js";
import type { Attempt } from "../../queue/worker/Runner.js";
import type { ChannelContext } from "../Channel.js";
import type { ReportRow, RunOrder } from "../wire/Frame.js";
import { rowText } from "../wire/RowBuffer.js";
import { writeValue } from "../wire/wireValue.js";

/** Up to this many progress calls in a burst are all sent. Beyond it, one every so often is. */
const PROGRESS_BURST = 100;
const PROGRESS_GAP_MS = 10;
/** More than any owner keeps of one line. */
const LONGEST_LOG_LINE = 128 * 1024;

/** What an attempt needs from the receiver that holds it. */
export interface AttemptReporter {
  readonly context: ChannelContext;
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
  readonly id: string | undefined;
  hasEnded = false;
  #unsentProgress: number | undefined = undefined;
  onAbort: ((reason: Error) => void) | undefined = undefined;
  onRelease: (() => void) | undefined = undefined;
  readonly #reporter: AttemptReporter;
  #progress = 0;
  /** When its allowance of progress reports will be whole again. */
  #refilledAt = 0;

  constructor(reporter: AttemptReporter, order: RunOrder) {
    this.attemptId = order[1];
    this.data = order[2];
    this.seq = order[3];
    this.attempts = order[4];
    this.group = order[5] ?? undefined;
    this.id = order[6];
    this.#reporter = reporter;
  }

  begin(): boolean {
    return !this.hasEnded;
  }

  report(progress: number): void {
    if (typeof progress !== "number") {
      throw invalid(this.#reporter.context.caller, "progress", progress, "a number from 0 to 1");
    }
    if (this.hasEnded) return;
    if (!Number.isNaN(progress)) this.#progress = Math.min(Math.max(progress, 0), 1);
    this.#unsentProgress = this.#progress;
    const now = performance.now();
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

  log(text: string): void {
    const { caller, hasExtensions } = this.#reporter.context;
    check(caller, "what job.log is given", text, aString);
    // An owner that does not know the row keeps no logs either.
    if (this.hasEnded || !hasExtensions) return;
    this.#reporter.report(rowText(["log", this.attemptId, text.slice(0, LONGEST_LOG_LINE)]));
  }

  complete(result: unknown): void {
    if (this.hasEnded) return;
    let row: string;
    try {
      row = rowText(["completed", this.attemptId, writeResult(result)]);
    } catch (cause) {
      this.dropResult(cause);
      return;
    }
    this.#end(row);
  }

  dropResult(cause: unknown): void {
    if (this.hasEnded) return;
    const { caller, hasExtensions, report } = this.#reporter.context;
    const why = `its result cannot be sent to its owner: ${toError(cause).message}`;
    if (hasExtensions) {
      const encoded = storedPayloads(caller).packError(new Error(why)) as string;
      this.#end(rowText(["dropped", this.attemptId, encoded]));
    } else {
      this.#end(rowText(["completed", this.attemptId, writeValue(undefined)]));
      const message = `${caller}: job ${this.seq} completed, but ${why}`;
      report(Object.assign(coded("MILLRACE_RESULT_DROPPED", message), { cause }));
    }
  }

  fail(thrown: unknown): void {
    const error = toError(thrown);
    const { attemptId } = this;
    const { packError } = storedPayloads(this.#reporter.context.caller);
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

/** Most results can be sent as they are, and need not be encoded twice to learn that. */
function writeResult(result: unknown): string {
  try {
    return writeValue(result);
  } catch {
    return writeValue(storableForm(result));
  }
}
