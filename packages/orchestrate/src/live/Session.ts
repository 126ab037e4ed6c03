import { conclude } from "../execution/conclude.js";
import type { Scheduler } from "../execution/Scheduler.js";
import { Scope } from "../execution/Scope.js";
import type { Ended, Monitor } from "../pipeline/Monitor.js";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import type { Runs, TriggeredRun } from "../runs/Runs.js";
import type { Answer } from "../stores/listen.js";
import type { Input, Inputs } from "./Inputs.js";
import { LiveExecution } from "./LiveExecution.js";
import type { Relay } from "./Relay.js";

export interface SessionSetup {
  readonly plan: Plan;
  readonly monitor: Monitor;
  readonly runs: Runs;
  readonly scheduler: Scheduler;
  readonly inputs: Inputs;
  readonly relays: ReadonlyMap<PlanNode, Relay>;
  /** Storage has failed or the run was forgotten, and the session has stopped. */
  onHalt(): void;
}

/**
 * A pipeline's triggers, from the first until a reset. It is busy from a trigger until every step
 * has settled; triggers that come meanwhile prolong that one spell, which then concludes as a run does.
 */
export class Session {
  readonly #setup: SessionSetup;
  readonly #scope: Scope;
  readonly #execution: LiveExecution;
  readonly #stopped = new AbortController();
  #isBusy = false;
  #isOnlyStart = false;
  #hasStarted = false;
  #run: TriggeredRun | undefined;
  /** Steps that were compensated. Their values are void, so the next trigger does them again. */
  #undone: PlanNode[] = [];

  constructor(setup: SessionSetup) {
    const { plan, monitor, scheduler, inputs, relays } = setup;
    this.#setup = setup;
    this.#scope = new Scope(monitor, (error) => this.#halt(error), scheduler);
    this.#execution = new LiveExecution(plan, this.#scope, inputs, relays, () => this.review());
  }

  trigger(news: readonly Input[], fired: Input | undefined, isStart: boolean): void {
    this.#becomeBusy(isStart);
    if (fired && this.#isBusy) this.#beginRun(fired);
    if (!this.#isBusy) return;
    const nodes = this.#hasStarted ? news.map(({ node }) => node) : this.#setup.plan.nodes;
    this.#hasStarted = true;
    this.#execution.restart(nodes.concat(this.#undone.splice(0)));
    if (!this.#execution.failure) this.#setup.monitor.clearError();
  }

  onRelay(relay: Relay, answer: Answer): void {
    const role = this.#execution.classify(relay, answer);
    if (role === "late" || this.#stopped.signal.aborted) return;
    if (role === "trigger") this.#becomeBusy(false);
    if (this.#isBusy) this.#execution.answer(relay, answer);
  }

  /** Ends the spell if nothing is left to wait for. */
  review(): void {
    // What is already queued, such as the next value of a burst, belongs to this spell.
    this.#setup.scheduler.whenQuiet(() => {
      if (!this.#isBusy || !this.#execution.isSettled || this.#setup.inputs.isAwaiting) return;
      if (!this.#execution.releaseHeld()) this.#conclude();
    });
  }

  stop(reason: unknown, ended: Ended = "idle"): void {
    const wasBusy = this.#isBusy;
    this.#isBusy = false;
    this.#stopped.abort(reason);
    this.#execution.stop(reason);
    void this.#takeRun()?.end("stopped");
    if (wasBusy) this.#setup.monitor.leave(ended, reason);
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
    this.#setup.monitor.enter();
  }

  #beginRun({ node, answer }: Input): void {
    const scope = this.#scope;
    void this.#takeRun()?.end("superseded");
    try {
      const input = (answer as { value: unknown }).value;
      const run: TriggeredRun | undefined = this.#setup.runs.beginTriggered(
        input,
        node.name,
        (error) => this.#run === run && this.#halt(error),
        (reason) => this.#run === run && this.#halt(reason, "idle"),
      );
      this.#run = run;
      scope.runId = run?.id;
      scope.journal = run?.journal;
      scope.events = run?.events;
    } catch (refusal) {
      this.#halt(refusal);
    }
  }

  #takeRun(): TriggeredRun | undefined {
    const run = this.#run;
    this.#run = this.#scope.runId = this.#scope.journal = this.#scope.events = undefined;
    return run;
  }

  #conclude(): void {
    const { monitor, plan } = this.#setup;
    const { failure, isIncomplete } = this.#execution.takeVerdict(this.#isOnlyStart);
    const undos = this.#scope.undos.splice(0);
    const run = this.#takeRun();
    const leave = (error: unknown): void =>
      monitor.leave(error ? "errored" : isIncomplete ? "idle" : "completed", error);
    this.#isBusy = false;
    if (!run && (!failure || undos.length === 0)) {
      leave(failure);
      return;
    }
    const undone = new Set(failure ? undos.map(({ path }) => path[0]) : []);
    this.#undone = plan.nodes.filter(({ name }) => undone.has(name));
    // A scope of its own, since the next trigger need not wait for this.
    const scope = new Scope(monitor, () => {});
    scope.runId = run?.id;
    scope.events = run?.events;
    const { signal } = this.#stopped;
    conclude({
      scope,
      journal: run?.journal,
      undos,
      failure,
      output: this.#execution.output?.value,
      outputStep: plan.output?.name ?? "",
      signal: () => signal,
    })
      .catch((error: unknown) => error)
      .then(async (error) => {
        await run?.end(signal.aborted ? "stopped" : "finished");
        if (signal.aborted) monitor.leave("idle");
        else leave(error);
      });
  }
}
