import { toError } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import type { StoredStep } from "../runs/Journal.js";
import { encodeError, encodeValue } from "../storage/encoding.js";
import type { Cell, Outcome } from "./Cell.js";
import type { Execution } from "./Execution.js";
import type { Scope } from "./Scope.js";
import { StepError, type StepPath } from "./StepError.js";

interface Success {
  readonly value: unknown;
  /** The failure that a fallback stood in for. */
  readonly error?: Error;
  /** The step has a compensation. */
  readonly undoable?: boolean;
  /** A resumed run makes the value again from the stored steps inside this one. */
  readonly isRebuilt?: boolean;
}

/**
 * One go at a task, fan-out or child pipeline. It ends once, by an outcome or by `abort`, and
 * whatever reaches it afterwards is discarded. Users' code can abort it during any call out.
 */
export class Job {
  readonly execution: Execution;
  readonly scope: Scope;
  readonly path: StepPath;
  readonly values: readonly unknown[];
  /** What an earlier go at this run left. */
  readonly stored: StoredStep | undefined;
  isOver = false;
  onAbort: ((reason: unknown) => void) | undefined;
  readonly #cell: Cell;
  #controller: AbortController | undefined;
  #attempts: number;
  #startedAt: number | undefined;

  constructor(execution: Execution, cell: Cell) {
    this.execution = execution;
    this.scope = execution.scope;
    this.path = execution.pathOf(cell);
    this.values = cell.node.deps.map((node) => execution.cellOf(node).value);
    this.stored = this.scope.journal?.find(this.path);
    this.#cell = cell;
    this.#attempts = this.stored?.attempts ?? 0;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /** The stored result, if there is one. */
  storedResult(): { readonly value: unknown } | undefined {
    const text = this.stored?.value;
    return text === undefined ? undefined : this.decoded(text);
  }

  /** Halts the run, and gives undefined, if the text is damaged or from a later release. */
  decoded(text: string): { readonly value: unknown } | undefined {
    try {
      return { value: decode(text) };
    } catch (error) {
      this.scope.halt(error);
      return undefined;
    }
  }

  /** Announces the start, and says whether to go on. */
  begin(): boolean {
    if (this.isOver) return false;
    this.#startedAt = performance.now();
    this.scope.report(this.path, "running", { attempts: ++this.#attempts });
    return !this.isOver;
  }

  retrying(error: Error): void {
    this.scope.report(this.path, "retrying", { attempts: this.#attempts++, error });
  }

  restore(value: unknown): void {
    if (!this.#end()) return;
    const { attempts, duration } = this.stored as StoredStep;
    this.scope.report(this.path, "restored", { attempts, duration, value });
    this.execution.settle(this.#cell, "done", value);
  }

  /** Stores the result, and only then lets the dependants start. */
  succeed({ value, error, undoable, isRebuilt }: Success): void {
    if (this.isOver) return;
    const { journal } = this.scope;
    const duration = this.#duration();
    const attempts = this.#attempts;
    const finish = (result: unknown): void => {
      if (!this.#end()) return;
      this.scope.report(this.path, "success", { attempts, duration, error, value: result });
      this.execution.settle(this.#cell, "done", result);
    };
    if (!journal || this.scope.isReplay) {
      finish(value);
      return;
    }
    let text: string | undefined;
    try {
      text = isRebuilt ? undefined : encodeValue(value);
    } catch (refusal) {
      this.fail(refusal);
      return;
    }
    // Dependants get what a resumed run would read, so that the two cannot differ.
    const result = text === undefined ? value : decode(text);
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
      .then(
        () => finish(result),
        (storageError: unknown) => {
          if (!this.isOver) this.scope.halt(storageError);
        },
      );
  }

  fail(thrown: unknown): void {
    this.#failWith(new StepError(this.path, thrown), toError(thrown));
  }

  /** Fails because an item or a child's step did, whose name the failure keeps. */
  failInside(failure: StepError): void {
    this.#failWith(failure, failure);
  }

  skip(outcome: Outcome = "skipped"): void {
    if (!this.#end()) return;
    const attempts = this.#attempts;
    if (this.#startedAt !== undefined) {
      this.scope.report(this.path, "aborted", { attempts, duration: this.#duration() });
    }
    if (this.stored?.value === undefined) {
      this.scope.note({ path: this.path, status: "skipped", attempts });
    }
    this.scope.report(this.path, "skipped", { attempts });
    this.execution.settle(this.#cell, outcome);
  }

  abort(reason: unknown): void {
    if (!this.#end()) return;
    this.#controller?.abort(reason);
    this.onAbort?.(reason);
    if (this.#startedAt === undefined) return;
    const details = { attempts: this.#attempts, duration: this.#duration() };
    this.scope.report(this.path, "aborted", details);
  }

  #failWith(failure: StepError, error: Error): void {
    if (!this.#end()) return;
    const details = { attempts: this.#attempts, duration: this.#duration() };
    if (this.scope.journal) {
      this.scope.note({ path: this.path, status: "error", ...details, error: encodeError(error) });
    }
    this.scope.report(this.path, "error", { ...details, error });
    this.execution.fail(this.#cell, failure);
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
