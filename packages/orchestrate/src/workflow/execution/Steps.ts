import {
  aDuration,
  type CancelTimer,
  check,
  newAbortController,
  show,
  startTimer,
  toError,
} from "@millrace/internal";
import { timeoutError, whenSettled } from "../../base/async.js";
import type { AttemptPolicy } from "../../steps/attemptPolicy.js";
import { encodeError } from "../../storage/encoding.js";
import { encodeFor } from "../errors.js";
import { nameOf } from "../store/Journal.js";
import type { WorkflowStepEvent } from "../WorkflowReport.js";
import type { Call, Host } from "./Host.js";

/** For how long an aborted step with a compensation may still succeed, and so be undone. */
const GRACE_MS = 5000;

/** A step or a compensation. */
export interface StepCall extends Call {
  readonly work: (signal: AbortSignal) => unknown;
  readonly policy: AttemptPolicy;
  readonly isUndoable: boolean;
}

interface Attempt {
  readonly controller: AbortController;
  cancelTimer: CancelTimer | undefined;
}

/** Runs the attempts at a run's steps, under their retries and timeouts. */
export class Steps {
  /** When the first backoff ends. */
  nextAt = Infinity;
  hasAborted = false;
  readonly #host: Host;
  #due: StepCall[] = [];
  #backingOff: StepCall[] = [];
  readonly #running = new Map<StepCall, Attempt>();
  /** When each began here, from its event `started` until the one that ends it. */
  readonly #began = new Map<StepCall, number>();
  #onAllEnded: (() => void) | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  get isRunning(): boolean {
    return this.#running.size > 0;
  }

  add(call: StepCall): void {
    const { wakeAt } = call.step;
    (wakeAt ? this.#backingOff : this.#due).push(call);
    this.nextAt = Math.min(this.nextAt, wakeAt || Infinity);
  }

  /** Says whether any is due to start. */
  findDue(now: number): boolean {
    if (this.nextAt <= now) {
      const waiting = this.#backingOff.splice(0);
      this.nextAt = Infinity;
      for (const call of waiting) {
        if ((call.step.wakeAt as number) > now) {
          this.add(call);
          continue;
        }
        this.#host.writer.note({ key: call.step.key, wakeAt: null });
        this.#due.push(call);
      }
    }
    return this.#due.length > 0;
  }

  startDue(): void {
    // A step may end the execution, by closing its worker.
    const due = this.#due;
    let begun = 0;
    while (begun < due.length && this.#due === due && this.#attempt(due[begun] as StepCall))
      begun++;
    due.splice(0, begun);
  }

  /** With `waitsForUndoable`, it resolves when those with a compensation have ended or had their grace. */
  abortAll(reason: () => Error, waitsForUndoable: boolean): Promise<void> | undefined {
    this.#due = [];
    this.#backingOff = [];
    this.nextAt = Infinity;
    for (const [call, attempt] of [...this.#running]) {
      attempt.cancelTimer?.();
      if (waitsForUndoable && call.isUndoable) {
        attempt.cancelTimer = startTimer(GRACE_MS, () => this.#failed(call, attempt, reason()));
      } else {
        this.#running.delete(call);
      }
      this.#abort(attempt, reason());
    }
    for (const call of this.#began.keys())
      if (!this.#running.has(call)) this.#tell(call, "aborted");
    if (!this.isRunning) return undefined;
    return new Promise((resolve) => {
      this.#onAllEnded = resolve;
    });
  }

  /** Says whether it began. */
  #attempt(call: StepCall): boolean {
    const attempt: Attempt = { controller: newAbortController(), cancelTimer: undefined };
    const { work, policy } = call;
    const { timeout } = policy;
    const { signal } = attempt.controller;
    const now = Date.now();
    if (!this.#host.mayBeginStep(now)) return false;
    this.#running.set(call, attempt);
    if (!this.#began.has(call)) {
      this.#began.set(call, now);
      this.#tell(call, "started");
    }
    if (timeout !== undefined) {
      attempt.cancelTimer = startTimer(timeout, () => {
        const error = timeoutError(timeout);
        this.#failed(call, attempt, error);
        this.#abort(attempt, error);
      });
    }
    whenSettled(
      () => work(signal),
      (result) => this.#succeeded(call, attempt, result),
      (thrown) => this.#failed(call, attempt, toError(thrown)),
    );
    return true;
  }

  #abort({ controller }: Attempt, reason: Error): void {
    this.hasAborted = true;
    controller.abort(reason);
  }

  /** Says whether the attempt still counted. */
  #end(call: StepCall, attempt: Attempt): boolean {
    if (this.#running.get(call) !== attempt) return false;
    this.#running.delete(call);
    attempt.cancelTimer?.();
    if (!this.isRunning) this.#onAllEnded?.();
    return true;
  }

  #succeeded(call: StepCall, attempt: Attempt, result: unknown): void {
    if (!this.#end(call, attempt)) return;
    const { step } = call;
    let value: string | undefined;
    try {
      if (result !== undefined && step.kind === "step") {
        value = encodeFor(
          this.#host.ref.workflow,
          `the result of step ${show(nameOf(step))}`,
          result,
        );
      }
    } catch (error) {
      this.#failForGood(call, error as Error);
      return;
    }
    this.#tell(call, "completed");
    this.#host.conclude(call, {
      attempts: (step.attempts ?? 0) + 1,
      value,
      error: step.error ? null : undefined,
      isUndoable: call.isUndoable || undefined,
    });
  }

  #failed(call: StepCall, attempt: Attempt, error: Error): void {
    if (!this.#end(call, attempt)) return;
    if (attempt.controller.signal.aborted) {
      this.#tell(call, "aborted");
      return;
    }
    const { key, attempts = 0 } = call.step;
    let wait: number | null;
    try {
      wait = backoffOf(call.policy, attempts, error);
    } catch (thrown) {
      this.#failForGood(call, toError(thrown));
      return;
    }
    if (wait === null) {
      this.#failForGood(call, error);
      return;
    }
    this.#tell(call, "retrying", error);
    const due = this.#backingOff;
    this.#host.writer.record(
      {
        key,
        attempts: attempts + (isRetryAfter(error) ? 0 : 1),
        wakeAt: Date.now() + wait,
        error: encodeError(error),
      },
      // The list is replaced when the steps are aborted.
      { onStored: () => due === this.#backingOff && this.add(call) },
    );
  }

  #failForGood(call: StepCall, error: Error): void {
    this.#tell(call, "failed", error);
    const attempts = (call.step.attempts ?? 0) + 1;
    this.#host.conclude(call, { attempts, error: encodeError(error) });
  }

  #tell(call: StepCall, event: WorkflowStepEvent["event"], error?: Error): void {
    const { definition, ref } = this.#host;
    const isEnd = event !== "started" && event !== "retrying";
    const beganAt = this.#began.get(call) as number;
    if (isEnd) this.#began.delete(call);
    if (!definition.events.hearsSteps) return;
    const { key, kind, attempts = 0 } = call.step;
    definition.events.step({
      runId: ref.id,
      step: nameOf(call.step),
      key,
      kind: kind as WorkflowStepEvent["kind"],
      event,
      attempts: attempts + 1,
      duration: isEnd ? Date.now() - beganAt : undefined,
      error,
    });
  }
}

// The queue's two errors are known by name, since its ESM and CJS copies can meet.
function isRetryAfter(error: Error): error is Error & { ms: number } {
  return error.name === "RetryAfter" && aDuration.test((error as { ms?: unknown }).ms);
}

/** Null for no retry. */
function backoffOf(policy: AttemptPolicy, retries: number, error: Error): number | null {
  if (isRetryAfter(error)) return error.ms;
  if (retries >= policy.maxRetries || error.name === "UnrecoverableError") return null;
  const wait = policy.backoff(retries, error);
  if (wait !== null) check("retry", "the result of backoff", wait, aDuration);
  return wait;
}
