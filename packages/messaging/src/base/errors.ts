import { aDuration, check } from "@millrace/internal";

// Known by these marks, not by class, since the ESM and CJS copies of this package can meet.
const UNRECOVERABLE = /* @__PURE__ */ Symbol.for("millrace.unrecoverable");
const RETRY_AFTER = /* @__PURE__ */ Symbol.for("millrace.retryAfter");

/** Thrown by a processor, it fails the job at once, whatever retries are left. */
export class UnrecoverableError extends Error {
  override readonly name = "UnrecoverableError";

  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    Object.defineProperty(this, UNRECOVERABLE, { value: true });
  }
}

/** Thrown by a processor, it runs the job again in `ms` milliseconds without spending an attempt. */
export class RetryAfter extends Error {
  override readonly name = "RetryAfter";
  readonly ms: number;

  constructor(ms: number, options?: ErrorOptions) {
    check("RetryAfter", "ms", ms, aDuration);
    super(`Retry after ${ms} ms`, options);
    this.ms = ms;
    Object.defineProperty(this, RETRY_AFTER, { value: true });
  }
}

/** For an error that has lost its mark on the way from another process. */
export function markUnrecoverable(error: Error): Error {
  return Object.defineProperty(error, UNRECOVERABLE, { value: true });
}

export function isUnrecoverable(error: Error): boolean {
  return UNRECOVERABLE in error;
}

export function isRetryAfter(error: Error): error is RetryAfter {
  return RETRY_AFTER in error;
}

/** An error of ours that programs can tell by its `code`. */
export function coded(code: string, message: string, name = "Error"): Error {
  const error = Object.assign(new Error(message), { code });
  return Object.defineProperty(error, "name", { value: name, configurable: true, writable: true });
}

/** Whether PostgreSQL has refused a value, which it will do however often that is sent. */
export function isRefusedValue(error: unknown): boolean {
  return /^(22|54)...$/.test(String((error as { code?: unknown } | undefined)?.code));
}
