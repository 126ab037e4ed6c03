import { decode } from "@millrace/utils/codec";
import type { WorkflowStepKind } from "../WorkflowReport.js";

// A stored format: an entry of a workflow's journal is a JSON array of the records below. Values and
// errors in them are encoded, and times are milliseconds since 1970.

/** What is known of one call on `run`. It has its outcome once it has `endedAt`. */
export interface StepFields {
  kind: WorkflowStepKind;
  /** Counts up in the order in which the steps began. */
  index: number;
  startedAt: number;
  endedAt?: number | undefined;
  /** The end of a sleep, of a wait's timeout, or of a backoff. */
  wakeAt?: number | null | undefined;
  /** Those that have ended since the run was last retried. */
  attempts?: number | undefined;
  value?: string | undefined;
  /** Before it has ended, that of its last attempt. */
  error?: string | null | undefined;
  isUndoable?: boolean | undefined;
  /** The name of the message that a wait took. */
  message?: string | undefined;
  /** The workflow of its children, their number, and what their ids begin with. */
  children?: { workflow: string; count: number; base: string } | undefined;
  /** No child from `allowed` on exists, and each one before `started` does. */
  allowed?: number | undefined;
  started?: number | undefined;
}

/** Sets some fields of a step. Its key is `stepKey`'s. */
export type StepRecord = { readonly key: string } & Partial<StepFields>;

/** One child has completed. */
export interface ChildRecord {
  readonly childOf: string;
  readonly item: number;
  readonly id: string;
  readonly value: string;
}

/** What a retry does, by key: steps to try again where they stopped, and steps to do afresh. */
export interface Redo {
  readonly again: readonly string[];
  readonly forget: readonly string[];
}

/** The run will not complete. Stored before anything is undone. */
export interface Ending {
  readonly failure: string;
  readonly redo: Redo;
}

export type JournalRecord =
  | StepRecord
  | ChildRecord
  | { readonly ending: Ending }
  | { readonly retry: Redo }
  | { readonly restart: string }
  /** A worker has taken the run from another, and is about to call its function. */
  | { readonly takenOver: true };

/** A run's `interruption`, as JSON. */
export interface Interruption {
  readonly status: "cancelled" | "failed";
  readonly failure: string;
  /** The seq of the job whose crashes caused it. */
  readonly crashedJob?: string | undefined;
  /** Undoing the run ends its process too, so none of its code is to run again. */
  readonly isAbandoned?: boolean | undefined;
}

export interface StoredStep extends StepFields {
  readonly key: string;
  /** Counts up in the order in which the outcomes came. */
  rank?: number;
  earlierAttempts?: number;
  /** The children that have completed, by their place among the inputs. */
  completed?: Map<number, ChildRecord> | undefined;
}

/** `place` tells apart the steps that share a name, and has no colon. */
export function stepKey(place: string | number, name: string): string {
  return `${place}:${name}`;
}

export function nameOf({ key }: StoredStep): string {
  return key.slice(key.indexOf(":") + 1);
}

export function compensationKey({ key }: StoredStep): string {
  return `undo ${key}`;
}

export function childId({ kind, children }: StoredStep, item: number): string {
  return kind === "child" ? `${children?.base}` : `${children?.base}.${item}`;
}

/** What a step that has succeeded gives the function: a new copy at each call. */
export function resultOf({ kind, value, message, children, completed }: StoredStep): unknown {
  if (children) {
    const outputs = Array.from({ length: children.count }, (_, item) =>
      decode(completed?.get(item)?.value as string),
    );
    return kind === "child" ? outputs[0] : outputs;
  }
  if (value === undefined) return undefined;
  return message === undefined ? decode(value) : { name: message, value: decode(value) };
}

/** What a run's records add up to. */
export class Journal {
  readonly steps = new Map<string, StoredStep>();
  ending: Ending | undefined;
  /** What the run restarted with, if it has. */
  input: string | undefined;
  /** How often it has been taken from a worker and resumed, since it last got any further. */
  takeovers = 0;
  nextIndex = 0;
  #nextRank = 0;

  constructor(entries: readonly string[]) {
    for (const entry of entries) for (const record of JSON.parse(entry)) this.apply(record);
  }

  /** In the order in which they began. */
  get inOrder(): StoredStep[] {
    return [...this.steps.values()].sort((a, b) => a.index - b.index);
  }

  /** The steps with a compensation that has not ended, in the order in which to undo them. */
  get toUndo(): StoredStep[] {
    const isUndone = (step: StoredStep): boolean =>
      this.steps.get(compensationKey(step))?.endedAt !== undefined;
    return [...this.steps.values()]
      .filter((step) => step.isUndoable && !isUndone(step))
      .sort((a, b) => (b.rank as number) - (a.rank as number));
  }

  apply(record: JournalRecord): void {
    if ("key" in record) {
      const step = Object.assign(this.steps.get(record.key) ?? {}, record) as StoredStep;
      this.steps.set(record.key, step);
      this.nextIndex = Math.max(this.nextIndex, step.index + 1);
      if (record.endedAt === undefined) return;
      step.rank = this.#nextRank++;
      this.takeovers = 0;
    } else if ("childOf" in record) {
      const step = this.steps.get(record.childOf) as StoredStep;
      step.completed ??= new Map();
      step.completed.set(record.item, record);
      this.takeovers = 0;
    } else if ("takenOver" in record) {
      this.takeovers++;
    } else if ("ending" in record) {
      this.ending = record.ending;
    } else if ("restart" in record) {
      this.input = record.restart;
    } else {
      this.#retry(record.retry);
    }
  }

  #retry({ again, forget }: Redo): void {
    this.ending = undefined;
    this.takeovers = 0;
    for (const key of again) {
      const { kind, index, startedAt, completed, ...step } = this.steps.get(key) as StoredStep;
      const earlierAttempts = (step.earlierAttempts ?? 0) + (step.attempts ?? 0);
      this.steps.set(key, { key, kind, index, startedAt, completed, earlierAttempts });
    }
    for (const key of forget) this.steps.delete(key);
  }
}
