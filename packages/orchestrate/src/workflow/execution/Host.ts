import type { Definition } from "../runs/Definition.js";
import type { RunStorage } from "../runs/RunStorage.js";
import type { Journal, StepFields, StoredStep } from "../store/Journal.js";
import type { Parent, RunDetails } from "../store/WorkflowStore.js";
import type { RunRef } from "../WorkflowReport.js";
import type { JournalWriter } from "./JournalWriter.js";

/** A call on `run` whose promise has not settled. */
export interface Call {
  readonly step: StoredStep;
  /** Settles the promise with the step's outcome. */
  deliver(): void;
}

/** What the parts of an execution need from it. */
export interface Host {
  readonly ref: RunRef;
  readonly details: RunDetails;
  /** The run as it is stored, and this execution's right to write to it. */
  readonly held: Parent;
  readonly definition: Definition;
  readonly storage: RunStorage;
  readonly journal: Journal;
  readonly writer: JournalWriter;
  /** Stores the call's outcome, with the taking of a message, and then has it delivered. */
  conclude(call: Call, outcome: Partial<StepFields>, taken?: number): void;
  /** If not, it asks storage whether the run is still ours, and proceeds at the answer. */
  mayBeginStep(now: number): boolean;
  /** Tries until storage answers. Once the execution is over, the promise never settles. */
  persist<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Tells what storage has said of the run's interruption. */
  interrupted(interruption: string | null | undefined): void;
  /** Another has taken the run over. */
  lose(): Promise<never>;
  /** There may be something to do. */
  proceed(): void;
}
