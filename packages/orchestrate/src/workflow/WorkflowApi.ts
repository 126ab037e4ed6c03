import type { Store } from "@millrace/core";
import type { CloseOptions, QueueOptions, Timing } from "@millrace/messaging";
import type { CheckpointAdapter, Schema } from "@millrace/utils";
import type { AttemptOptions } from "../steps/attemptPolicy.js";
import type {
  WorkflowReport,
  WorkflowStatus,
  WorkflowStepEvent,
  WorkflowSummary,
} from "./WorkflowReport.js";

/** A string of up to 256 characters, or a whole number, which stands for its digits. */
export type RunId = string | number;

export type MessageSchemas = Readonly<Record<string, Schema<unknown>>>;

/** The type of each message, by its name. */
export type Messages = Record<string, unknown>;

export interface WorkflowOptions<Input = unknown, Schemas = MessageSchemas> {
  /** `sqliteAdapter` or `postgresAdapter`. Default: memory, which a restart empties. */
  persistence?: CheckpointAdapter;
  /** A run is taken only by workers of the version that started it. Default: none. */
  version?: string | number;
  /** How many finished runs stay. Default: 10,000. The id of one that has gone can start again. */
  keep?: number;
  /** Checks the input; what it parses is what is stored. Default: none. */
  schema?: Schema<Input>;
  /** A schema for each name of message. Default: any name and value pass. */
  messages?: Schemas;
}

export interface StartOptions {
  /** Default: a random one, so that a repeated call starts a second run. */
  id?: RunId;
  /** Not before this many milliseconds from now. Default: 0. */
  delay?: number;
  /** Not before this time: a Date, or milliseconds since 1970. Default: at once. */
  runAt?: number | Date;
  /** Lower goes first, at the start and after each wait. Default: 0. Children inherit it. */
  priority?: number;
  /** Groups take turns, and `groups` limits each. Default: none. Children inherit it. */
  group?: string;
  /** The open transaction to commit with, as for a queue's `add`. Default: none. */
  client?: object;
}

export interface SendOptions {
  /** A message whose key the run has already had is not delivered again. Default: none. */
  key?: string;
  /** The open transaction to commit with, as for a queue's `add`. Default: none. */
  client?: object;
}

/** As for a queue. A waiting run counts toward no `concurrency`, and each wake-up is a start. */
export interface WorkOptions extends Pick<QueueOptions, "groups" | "rateLimit" | "leaseMs"> {
  /** Runs at once in this process. Default: 10. They share commits, so more is also faster. */
  concurrency?: number;
}

export interface WorkflowWorker {
  /** Takes no more runs, and hands back its own as their steps end, or aborts them at `timeout`. */
  close(options?: CloseOptions): Promise<void>;
}

export interface ListWorkflowRunsOptions {
  status?: WorkflowStatus;
  /** Text that the id, the input or the error holds, in any letter case. */
  search?: string;
  /** The id of the last run of the page before. */
  after?: RunId;
  /** Default: 100. */
  limit?: number;
}

export interface WorkflowEventMap {
  step: WorkflowStepEvent;
  /** This process has stored a run's end. A crash just after that skips the event. */
  finished: { readonly runId: string; readonly status: "completed" | "failed" | "cancelled" };
  /** Storage has failed and will be tried again, or a run has been lost to another worker. */
  error: Error;
}

/** All that can be done to a workflow's runs without its function. */
export interface WorkflowRuns<Input = unknown, Output = unknown, Sent = Messages> {
  readonly name: string;
  /** Waits for the run, and gives its output or throws its failure. */
  result(id: RunId): Promise<Output>;
  /** True once the message is stored, and false if the run has finished. */
  send<Name extends keyof Sent & string>(
    id: RunId,
    name: Name,
    ...rest: undefined extends Sent[Name]
      ? [value?: Sent[Name], options?: SendOptions]
      : [value: Sent[Name], options?: SendOptions]
  ): Promise<boolean>;
  /** True once it is certain that the run will end as cancelled, and false if it has finished. */
  cancel(id: RunId, reason?: string): Promise<boolean>;
  /**
   * Has a failed run go on from its failed step, or from the first step named `from`. False if the
   * run is not a failed one. Rejects if it was undone.
   */
  retry(id: RunId, options?: { from?: string }): Promise<boolean>;
  getRun(id: RunId): Promise<WorkflowReport<Input, Output> | undefined>;
  /** Newest first. */
  listRuns(options?: ListWorkflowRunsOptions): Promise<WorkflowSummary[]>;
  /** The report as a store, live across processes. Undefined until read, and while there is no run. */
  watch(id: RunId): Store<WorkflowReport<Input, Output> | undefined>;
  /** Tells of this process's work. Returns the function that unsubscribes. */
  on<Event extends keyof WorkflowEventMap>(
    event: Event,
    listener: (argument: WorkflowEventMap[Event]) => unknown,
  ): () => void;
}

/** `Given` is what its schema takes, if that is not `Input`. */
export interface Workflow<Input = unknown, Output = unknown, Sent = Messages, Given = Input>
  extends WorkflowRuns<Input, Output, Sent> {
  /** Gives the run's id, once it is stored. The same id and input again start nothing more. */
  start(input: Given, options?: StartOptions): Promise<string>;
  /** Has this process run the workflow's runs, and fire its schedules. */
  work(options?: WorkOptions): WorkflowWorker;
  /** Starts a run at each tick. The same id again replaces the schedule. */
  schedule(id: string, timing: Timing, input: Given): Promise<void>;
  /** Says whether the schedule was there. Runs that it has started go on. */
  unschedule(id: string): Promise<boolean>;
}

export interface WorkflowStepOptions<Result = unknown> extends AttemptOptions {
  /** Undoes the step if the run fails or is cancelled, under the same `retry` and `timeout`. */
  compensate?: (signal: AbortSignal, result: Result) => unknown;
}

/** What `waitFor` gives: one type for each name. */
export type Message<Received, Name extends keyof Received> = Name extends unknown
  ? { name: Name; value: Received[Name] }
  : never;

/** What `child` and `all` need of a workflow. */
export interface ChildWorkflow<Given, Output> {
  start(input: Given): Promise<string>;
  result(id: RunId): Promise<Output>;
}

/** What a workflow's function does its work through. */
export interface WorkflowRun<Given = unknown, Received = Messages> {
  /** For idempotency keys. */
  readonly id: string;
  /** Runs `work` unless its outcome is stored. A name may repeat. */
  step<Result>(
    name: string,
    work: (signal: AbortSignal) => Result,
    options?: WorkflowStepOptions<Awaited<Result>>,
  ): Promise<Awaited<Result>>;
  /** Waits for so many milliseconds, or until a date. */
  sleep(name: string, until: number | Date): Promise<void>;
  /** The oldest message with one of these names that has not been taken. */
  waitFor<Name extends keyof Received & string>(
    names: Name | readonly Name[],
    options?: { timeout?: undefined },
  ): Promise<Message<Received, Name>>;
  /** The same, or undefined if none has been sent within `timeout` milliseconds. */
  waitFor<Name extends keyof Received & string>(
    names: Name | readonly Name[],
    options: { timeout?: number },
  ): Promise<Message<Received, Name> | undefined>;
  /** Starts a run of another workflow, and gives its output. */
  child<ChildInput, Output>(
    name: string,
    workflow: ChildWorkflow<ChildInput, Output>,
    input: NoInfer<ChildInput>,
  ): Promise<Output>;
  /** A child for each input, `concurrency` at a time (default: all). Gives their outputs in order. */
  all<ChildInput, Output>(
    name: string,
    workflow: ChildWorkflow<ChildInput, Output>,
    inputs: readonly NoInfer<ChildInput>[],
    options?: { concurrency?: number },
  ): Promise<Output[]>;
  /** Shows progress to watchers. It may be called inside a step. */
  report(value: unknown): void;
  /** Ends this journal, and begins again with this input. Unread messages stay. */
  restart(input: Given): Promise<never>;
}
