import { abortError } from "../base/async.js";
import type { StoreNotification } from "../base/stores.js";
import type { ExecutionContext } from "../execution/ExecutionContext.js";
import { Executor } from "../execution/Executor.js";
import { OneShotExecutor } from "../execution/OneShotExecutor.js";
import type { Outcome, StepResult, StepState } from "../execution/StepState.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import type { StepError, StepPath } from "../steps/StepError.js";
import { isWork } from "../steps/StepSpec.js";
import type { DownstreamStep } from "./DownstreamStep.js";
import { lags, newest, type UpstreamSteps, type VectorClock } from "./UpstreamSteps.js";

interface Result extends StepResult {
  readonly clock: VectorClock;
}

/** What came of the steps that were started since the pipeline was last at rest. */
export interface TriggerOutcome {
  readonly failure: StepError | undefined;
  /** A task is still without the value of some source. */
  readonly isIncomplete: boolean;
}

/**
 * The executor that triggers drive. It lasts until a reset, and a trigger starts again only what
 * lies below it, so that several triggers can share a pipeline.
 */
export class TriggerExecutor extends Executor {
  readonly #upstream: UpstreamSteps;
  readonly #downstream: ReadonlyMap<PlanNode, DownstreamStep>;
  readonly #onSettled: () => void;
  readonly #results = new Map<StepState, Result>();
  /** Downstream steps that have been fed for the present trigger. What the others emit is late. */
  readonly #fed = new Set<StepState>();
  /** Joins that wait to learn whether a timed step passes the trigger on. */
  readonly #held = new Set<PlanNode>();
  readonly #touched = new Set<StepState>(this.steps);

  constructor(
    plan: Plan,
    context: ExecutionContext,
    upstream: UpstreamSteps,
    downstream: ReadonlyMap<PlanNode, DownstreamStep>,
    onSettled: () => void,
  ) {
    super(plan, context, []);
    this.#upstream = upstream;
    this.#downstream = downstream;
    this.#onSettled = onSettled;
  }

  child(plan: Plan, path: StepPath, onEnd: () => void): Executor {
    return new OneShotExecutor(plan, this.context, path, undefined, onEnd);
  }

  /** Starts `nodes` again, with all that lies below them. */
  restart(nodes: readonly PlanNode[]): void {
    const steps = this.#invalidate(nodes);
    this.context.actions.soon(() => this.resume(steps));
  }

  /**
   * Looks again at the joins whose timed step has dropped the trigger. Says whether there were any.
   */
  releaseHeld(): boolean {
    if (this.#held.size === 0) return false;
    this.restart([...this.#held]);
    return true;
  }

  /**
   * Whether a downstream step's notification is awaited, is a trigger for the steps below it, or
   * comes too late.
   */
  classify(rawStep: DownstreamStep, { kind }: StoreNotification): "awaited" | "trigger" | "late" {
    const step = this.stepOf(rawStep.node);
    if (step.phase === "running") return "awaited";
    const isCurrent = this.#fed.has(step) || !rawStep.hasBeenFed;
    const isUpdate = kind === "value" || kind === "error";
    return isUpdate && isCurrent && !step.isOpen && step.phase !== "blocked" ? "trigger" : "late";
  }

  /** Settles a downstream step; one that had already settled starts the steps below it again. */
  settleDownstream({ node }: DownstreamStep, notification: StoreNotification): void {
    const step = this.stepOf(node);
    const below = step.isOpen ? [] : this.#invalidate([node]);
    step.phase = "running";
    this.#fed.add(step);
    this.settleBy(step, notification);
    if (below.length > 0) this.resume(below);
  }

  /**
   * Gives the outcome of the steps started since the last call. `strictly` is for the start, when
   * no trigger has fired.
   */
  takeOutcome(strictly: boolean): TriggerOutcome {
    const steps = [...this.#touched];
    this.#touched.clear();
    const isBlocked = steps.some(({ phase }) => phase === "blocked");
    const lacksInput = ({ phase, node }: StepState): boolean =>
      phase === "unreached" &&
      isWork(node.spec) &&
      (strictly || node.deps.some((dep) => this.stepOf(dep).phase === "done"));
    const failure = steps.find((step) => step.failure)?.failure;
    return {
      failure: failure ?? (isBlocked ? this.failure : undefined),
      isIncomplete: steps.some(lacksInput),
    };
  }

  override settle(step: StepState, outcome: Outcome, result?: StepResult): void {
    if (result) {
      const clock = this.#upstream.get(step.node)?.clock ?? this.#latestAbove(step);
      this.#results.set(step, { ...result, clock });
    }
    super.settle(step, outcome, result);
  }

  protected onSettled(): void {
    this.#onSettled();
  }

  protected override reasonNotToStart(step: StepState): Outcome | undefined {
    const reason = super.reasonNotToStart(step);
    if (this.#upstream.get(step.node)) return reason === "blocked" ? reason : undefined;
    if (reason || !isWork(step.node.spec) || this.#currentResults(step).every(Boolean)) {
      return reason;
    }
    // One arm has dropped this trigger, or is yet to pass it on; its value is an older trigger's.
    if (!this.#upstream.isAwaiting) return "skipped";
    this.#held.add(step.node);
    return "unreached";
  }

  protected startReactive(step: StepState): void {
    const rawStep = this.#downstream.get(step.node);
    if (!rawStep) {
      const notification = this.#upstream.get(step.node)?.notification;
      if (notification) this.settleBy(step, notification);
      else this.settle(step, "unreached");
      return;
    }
    this.#fed.add(step);
    this.context.observer.publish(() => {
      const notification = rawStep.feed(this.#currentResults(step));
      if (notification) this.settleBy(step, notification);
    });
  }

  #invalidate(nodes: readonly PlanNode[]): StepState[] {
    const steps = new Set(nodes.map((node) => this.stepOf(node)));
    for (const step of steps) {
      this.reopen(step);
      this.#results.delete(step);
      this.#fed.delete(step);
      this.#held.delete(step.node);
      this.#touched.add(step);
      // An upstream step is started again only by its own new value or error.
      for (const node of step.node.dependants) {
        if (!this.#upstream.get(node)) steps.add(this.stepOf(node));
      }
    }
    const names = new Set<unknown>([...steps].map(({ node }) => node.name));
    this.context.compensations = this.context.compensations.filter(
      ({ path }) => !names.has(path[0]),
    );
    let reason: Error | undefined;
    for (const { execution } of steps) {
      if (!execution || execution.isOver) continue;
      reason ??= abortError("A newer trigger took this one's place");
      execution.abort(reason);
    }
    return [...steps];
  }

  #latestAbove({ node }: StepState): VectorClock {
    return newest(node.deps.flatMap((dep) => this.#results.get(this.stepOf(dep))?.clock ?? []));
  }

  /** Each dependency's result, unless it has none, or another's comes from a newer trigger. */
  #currentResults(step: StepState): (Result | undefined)[] {
    const latest = this.#latestAbove(step);
    return step.node.deps.map((dep) => {
      const result = this.#results.get(this.stepOf(dep));
      return result && !lags(result.clock, latest) ? result : undefined;
    });
  }
}
