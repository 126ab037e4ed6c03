import type { AttemptPolicy } from "../steps/attemptPolicy.js";
import { type StepError, type StepPath, stepName } from "../steps/StepError.js";
import type { StepEvent, StepEventStatus } from "../steps/StepEvent.js";
import type { RunJournal } from "../storage/RunJournal.js";
import type { StepRecord } from "../storage/StepRecord.js";
import { ActionQueue } from "./ActionQueue.js";

/** Is told what executors do. Its methods never throw, but they may call back into the pipeline. */
export interface ExecutionObserver {
  /** Does something that runs users' watchers or cleanups, and reports what they throw. */
  publish(action: () => void): void;
  /** `value` comes with `success` and `restored`. */
  onEvent(event: StepEvent, value?: unknown): void;
  /** A top-level step has yet to start, so its last outcome is out of date. */
  onWaiting(name: string): void;
  /** The first failure of a run or trigger, which other steps may outlast. */
  onFailure(failure: StepError): void;
  onFanOut(name: string, items: number): FanOutObserver | undefined;
}

export interface FanOutObserver {
  onItem(): void;
  onEnd(): void;
}

/** What undoes a finished task if the run fails. */
export interface Compensation {
  readonly path: StepPath;
  /**
   * When a stored task finished, among those stored. Tasks that finished under this owner rank
   * above them all.
   */
  readonly rank: number;
  readonly policy: AttemptPolicy;
  work(signal: AbortSignal): unknown;
}

export type EventDetails = Partial<Pick<StepEvent, "attempts" | "duration" | "error">> & {
  readonly value?: unknown;
};

/** What an executor shares with its child pipelines: one for each run, and one for all triggers. */
export class ExecutionContext {
  readonly actions: ActionQueue;
  readonly observer: ExecutionObserver;
  /** Stops everything because storage failed. That is no fault of a step, so nothing is undone. */
  readonly halt: (error: unknown) => void;
  runId: string | undefined;
  journal: RunJournal | undefined;
  /** The finished tasks that have a compensation, in the order they finished. */
  compensations: Compensation[] = [];
  /** Every event so far, where `getRun` may ask for them. */
  events: StepEvent[] | undefined;
  /** The run has already failed: stored steps are visited to find their compensations, no more. */
  isCompensating = false;

  constructor(
    observer: ExecutionObserver,
    halt: (error: unknown) => void,
    actions = new ActionQueue(),
  ) {
    this.actions = actions;
    this.observer = observer;
    this.halt = halt;
  }

  emit(path: StepPath, status: StepEventStatus, details: EventDetails = {}): void {
    const event: StepEvent = {
      step: stepName(path),
      path,
      status,
      runId: this.runId,
      timestamp: Date.now(),
      attempts: details.attempts ?? 0,
      duration: details.duration,
      error: details.error,
    };
    this.events?.push(event);
    this.observer.onEvent(event, details.value);
  }

  /**
   * Resolves once the record is stored or, if that fails, everything has been halted. A step need
   * not wait for it: later records are stored after it, and the run's end waits for them all.
   */
  async store(record: StepRecord): Promise<void> {
    const { journal } = this;
    try {
      await journal?.append(record);
    } catch (error) {
      if (this.journal === journal) this.halt(error);
    }
  }
}
