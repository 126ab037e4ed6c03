import { newAbortController, toError } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import { StepError, type StepPath } from "../steps/StepError.js";
import { type Copier, copierOf, encodeError, encodeValue } from "../storage/encoding.js";
import { attemptsOf, type StepRecord, type StoredStep } from "../storage/StepRecord.js";
import type { ExecutionContext } from "./ExecutionContext.js";
import { handOver, type Outcome, type StepResult, type StepState } from "./StepState.js";

/** What a step needs of the executor that started it. */
export interface ParentExecutor {
  readonly context: ExecutionContext;
  hasCompensation: boolean;
  pathOf(step: StepState): StepPath;
  stepOf(node: PlanNode): StepState;
  settle(step: StepState, outcome: Outcome, result?: StepResult): void;
  fail(step: StepState, failure: StepError): void;
  child(plan: Plan, path: StepPath, onEnd: () => void): ChildExecutor;
}

/** What a `subPipeline` step needs of the executor of its child. */
export interface ChildExecutor {
  readonly plan: Plan;
  readonly hasCompensation: boolean;
  readonly failure: StepError | undefined;
  readonly output: StepResult | undefined;
  start(): void;
  stop(reason: unknown): void;
}

interface Success {
  readonly value: unknown;
  /** For a value that is rebuilt. */
  readonly copy?: Copier | undefined;
  /** The failure that a fallback stood in for. */
  readonly error?: Error;
  /** The step has a compensation. */
  readonly undoable?: boolean;
  /** A resumed run makes the value again from the stored steps inside this one. */
  readonly isRebuilt?: boolean;
}

/**
 * One execution of a task, fan-out or child pipeline. It ends once, by an outcome or by `abort`, and
 * whatever reaches it afterwards is discarded. Users' code can abort it during any call out.
 */
export class StepExecution {
  readonly executor: ParentExecutor;
  readonly context: ExecutionContext;
  readonly path: StepPath;
  /** What an earlier owner of the run stored for this step. */
  readonly stored: StoredStep | undefined;
  isOver = false;
  onAbort: ((reason: unknown) => void) | undefined;
  /** What the step gave, once it has succeeded. */
  result: StepResult | undefined;
  readonly #step: StepState;
  readonly #depResults: readonly (StepResult | undefined)[];
  #values: readonly unknown[] | undefined;
  #controller: AbortController | undefined;
  #attempts: number;
  #startedAt: number | undefined;

  constructor(executor: ParentExecutor, step: StepState) {
    this.executor = executor;
    this.context = executor.context;
    this.path = executor.pathOf(step);
    this.#depResults = step.node.deps.map((node) => executor.stepOf(node).result);
    this.stored = this.context.journal?.find(this.path);
    this.#step = step;
    this.#attempts = this.stored ? attemptsOf(this.stored) : 0;
  }

  get signal(): AbortSignal {
    this.#controller ??= newAbortController();
    return this.#controller.signal;
  }

  /** The dependencies' values, for one call of users' code. */
  values(): readonly unknown[] {
    if (this.#depResults.some((result) => result?.copy)) return this.#depResults.map(handOver);
    this.#values ??= this.#depResults.map(handOver);
    return this.#values;
  }

  /** The stored result, if there is one. */
  storedResult(): StepResult | undefined {
    const text = this.stored?.value;
    return text === undefined ? undefined : this.decoded(text);
  }

  /** Halts the run, and gives undefined, if the text is damaged or from a later release. */
  decoded(text: string): StepResult | undefined {
    try {
      const value = decode(text);
      return { value, copy: copierOf(text, value) };
    } catch (error) {
      this.context.halt(error);
      return undefined;
    }
  }

  /** Announces the start, and says whether to go on. */
  begin(): boolean {
    if (this.isOver) return false;
    this.#startedAt = performance.now();
    this.context.emit(this.path, "running", { attempts: ++this.#attempts });
    return !this.isOver;
  }

  retrying(error: Error): void {
    this.context.emit(this.path, "retrying", { attempts: this.#attempts++, error });
  }

  restore(result: StepResult): void {
    if (!this.#end()) return;
    const { attempts, duration } = this.stored as StoredStep;
    this.context.emit(this.path, "restored", { attempts, duration, value: result.value });
    this.executor.settle(this.#step, "done", result);
  }

  /** Fails with the error that an earlier owner of the run stored. */
  restoreFailure(encoded: string): void {
    const error = this.decoded(encoded)?.value as Error;
    if (!this.#end()) return;
    this.context.emit(this.path, "error", { attempts: this.#attempts, error });
    this.executor.fail(this.#step, new StepError(this.path, error));
  }

  /** Stores the result, and only then lets the dependants start. */
  succeed({ value, copy, error, undoable, isRebuilt }: Success): void {
    if (this.isOver) return;
    const { journal } = this.context;
    const duration = this.#duration();
    const attempts = this.#attempts;
    let result: StepResult = { value, copy };
    this.result = result;
    const finish = (): void => {
      if (!this.#end()) return;
      this.context.emit(this.path, "success", { attempts, duration, error, value: result.value });
      this.executor.settle(this.#step, "done", result);
    };
    if (!journal || this.context.isCompensating) {
      finish();
      return;
    }
    let text: string | undefined;
    try {
      text = isRebuilt ? undefined : encodeValue(value);
    } catch (refusal) {
      // Not exhausted: the work is done, and only by doing it again can a resumed run undo it.
      this.#failWith(new StepError(this.path, refusal), toError(refusal));
      return;
    }
    // Dependants get what a resumed run would read, so that the two cannot differ.
    if (text !== undefined) result = this.result = this.decoded(text) ?? result;
    const failure = error && encodeError(error);
    journal
      .append({
        path: this.path,
        status: "success",
        attempts,
        duration,
        value: text,
        error: failure,
        undoable,
      })
      .then(finish, (storageError: unknown) => {
        if (!this.isOver) this.context.halt(storageError);
      });
  }

  fail(thrown: unknown): void {
    this.#failWith(new StepError(this.path, thrown), toError(thrown), true);
  }

  /** Fails because an item or a child's step did, whose name the failure keeps. */
  failInside(failure: StepError): void {
    this.#failWith(failure, failure);
  }

  skip(outcome: Outcome = "skipped"): void {
    if (!this.#end()) return;
    const attempts = this.#attempts;
    if (this.#startedAt !== undefined) {
      this.context.emit(this.path, "aborted", { attempts, duration: this.#duration() });
    }
    if (this.stored?.value === undefined) this.#storeOutcome({ status: "skipped", attempts });
    this.context.emit(this.path, "skipped", { attempts });
    this.executor.settle(this.#step, outcome);
  }

  abort(reason: unknown): void {
    if (!this.#end()) return;
    this.#controller?.abort(reason);
    this.onAbort?.(reason);
    if (this.#startedAt === undefined) return;
    const details = { attempts: this.#attempts, duration: this.#duration() };
    this.context.emit(this.path, "aborted", details);
  }

  #failWith(failure: StepError, error: Error, isExhausted?: true): void {
    if (!this.#end()) return;
    const details = { attempts: this.#attempts, duration: this.#duration() };
    if (this.context.journal) {
      this.#storeOutcome({ status: "error", ...details, error: encodeError(error), isExhausted });
    }
    this.context.emit(this.path, "error", { ...details, error });
    this.executor.fail(this.#step, failure);
  }

  #storeOutcome(record: Omit<StepRecord, "path">): void {
    const { context, path } = this;
    if (context.journal && !context.isCompensating) void context.store({ path, ...record });
  }

  #end(): boolean {
    if (this.isOver) return false;
    this.isOver = true;
    return true;
  }

  #duration(): number | undefined {
    return this.#startedAt === undefined ? undefined : performance.now() - this.#startedAt;
  }
}
