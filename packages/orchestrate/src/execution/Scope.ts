import type { Journal } from "../runs/Journal.js";
import type { StepRecord } from "../storage/StepRecord.js";
import type { Undo } from "./compensate.js";
import { Scheduler } from "./Scheduler.js";
import { type StepError, type StepPath, stepName } from "./StepError.js";
import type { StepEvent, StepEventStatus } from "./StepEvent.js";

/** Hears what executions do. Its methods never throw, but they may call back into the pipeline. */
export interface Observer {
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

export type EventDetails = Partial<Pick<StepEvent, "attempts" | "duration" | "error">> & {
  readonly value?: unknown;
};

/** What an execution shares with its child pipelines: one for each run, and one for all triggers. */
export class Scope {
  readonly scheduler: Scheduler;
  readonly observer: Observer;
  /** Stops everything because storage failed. That is no fault of a step, so nothing is undone. */
  readonly halt: (error: unknown) => void;
  runId: string | undefined;
  journal: Journal | undefined;
  /** The finished tasks that have a compensation, in the order they finished. */
  undos: Undo[] = [];
  /** Every event so far, where `getRun` may ask for them. */
  events: StepEvent[] | undefined;
  /** The run has already failed: stored steps are visited to find their compensations, no more. */
  isReplay = false;

  constructor(observer: Observer, halt: (error: unknown) => void, scheduler = new Scheduler()) {
    this.scheduler = scheduler;
    this.observer = observer;
    this.halt = halt;
  }

  report(path: StepPath, status: StepEventStatus, details: EventDetails = {}): void {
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

  /** Stores an outcome for which no step waits. The run's end does wait for it. */
  note(record: StepRecord): void {
    const { journal } = this;
    if (this.isReplay) return;
    journal?.append(record).catch((error: unknown) => {
      if (this.journal === journal) this.halt(error);
    });
  }
}
