import { conclude } from "../execution/conclude.js";
import { OneShotExecution } from "../execution/OneShotExecution.js";
import { type Observer, Scope } from "../execution/Scope.js";
import type { StepError } from "../execution/StepError.js";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import type { OpenedRun } from "./openRun.js";
import type { RunRequest } from "./RunRequest.js";

export type RunOutcome =
  | { readonly kind: "completed"; readonly output: unknown }
  | { readonly kind: "failed" | "aborted"; readonly error: unknown };

export interface RunSetup {
  readonly id: string;
  readonly plan: Plan;
  readonly request: RunRequest;
  readonly inputStep: PlanNode | undefined;
  readonly observer: Observer;
  /** Called when the run's outcome is stored. The callers wait for it. */
  afterFinish(): Promise<void> | undefined;
  /** Called once, before any caller hears the outcome. */
  onEnd(outcome: RunOutcome): void;
}

interface Caller {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** One call of `run`, and the calls that join it: open, execute, conclude. It can end at any of them. */
export class Run {
  readonly id: string;
  request: RunRequest;
  readonly startedAt = Date.now();
  readonly scope: Scope;
  isOver = false;
  readonly #setup: RunSetup;
  readonly #callers = new Set<Caller>();
  #execution: OneShotExecution | undefined;
  #undoing: AbortController | undefined;
  #opening: Promise<void> | undefined;

  constructor(setup: RunSetup) {
    this.id = setup.id;
    this.request = setup.request;
    this.#setup = setup;
    this.scope = new Scope(setup.observer, (error) => this.#stop({ kind: "failed", error }));
    this.scope.runId = setup.id;
    this.scope.events = [];
  }

  get isUndoing(): boolean {
    return this.#undoing !== undefined;
  }

  /** A caller's signal ends that caller's wait. The run stops when no caller is left. */
  join(signal: AbortSignal | undefined): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const caller: Caller = { resolve, reject };
      this.#callers.add(caller);
      if (!signal) return;
      const leave = (): void => {
        this.#callers.delete(caller);
        if (this.#callers.size === 0) this.abort(signal.reason);
        reject(signal.reason);
      };
      const andStopListening = (settle: (result: unknown) => void) => (result: unknown) => {
        signal.removeEventListener("abort", leave);
        settle(result);
      };
      caller.resolve = andStopListening(resolve);
      caller.reject = andStopListening(reject);
      signal.addEventListener("abort", leave, { once: true });
    });
  }

  /** With `opening`, the run waits for its stored state. */
  start(opening?: Promise<OpenedRun | undefined>): void {
    if (!opening) this.#execute();
    else this.#opening = opening.then((opened) => this.#onOpened(opened), this.scope.halt);
  }

  /** Leaves what is stored as it is, so the run can be resumed. */
  abort(reason: unknown): void {
    this.#stop({ kind: "aborted", error: reason });
  }

  /** Once the run is over: resolves when it has no storage call under way. */
  async released(): Promise<void> {
    await this.#opening;
    await this.scope.journal?.idle();
  }

  #onOpened(opened: OpenedRun | undefined): void {
    if (opened?.kind === "completed") this.#end(opened);
    else if (opened?.kind === "failed") this.#end({ kind: "failed", error: opened.failure });
    else if (opened) {
      this.scope.journal = opened.journal;
      this.scope.isReplay = opened.failure !== undefined;
      this.#execute(opened.failure);
    }
  }

  #execute(earlierFailure?: StepError): void {
    if (this.isOver) return;
    const { plan, inputStep } = this.#setup;
    const input = { step: inputStep, value: this.request.input };
    const execution = new OneShotExecution(plan, this.scope, [], input, () =>
      this.#conclude(earlierFailure ?? execution.failure, execution.output?.value),
    );
    this.#execution = execution;
    execution.start();
  }

  #conclude(failure: StepError | undefined, output: unknown): void {
    const { scope } = this;
    const { journal, undos } = scope;
    const outputStep = this.#setup.plan.output?.name ?? "";
    const signal = (): AbortSignal => {
      this.#undoing = new AbortController();
      if (this.isOver) this.#undoing.abort();
      return this.#undoing.signal;
    };
    conclude({ scope, journal, undos, failure, output, outputStep, signal }).then(async (error) => {
      await this.#setup.afterFinish();
      this.#end(error ? { kind: "failed", error } : { kind: "completed", output });
    }, scope.halt);
  }

  #stop(outcome: RunOutcome & { error: unknown }): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#execution?.stop(outcome.error);
    this.#undoing?.abort(outcome.error);
    this.#announce(outcome);
  }

  #end(outcome: RunOutcome): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#announce(outcome);
  }

  #announce(outcome: RunOutcome): void {
    this.#setup.onEnd(outcome);
    for (const caller of this.#callers) {
      if (outcome.kind === "completed") caller.resolve(outcome.output);
      else caller.reject(outcome.error);
    }
  }
}
