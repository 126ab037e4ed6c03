import { show } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { runError } from "../errors.js";
import {
  type Journal,
  type Redo,
  resultOf,
  type StepFields,
  type StoredStep,
  stepKey,
} from "../store/Journal.js";
import type { RunRef, WorkflowStepKind } from "../WorkflowReport.js";
import type { Call } from "./Host.js";
import { RunPromise } from "./RunPromise.js";

/** Calls on `run` in one journal. An `all` counts as its children. Replay holds them all in memory. */
export const STEP_LIMIT = 100_000;

const CALLED: Record<WorkflowStepKind, string> = {
  step: "a step",
  sleep: "a sleep",
  wait: "a wait",
  child: "a child",
  all: "an all",
  compensation: "a compensation",
};

interface Failure {
  readonly key: string;
  /** How many calls the function had made when it was told. */
  readonly calls: number;
}

/** Matches the function's calls with the journal's steps, and gives it their outcomes in order. */
export class Calls {
  readonly #ref: RunRef;
  readonly #journal: Journal;
  /** How many calls each name has had. */
  readonly #counts = new Map<string, number>();
  /** The keys, in the order of the calls. */
  readonly #keys: string[] = [];
  /** The calls whose outcomes are stored. Once sorted, the earliest is last. */
  readonly #ready: Call[] = [];
  readonly #failures = new Map<unknown, Failure>();
  #isSorted = true;
  #size = 0;

  constructor(ref: RunRef, journal: Journal) {
    this.#ref = ref;
    this.#journal = journal;
  }

  /** Gives the key of the call's step. Throws if the run cannot go on with it. */
  place(kind: WorkflowStepKind, name: string, children: StepFields["children"]): string {
    this.#size += Math.max(children?.count ?? 1, 1);
    if (this.#size > STEP_LIMIT) {
      const what = `has more than ${STEP_LIMIT} steps; call run.restart(input) to go on with a new journal`;
      throw runError("MILLRACE_TOO_MANY_STEPS", this.#ref, what);
    }
    // Messages have names of their own, which may be those of steps too.
    const space = kind === "wait" ? "wait " : "";
    const counted = stepKey(space, name);
    const count = this.#counts.get(counted) ?? 0;
    this.#counts.set(counted, count + 1);
    const key = stepKey(space + count, name);
    const stored = this.#journal.steps.get(key);
    const [was, is] = [stored && describe(stored), describe({ kind, children })];
    if (was && was !== is && !(stored?.kind === kind && !stored.children)) {
      const what = `has ${show(name)} stored as ${was}, but it is now ${is}; give it another name, or the workflow another version`;
      throw runError("MILLRACE_RUN_MISMATCH", this.#ref, what);
    }
    this.#keys.push(key);
    return key;
  }

  /** A call for `step`, and the promise that the function gets. */
  create(step: StoredStep): [Call, RunPromise] {
    let deliver!: () => void;
    const promise = new RunPromise((resolve, reject) => {
      deliver = () => {
        if (!step.error) return resolve(resultOf(step));
        const error = decode(step.error);
        this.#failures.set(error, { key: step.key, calls: this.#keys.length });
        // The function may be waiting for something else, and come to this one later.
        promise.catch(() => {});
        reject(error);
      };
    });
    promise.step = step;
    return [{ step, deliver }, promise];
  }

  ready(call: Call): void {
    this.#isSorted = this.#ready.push(call) === 1;
  }

  /**
   * The call whose outcome came first, of those that have been made. The outcome of a step that the
   * function no longer has holds nothing up.
   */
  takeReady(): Call | undefined {
    if (!this.#isSorted) this.#ready.sort((a, b) => (b.step.rank ?? 0) - (a.step.rank ?? 0));
    this.#isSorted = true;
    return this.#ready.pop();
  }

  /**
   * What a retry is to do after the function has thrown this. It goes back to the failure that the
   * error stems from, or else to those that came last. Failures that were got over stay as they are.
   */
  redoAfter(thrown: unknown): Redo {
    const causes = new Set<unknown>();
    for (let cause = thrown; cause && !causes.has(cause); cause = (cause as Error).cause) {
      causes.add(cause);
    }
    const culprit = [...causes].map((cause) => this.#failures.get(cause)).find(Boolean);
    const point = culprit?.calls ?? this.#keys.length;
    const standing = new Set(this.#keys);
    for (const { key, calls } of this.#failures.values()) if (calls < point) standing.delete(key);
    const isAgain = ({ kind, key, endedAt, error }: StoredStep): boolean =>
      kind !== "sleep" &&
      kind !== "wait" &&
      (endedAt === undefined || (!!error && standing.has(key)));
    const again = [...this.#journal.steps.values()].filter(isAgain).map(({ key }) => key);
    return { again, forget: this.#keys.slice(point) };
  }
}

function describe({ kind, children }: Pick<StepFields, "kind" | "children">): string {
  if (!children) return CALLED[kind];
  const count = kind === "all" ? `${children.count} runs of ` : "";
  return `${CALLED[kind]} of ${count}${show(children.workflow)}`;
}
