import type { StoreNotification } from "../base/stores.js";
import type { ActionQueue } from "../execution/ActionQueue.js";
import { ExecutionContext } from "../execution/ExecutionContext.js";
import { finishRun } from "../execution/finishRun.js";
import { handOver } from "../execution/StepState.js";
import type { ActiveRuns, TriggeredRun } from "../runs/ActiveRuns.js";
import type { Ended, PipelineStores } from "../status/PipelineStores.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import type { DownstreamStep } from "./DownstreamStep.js";
import { TriggerExecutor } from "./TriggerExecutor.js";
import type { UpstreamStep, UpstreamSteps } from "./UpstreamSteps.js";

export interface TriggerRunnerSetup {
  readonly plan: Plan;
  readonly stores: PipelineStores;
  readonly runs: ActiveRuns;
  readonly actions: ActionQueue;
  readonly upstream: UpstreamSteps;
  readonly downstream: ReadonlyMap<PlanNode, DownstreamStep>;
  /** Storage has failed or the run was forgotten, and the runner has stopped. */
  onHalt(): void;
}

/**
 * Runs a pipeline's triggers, from the first until a reset. It is busy from a trigger until every
 * step has settled; triggers that come meanwhile extend that busy period, which then finishes as a
 * run does.
 */
export class TriggerRunner {
  readonly #setup: TriggerRunnerSetup;
  readonly #context: ExecutionContext;
  readonly #executor: TriggerExecutor;
  readonly #stopped = new AbortController();
  #isBusy = false;
  #isOnlyStart = false;
  #hasStarted = false;
  #run: TriggeredRun | undefined;
  /** Steps that were compensated. Their values are void, so the next trigger does them again. */
  #compensated: PlanNode[] = [];

  constructor(setup: TriggerRunnerSetup) {
    const { plan, stores, actions, upstream, downstream } = setup;
    this.#setup = setup;
    this.#context = new ExecutionContext(stores, (error) => this.#halt(error), actions);
    this.#executor = new TriggerExecutor(plan, this.#context, upstream, downstream, () =>
      this.finishIfSettled(),
    );
  }

  trigger(
    updated: readonly UpstreamStep[],
    fired: UpstreamStep | undefined,
    isStart: boolean,
  ): void {
    this.#becomeBusy(isStart);
    if (fired && this.#isBusy) this.#beginRun(fired);
    if (!this.#isBusy) return;
    const nodes = this.#hasStarted ? updated.map(({ node }) => node) : this.#setup.plan.nodes;
    this.#hasStarted = true;
    this.#executor.restart(nodes.concat(this.#compensated.splice(0)));
    if (!this.#executor.failure) this.#setup.stores.clearError();
  }

  onDownstream(rawStep: DownstreamStep, notification: StoreNotification): void {
    const role = this.#executor.classify(rawStep, notification);
    if (role === "late" || this.#stopped.signal.aborted) return;
    if (role === "trigger") this.#becomeBusy(false);
    if (this.#isBusy) this.#executor.settleDownstream(rawStep, notification);
  }

  /** Ends the busy period if nothing is left to wait for. */
  finishIfSettled(): void {
    // What is already queued, such as the next value of a burst, belongs to this busy period.
    this.#setup.actions.whenQuiet(() => {
      if (!this.#isBusy || !this.#executor.isSettled || this.#setup.upstream.isAwaiting) return;
      if (!this.#executor.releaseHeld()) this.#finish();
    });
  }

  stop(reason: unknown, ended: Ended = "idle"): void {
    const wasBusy = this.#isBusy;
    this.#isBusy = false;
    this.#stopped.abort(reason);
    this.#executor.stop(reason);
    void this.#takeRun()?.end("stopped");
    if (wasBusy) this.#setup.stores.end(ended, reason);
  }

  #halt(error: unknown, ended: Ended = "errored"): void {
    if (this.#stopped.signal.aborted) return;
    this.#setup.onHalt();
    this.stop(error, ended);
  }

  #becomeBusy(isStart: boolean): void {
    this.#isOnlyStart = isStart;
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#setup.stores.begin();
  }

  #beginRun({ node, notification }: UpstreamStep): void {
    const context = this.#context;
    void this.#takeRun()?.end("superseded");
    try {
      const input = (notification as { value: unknown }).value;
      const run: TriggeredRun | undefined = this.#setup.runs.beginTriggered(
        input,
        node.name,
        (error) => this.#run === run && this.#halt(error),
        (reason) => this.#run === run && this.#halt(reason, "idle"),
      );
      this.#run = run;
      context.runId = run?.id;
      context.journal = run?.journal;
      context.events = run?.events;
    } catch (refusal) {
      this.#halt(refusal);
    }
  }

  #takeRun(): TriggeredRun | undefined {
    const run = this.#run;
    this.#run = this.#context.runId = this.#context.journal = this.#context.events = undefined;
    return run;
  }

  #finish(): void {
    const { stores, plan } = this.#setup;
    const { failure, isIncomplete } = this.#executor.takeOutcome(this.#isOnlyStart);
    const compensations = this.#context.compensations.splice(0);
    const run = this.#takeRun();
    const leave = (error: unknown): void =>
      stores.end(error ? "errored" : isIncomplete ? "idle" : "completed", error);
    this.#isBusy = false;
    if (!run && (!failure || compensations.length === 0)) {
      leave(failure);
      return;
    }
    const undone = new Set(failure ? compensations.map(({ path }) => path[0]) : []);
    this.#compensated = plan.nodes.filter(({ name }) => undone.has(name));
    // A context of its own, since the next trigger need not wait for this. It need not
    // halt: after a storage error, the journal's next write rejects.
    const context = new ExecutionContext(stores, () => {});
    context.runId = run?.id;
    context.journal = run?.journal;
    context.events = run?.events;
    const { signal } = this.#stopped;
    finishRun({
      context,
      compensations,
      failure,
      output: handOver(this.#executor.output),
      outputStep: plan.output?.name ?? "",
      signal: () => signal,
    })
      .catch((error: unknown) => error)
      .then(async (error) => {
        await run?.end(signal.aborted ? "stopped" : "finished");
        if (signal.aborted) stores.end("idle");
        else leave(error);
      });
  }
}
