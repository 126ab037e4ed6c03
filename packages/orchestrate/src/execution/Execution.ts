import { toError } from "@millrace/internal";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import { isWork } from "../steps/Recipe.js";
import type { Answer } from "../stores/listen.js";
import { Cell, type Outcome } from "./Cell.js";
import { Job } from "./Job.js";
import { runForEach } from "./runForEach.js";
import { runSubPipeline } from "./runSubPipeline.js";
import { restoreTask, runTask } from "./runTask.js";
import type { Scope } from "./Scope.js";
import { StepError, type StepPath } from "./StepError.js";

/**
 * The executor: it starts each step once its dependencies have settled. Runs, child pipelines and
 * triggers all go through it, and differ only in how they get the values of sources and raw steps.
 */
export abstract class Execution {
  readonly plan: Plan;
  readonly scope: Scope;
  readonly path: StepPath;
  /** Whether a finished step here, or in a child, has a compensation. */
  isUndoable = false;
  protected readonly cells: readonly Cell[];
  #openCells: number;
  #isStopped = false;
  /** In the order they failed. */
  readonly #failed = new Set<Cell>();

  constructor(plan: Plan, scope: Scope, path: StepPath) {
    this.plan = plan;
    this.scope = scope;
    this.path = path;
    this.cells = plan.nodes.map((node) => new Cell(node));
    this.#openCells = this.cells.length;
  }

  /** Starts a source or a raw step, which must later be settled. */
  protected abstract startReactive(cell: Cell): void;

  /** Called whenever no step is left pending or running. */
  protected abstract onSettled(): void;

  /** Makes a child pipeline. It is here so that this file need not import its own subclass. */
  abstract child(plan: Plan, path: StepPath, onEnd: () => void): Execution;

  get failure(): StepError | undefined {
    for (const cell of this.#failed) return cell.failure;
    return undefined;
  }

  /** Undefined if the output step has no value. */
  get output(): { readonly value: unknown } | undefined {
    const cell = this.plan.output && this.cellOf(this.plan.output);
    return cell?.phase === "done" ? cell : undefined;
  }

  get isSettled(): boolean {
    return this.#openCells === 0;
  }

  protected get isStopped(): boolean {
    return this.#isStopped;
  }

  start(): void {
    this.scope.scheduler.soon(() => this.resume(this.cells));
  }

  /** Aborts what is running, for good. */
  stop(reason: unknown): void {
    this.#isStopped = true;
    for (const cell of this.cells) cell.job?.abort(reason);
  }

  settle(cell: Cell, outcome: Outcome, value?: unknown): void {
    if (this.#isStopped) return;
    cell.phase = outcome;
    cell.value = value;
    cell.job = undefined;
    this.#openCells--;
    const ready: Cell[] = [];
    for (const node of cell.node.dependants) {
      const dependant = this.cellOf(node);
      if (--dependant.openDeps === 0) ready.push(dependant);
    }
    if (ready.length > 0 || this.isSettled) this.scope.scheduler.soon(() => this.#advance(ready));
  }

  fail(cell: Cell, failure: StepError): void {
    if (this.#isStopped) return;
    cell.failure = failure;
    this.#failed.add(cell);
    if (this.path.length === 0 && this.#failed.size === 1) this.scope.observer.onFailure(failure);
    this.settle(cell, "failed");
  }

  /** Settles a source or a raw step by what its store said. */
  protected settleBy(cell: Cell, answer: Answer): void {
    if (answer.kind === "value") this.settle(cell, "done", answer.value);
    else if (answer.kind === "error") this.failReactive(cell, answer.error);
    else this.settle(cell, "skipped");
  }

  /** Fails a source or a raw step, which has no job to report it. */
  protected failReactive(cell: Cell, thrown: unknown): void {
    if (!cell.isOpen) return;
    const path = this.pathOf(cell);
    this.scope.report(path, "error", { error: toError(thrown) });
    this.fail(cell, new StepError(path, thrown));
  }

  pathOf(cell: Cell): StepPath {
    return [...this.path, cell.node.name];
  }

  cellOf(node: PlanNode): Cell {
    return this.cells[node.index] as Cell;
  }

  /** Starts those of `cells` that are ready. Call it from an action of the scheduler. */
  protected resume(cells: readonly Cell[]): void {
    this.#advance(cells);
    if (this.path.length > 0) return;
    this.scope.scheduler.whenQuiet(() => {
      for (const { phase, node } of cells) {
        if (this.#isStopped) return;
        if (phase === "pending" || phase === "unreached") this.scope.observer.onWaiting(node.name);
      }
    });
  }

  /** Puts a cell back to pending. The caller sees to its dependants, and aborts its job. */
  protected reopen(cell: Cell): void {
    if (!cell.isOpen) {
      this.#openCells++;
      for (const node of cell.node.dependants) this.cellOf(node).openDeps++;
    }
    this.#failed.delete(cell);
    cell.phase = "pending";
    cell.failure = undefined;
  }

  /** Why a cell whose dependencies have all settled cannot start, if it cannot. */
  protected obstacleTo(cell: Cell): Outcome | undefined {
    let obstacle: Outcome | undefined;
    let hasValue = false;
    for (const node of cell.node.deps) {
      const { phase } = this.cellOf(node);
      if (phase === "failed" || phase === "blocked") return "blocked";
      if (phase === "done") hasValue = true;
      else if (obstacle !== "skipped") obstacle = phase as Outcome;
    }
    // A raw step makes do with any one value, so that `merge` can join alternative branches.
    return hasValue && cell.node.recipe.kind === "step" ? undefined : obstacle;
  }

  #advance(cells: readonly Cell[]): void {
    const wasSettled = this.isSettled;
    for (const cell of cells) {
      if (this.#isStopped) return;
      if (cell.phase === "pending" && cell.openDeps === 0) this.#begin(cell);
    }
    // A cell that settles the last of all queues another call, which is the one to say so.
    if (wasSettled && !this.#isStopped) this.onSettled();
  }

  #begin(cell: Cell): void {
    const { recipe } = cell.node;
    const obstacle = this.obstacleTo(cell);
    cell.phase = "running";
    if (!isWork(recipe)) {
      if (obstacle) this.settle(cell, obstacle);
      else this.startReactive(cell);
    } else if (obstacle === "unreached") {
      this.settle(cell, obstacle);
    } else {
      const job = new Job(this, cell);
      cell.job = job;
      if (obstacle) {
        // Steps may have been added above one that is stored, and it must still be undone.
        if (recipe.kind === "task") restoreTask(job, recipe);
        job.skip(obstacle);
      } else if (recipe.kind === "task") runTask(job, recipe);
      else if (recipe.kind === "forEach") runForEach(job, recipe);
      else runSubPipeline(job, recipe);
    }
  }
}
