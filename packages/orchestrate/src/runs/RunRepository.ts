import type { Plan } from "../steps/compilePlan.js";
import type { StepEvent } from "../steps/StepEvent.js";
import type { RunQuery } from "../storage/RunStore.js";
import type { Run, RunOutcome } from "./Run.js";
import type { RunReport, RunSummary } from "./RunReport.js";

/** What a pipeline remembers of its runs: a history in memory, or all that they did, on storage. */
export interface RunRepository {
  /** Starts the run, from what is remembered of it. */
  launch(run: Run): void;
  afterFinish?(): Promise<void>;
  retire(run: Run, outcome: RunOutcome): void;
  /** `events` are the run's own, if it is under way in this process. */
  report(id: string, plan: Plan, events: readonly StepEvent[]): Promise<RunReport | undefined>;
  list(query: RunQuery): Promise<RunSummary[]>;
  remove(id: string): Promise<boolean>;
}
