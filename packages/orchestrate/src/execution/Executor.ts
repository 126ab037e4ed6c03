import { toError } from "@millrace/internal";
import type { StoreNotification } from "../base/stores.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import { StepError, type StepPath } from "../steps/StepError.js";
import { isTrigger, isWork } from "../steps/StepSpec.js";
import { copierOnceChanged } from "../storage/encoding.js";
import type { ExecutionContext } from "./ExecutionContext.js";
import { runForEach } from "./runForEach.js";
import { runSubPipeline } from "./runSubPipeline.js";
import { restoreTask, runTask } from "./runTask.js";
import { type ParentExecutor, StepExecution } from "./StepExecution.js";
import { type Outcome, type StepResult, StepState } from "./StepState.js";

/**
 * Starts each step once its dependencies have settled. Runs, child pipelines and
 * triggers all go through it, and differ only in how they get the values of sources and raw steps.
 */
export abstract class Executor implements ParentExecutor {
  readonly plan: Plan;
  readonly context: ExecutionContext;
  readonly path: StepPath;
  /** Whether a finished step here, or in a child, has a compensation. */
  hasCompensation = false;
  protected readonly steps: readonly StepState[];
  #openSteps: number;
  #isStopped = false;
  /** In the order they failed. */
  readonly #failed = new Set<StepState>();

  constructor(plan: Plan, context: ExecutionContext, path: StepPath) {
    this.plan = plan;
    this.context = context;
    this.path = path;
    this.steps = plan.nodes.map((node) => new StepState(node));
    this.#openSteps = this.steps.length;
  }

  /** Starts a source or a raw step, which must later be settled. */
  protected abstract startReactive(step: StepState): void;

  /** Called whenever no step is left pending or running. */
  protected abstract onSettled(): void;

  /** Makes a child pipeline. It is here so that this file need not import its own subclass. */
  abstract child(plan: Plan, path: StepPath, onEnd: () => void): Executor;

  get failure(): StepError | undefined {
    for (const step of this.#failed) return step.failure;
    return undefined;
  }

  /** Undefined if the output step has no value. */
  get output(): StepResult | undefined {
    const step = this.plan.output && this.stepOf(this.plan.output);
    return step?.phase === "done" ? step.result : undefined;
  }

  get isSettled(): boolean {
    return this.#openSteps === 0;
  }

  protected get isStopped(): boolean {
    return this.#isStopped;
  }

  start(): void {
    this.context.actions.soon(() => this.resume(this.steps));
  }

  /** Aborts what is running, for good. */
  stop(reason: unknown): void {
    this.#isStopped = true;
    for (const step of this.steps) step.execution?.abort(reason);
  }

  settle(step: StepState, outcome: Outcome, result?: StepResult): void {
    if (this.#isStopped) return;
    step.phase = outcome;
    step.result = result;
    step.execution = undefined;
    this.#openSteps--;
    const ready: StepState[] = [];
    for (const node of step.node.dependants) {
      const dependant = this.stepOf(node);
      if (--dependant.openDeps === 0) ready.push(dependant);
    }
    if (ready.length > 0 || this.isSettled) this.context.actions.soon(() => this.#advance(ready));
  }

  fail(step: StepState, failure: StepError): void {
    if (this.#isStopped) return;
    step.failure = failure;
    this.#failed.add(step);
    if (this.path.length === 0 && this.#failed.size === 1) this.context.observer.onFailure(failure);
    this.settle(step, "failed");
  }

  /** Settles a source or a raw step by what its store sent. */
  protected settleBy(step: StepState, notification: StoreNotification): void {
    if (notification.kind === "value")
      this.settle(step, "done", this.#resultOf(step, notification.value));
    else if (notification.kind === "error") this.failReactive(step, notification.error);
    else this.settle(step, "skipped");
  }

  /** Fails a source or a raw step, which has no `StepExecution` to report it. */
  protected failReactive(step: StepState, thrown: unknown): void {
    if (!step.isOpen) return;
    const path = this.pathOf(step);
    this.context.emit(path, "error", { error: toError(thrown) });
    this.fail(step, new StepError(path, thrown));
  }

  pathOf(step: StepState): StepPath {
    return [...this.path, step.node.name];
  }

  stepOf(node: PlanNode): StepState {
    return this.steps[node.index] as StepState;
  }

  /** Starts those of `steps` that are ready. Call it from an action of the action queue. */
  protected resume(steps: readonly StepState[]): void {
    this.#advance(steps);
    if (this.path.length > 0) return;
    this.context.actions.whenQuiet(() => {
      for (const { phase, node } of steps) {
        if (this.#isStopped) return;
        if (phase === "pending" || phase === "unreached")
          this.context.observer.onWaiting(node.name);
      }
    });
  }

  /** Puts a step back to pending. The caller sees to its dependants, and aborts its execution. */
  protected reopen(step: StepState): void {
    if (!step.isOpen) {
      this.#openSteps++;
      for (const node of step.node.dependants) this.stepOf(node).openDeps++;
    }
    this.#failed.delete(step);
    step.phase = "pending";
    step.failure = undefined;
  }

  /** Why a step whose dependencies have all settled cannot start, if it cannot. */
  protected reasonNotToStart(step: StepState): Outcome | undefined {
    let reason: Outcome | undefined;
    let hasValue = false;
    for (const node of step.node.deps) {
      const { phase } = this.stepOf(node);
      if (phase === "failed" || phase === "blocked") return "blocked";
      if (phase === "done") hasValue = true;
      else if (reason !== "skipped") reason = phase as Outcome;
    }
    // A raw step makes do with any one value, so that `merge` can join alternative branches.
    return hasValue && step.node.spec.kind === "step" ? undefined : reason;
  }

  /** A trigger's value is a stored input, and a raw step may pass on parts of stored values. */
  #resultOf({ node }: StepState, value: unknown): StepResult {
    const isFromStored =
      this.context.journal &&
      (isTrigger(node.spec) || node.deps.some((dep) => this.stepOf(dep).result?.copy));
    return { value, copy: isFromStored ? copierOnceChanged(value) : undefined };
  }

  #advance(steps: readonly StepState[]): void {
    const wasSettled = this.isSettled;
    for (const step of steps) {
      if (this.#isStopped) return;
      if (step.phase === "pending" && step.openDeps === 0) this.#begin(step);
    }
    // A step that settles the last of all queues another call, which is the one to say so.
    if (wasSettled && !this.#isStopped) this.onSettled();
  }

  #begin(step: StepState): void {
    const { spec } = step.node;
    const reason = this.reasonNotToStart(step);
    step.phase = "running";
    if (!isWork(spec)) {
      if (reason) this.settle(step, reason);
      else this.startReactive(step);
    } else if (reason === "unreached") {
      this.settle(step, reason);
    } else {
      const execution = new StepExecution(this, step);
      step.execution = execution;
      if (reason) {
        // Steps may have been added above one that is stored, and it must still be undone.
        if (spec.kind === "task") restoreTask(execution, spec);
        execution.skip(reason);
      } else if (spec.kind === "task") runTask(execution, spec);
      else if (spec.kind === "forEach") runForEach(execution, spec);
      else runSubPipeline(execution, spec);
    }
  }
}
