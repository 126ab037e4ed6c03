import { escapeText, unescapeText } from "@millrace/internal";
import type { RunRef, WorkflowStatus } from "../WorkflowReport.js";

// Requests, details, outputs, failures, reports, interruptions and entries are opaque text to a store.

/** Keeps a workflow's runs apart from those of a pipeline with the same name. */
const WORKFLOW_PREFIX = "\u001fworkflow:";

/** A `RunRef` as it is stored. */
export interface RunKey {
  readonly workflow: string;
  readonly id: string;
}

export function storedName(workflow: string): string {
  return WORKFLOW_PREFIX + escapeText(workflow);
}

/** The workflows among the stored names of pipelines and workflows, sorted. */
export function workflowsAmong(names: readonly string[]): string[] {
  return names
    .filter((name) => name.startsWith(WORKFLOW_PREFIX))
    .map((name) => unescapeText(name.slice(WORKFLOW_PREFIX.length)))
    .sort();
}

export function keyOf({ workflow, id }: RunRef): RunKey {
  return { workflow: storedName(workflow), id: escapeText(id) };
}

/** A run's `details`, as JSON. They never change. */
export interface RunDetails {
  readonly version?: string | undefined;
  readonly priority?: number | undefined;
  readonly group?: string | undefined;
  readonly parent?: RunRef | undefined;
}

export interface ListedRun {
  readonly id: string;
  readonly status: WorkflowStatus;
  readonly details: string;
  readonly startedAt: number;
  readonly finishedAt: number | null;
  readonly wakeAt: number | null;
  readonly waitingFor: string | null;
  readonly failure: string | null;
}

export interface StoredRun extends ListedRun {
  readonly seq: number;
  /** How often it has restarted. */
  readonly generation: number;
  readonly request: string;
  readonly output: string | null;
  readonly report: string | null;
  /** Why it must stop, set from outside by `cancel` or after crashes. */
  readonly interruption: string | null;
}

export interface OpenedRun extends StoredRun {
  /** Whether the caller now owns it. If that was asked for in vain, there are no entries. */
  readonly isTaken: boolean;
  readonly entries: string[];
  /** Those not yet taken, oldest first. Only for an owner. */
  readonly messages: StoredMessage[];
}

export interface NewMessage {
  /** `unchecked` has not been through its schema. `child` is a child's outcome. */
  readonly kind: "checked" | "unchecked" | "child";
  readonly name: string;
  readonly key?: string | undefined;
  readonly sentAt: number;
  readonly value: string;
}

export interface StoredMessage extends NewMessage {
  readonly seq: number;
}

/** The right to write to a run, until it is given up or another caller takes the run over. */
export interface Ownership {
  readonly seq: number;
  readonly owner: string;
}

export interface Opening extends RunKey {
  /** Takes the run over, unless it has finished or is locked. Without it, the run is only read. */
  readonly owner?: string;
  readonly onlyIfIdle?: boolean | undefined;
}

export type Parent = RunKey & Ownership & { readonly generation: number };

/**
 * What anyone may ask of a run. Each is `refused` in one case:
 * - `create`, if the id is taken; `found` is that run's request. It is `missing` if the parent is lost.
 * - `send`, if the run has had the key.
 * - `interrupt`, unless the present interruption is `replaces`; `found` is that one.
 * - `reopen`, unless the run has failed and its journal ends before `position`.
 */
export type Request = RunKey &
  (
    | {
        readonly kind: "create";
        readonly request: string;
        readonly details: string;
        readonly wakeAt: number | null;
        readonly parent?: Parent | undefined;
      }
    | { readonly kind: "send"; readonly message: NewMessage }
    | {
        readonly kind: "interrupt";
        readonly interruption: string;
        readonly replaces: string | null;
      }
    | { readonly kind: "reopen"; readonly position: number; readonly entry: string }
  );

export interface Answer {
  readonly outcome: "done" | "refused" | "missing" | "finished";
  readonly found?: string | null;
  /** The run's, except for `create`. */
  readonly details?: string;
  /** For `send`: when the run is due, if its start was delayed and has not come. */
  readonly startsAt?: number | null;
}

/** A run with an output or a failure is finished. */
export interface RunState {
  readonly status: WorkflowStatus;
  /** The one that the owner knows of. If the run has another, its state stays as it is. */
  readonly interruption: string | null;
  readonly staysOwned?: boolean;
  readonly wakeAt?: number | undefined;
  readonly waitingFor?: string | undefined;
  readonly output?: string | undefined;
  readonly failure?: string | undefined;
  /** Restarts the run: this replaces its journal. */
  readonly firstEntry?: string | undefined;
}

/** Stored whole or not at all. Sending it twice does no harm. */
export interface Write extends Ownership {
  readonly position: number;
  readonly entry?: string | undefined;
  /** The seqs of the messages that the entry takes. */
  readonly taken?: readonly number[] | undefined;
  readonly report?: string | undefined;
  readonly state?: RunState | undefined;
}

export interface WriteAnswer {
  /** `busy` says that the run is locked for now. */
  readonly outcome: "done" | "busy" | "lost";
  readonly interruption?: string | null;
}

export interface InboxQuery extends Ownership {
  /** The seqs of messages to leave out. */
  readonly known: readonly number[];
}

export interface Inbox {
  readonly interruption: string | null;
  readonly messages: readonly StoredMessage[];
}

/** Enough to tell how a run has ended, or that it has changed. */
export interface Glance {
  readonly mark: string;
  readonly output: string | null;
  readonly failure: string | null;
}

export interface RunQuery {
  readonly workflow: string;
  readonly status: WorkflowStatus | undefined;
  /** The text to find, as an id would hold it, and as an encoded value would. */
  readonly search: { readonly inId: string; readonly inValue: string } | undefined;
  readonly after: string | undefined;
  readonly limit: number;
}

/** Adds jobs for the requests that are done, in the same transaction. */
export type Wake = (answers: readonly Answer[], client: object | undefined) => unknown;

/** Where workflows' runs are kept. Answers are in the order of the batch; null is for no such run. */
export interface WorkflowStore {
  /** How often to look for other processes' changes. Undefined where there can be none. */
  readonly pollMs: number | undefined;
  readonly isClosed: boolean;
  /** Whether a write would now be part of a transaction that someone else has open. */
  readonly isInTransaction: boolean;
  /** Calls `work` once what it writes is part of no transaction of the application's. */
  outsideTransactions<Result>(work: () => Result | Promise<Result>): Promise<Result>;
  /**
   * With `givesWay`, it fails with the code 55P03 if another transaction holds it up. Where storage
   * is synchronous, it is done when it returns.
   */
  request(
    requests: readonly Request[],
    wake: Wake,
    options: { readonly client?: object | undefined; readonly caller?: string; givesWay?: boolean },
  ): Promise<Answer[]>;
  open(openings: readonly Opening[]): Promise<(OpenedRun | null)[]>;
  write(writes: readonly Write[]): Promise<WriteAnswer[]>;
  /** Null if the ownership is lost. */
  inbox(queries: readonly InboxQuery[]): Promise<(Inbox | null)[]>;
  glance(keys: readonly RunKey[]): Promise<(Glance | null)[]>;
  /** Newest first. */
  list(query: RunQuery): Promise<ListedRun[]>;
  /** Removes all but the `keep` that finished last, and the children that a parent's journal names. */
  trim(workflow: string, keep: number): Promise<void>;
  /** Tells of runs that finish in other processes, as far as it can. Returns the function that stops. */
  listen?(onFinished: (key: RunKey) => void): () => void;
}

/** A character in each of its letter cases, for a pattern. */
export function letterCases(character: string): string[] {
  const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return [...cases].filter((form) => [...form].length === 1);
}
