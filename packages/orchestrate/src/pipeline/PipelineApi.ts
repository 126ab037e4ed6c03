import type { ReactiveLog, Store } from "@millrace/core";
import type { CheckpointAdapter } from "@millrace/utils";
import type { ActiveRun, RecoveredRun } from "../runs/ActiveRuns.js";
import type { RunReport, RunSummary } from "../runs/RunReport.js";
import type { PipelineStatus } from "../status/PipelineStores.js";
import type { InputOf, StepDefinitions, StoreOf } from "../steps/StepDefinition.js";
import type { StepEvent } from "../steps/StepEvent.js";
import type { RunStatus } from "../storage/RunStore.js";
import type { PipelineSnapshot } from "./PipelineSnapshot.js";

export interface PipelineOptions<Output = string> {
  /**
   * Default: "pipeline". Runs are stored under it, so two pipelines that share a name and an adapter
   * resume each other's runs. Those without one are told apart only by the names of their steps.
   */
  name?: string;
  /** Any adapter. Default: none, so a run that is interrupted starts again from nothing. */
  persistence?: CheckpointAdapter;
  /** The step whose value `run` gives. Default: the last in topological order. */
  output?: Output;
  /**
   * Change it when stored results no longer suit the steps: runs of another version are then
   * refused. Default: none, so an old result is handed to new code.
   */
  version?: string | number;
  /**
   * How many finished runs are remembered. Default: 10,000 with `persistence`, else 1,000. The id of
   * a run that is no longer remembered starts a new run, which does every step again.
   */
  keep?: number;
  /**
   * A run fails once this many calls of `recover` in a row have ended with their process before the
   * run stored anything. Default: 3. Too few fail a long step that restarts keep interrupting.
   */
  maxRecoveries?: number;
  /** How many events `log` holds. Default: 1,000. A reader that falls further behind misses some. */
  logSize?: number;
}

export interface RunOptions {
  /**
   * Calls with the same id are the same run; a number, such as a job's seq, stands for its digits.
   * Default: a random id, which only `recover` resumes.
   */
  id?: string | number;
  /** Rejects this call, and stops the run unless another call has joined it. Nothing is undone. */
  signal?: AbortSignal;
  /**
   * The source step that gets the input. Default: the only trigger; with several, it is required.
   */
  trigger?: string;
}

export interface ListRunsOptions {
  /** Default: any. */
  status?: RunStatus;
  /** The id of the last run of the page before. Default: none, so the newest come first. */
  after?: string;
  /** Default: no limit, which reads every remembered run. */
  limit?: number;
}

export interface Pipeline<Steps extends StepDefinitions = StepDefinitions, Output = unknown> {
  readonly name: string;
  readonly steps: { readonly [Name in keyof Steps]: StoreOf<Steps[Name]> };
  /** `active` while any trigger or run is under way; then how they ended. */
  readonly status: Store<PipelineStatus>;
  /** The latest failure: a `StepError`, or what storage or a watcher threw. */
  readonly error: Store<Error | undefined>;
  /** The latest step events of all triggers and runs, those of child pipelines included. */
  readonly log: ReactiveLog<StepEvent>;
  /** The runs under way in this process. */
  readonly runs: Store<readonly ActiveRun[]>;
  /** Runs every step once, apart from triggers and other runs, and gives the output step's value. */
  run(
    ...args: undefined extends InputOf<Steps>
      ? [input?: InputOf<Steps>, options?: RunOptions]
      : [input: InputOf<Steps>, options?: RunOptions]
  ): Promise<Output>;
  getRun(id: string | number): Promise<RunReport | undefined>;
  /** Newest first. */
  listRuns(options?: ListRunsOptions): Promise<RunSummary[]>;
  /** Resumes every unfinished run, taking it from whoever holds it, and gives how each ended. */
  recover(): Promise<RecoveredRun<Output>[]>;
  /** Stops the run if need be and removes all that is stored of it. Says whether it was there. */
  forget(id: string | number): Promise<boolean>;
  inspect(): PipelineSnapshot;
  toMermaid(): string;
  /** Aborts all that is under way and returns every task to `idle`. Stored runs stay. */
  reset(): void;
  /**
   * Aborts all that is under way and lets go of the sources. Stored runs stay, as does the adapter.
   */
  destroy(): void;
}
