import { ExecutionContext, type ExecutionObserver } from "../execution/ExecutionContext.js";
import { finishRun } from "../execution/finishRun.js";
import { OneShotExecutor } from "../execution/OneShotExecutor.js";
import { handOver, type StepResult } from "../execution/StepState.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import type { StepError } from "../steps/StepError.js";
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
  readonly maxRecoveries: number | undefined;
  readonly observer: ExecutionObserver;
  /** Called when the run's outcome is stored. The callers wait for it. */
  afterFinish(): Promise<void> | undefined;
  /** Called once, before any caller gets the outcome. */
  onEnd(outcome: RunOutcome): void;
}

interface Caller {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/**
 * One call of `run`, and the calls that join it: open, execute, finish. It can end at any of them.
 */
export class Run {
  readonly id: string;
  request: RunRequest;
  /** What the steps get. */
  input: StepResult;
  /** Set if `recover` started it. */
  readonly maxRecoveries: number | undefined;
  readonly startedAt = Date.now();
  readonly context: ExecutionContext;
  isOver = false;
  readonly #setup: RunSetup;
  readonly #callers = new Set<Caller>();
  #executor: OneShotExecutor | undefined;
  #compensating: AbortController | undefined;
  #opening: Promise<void> | undefined;

  constructor(setup: RunSetup) {
    this.id = setup.id;
    this.request = setup.request;
    this.input = { value: setup.request.input };
    this.maxRecoveries = setup.maxRecoveries;
    this.#setup = setup;
    this.context = new ExecutionContext(setup.observer, (error) =>
      this.#stop({ kind: "failed", error }),
    );
    this.context.runId = setup.id;
    this.context.events = [];
  }

  get isCompensating(): boolean {
    return this.#compensating !== undefined;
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
    else this.#opening = opening.then((opened) => this.#onOpened(opened), this.context.halt);
  }

  /** Leaves what is stored as it is, so the run can be resumed. */
  abort(reason: unknown): void {
    this.#stop({ kind: "aborted", error: reason });
  }

  /** Once the run is over: ends its recovery, and resolves when no write is under way. */
  async released(): Promise<void> {
    await this.#opening;
    this.context.journal?.recovery.stop();
    await this.context.journal?.idle();
  }

  #onOpened(opened: OpenedRun | undefined): void {
    if (opened?.kind === "completed") this.#end(opened);
    else if (opened?.kind === "failed") this.#end({ kind: "failed", error: opened.failure });
    else if (opened) {
      this.context.journal = opened.journal;
      this.context.isCompensating = opened.failure !== undefined;
      this.#execute(opened.failure);
    }
  }

  #execute(earlierFailure?: StepError): void {
    if (this.isOver) return;
    const { plan, inputStep } = this.#setup;
    const input = { step: inputStep, ...this.input };
    const executor = new OneShotExecutor(plan, this.context, [], input, () =>
      this.#finish(earlierFailure ?? executor.failure, handOver(executor.output)),
    );
    this.#executor = executor;
    executor.start();
  }

  #finish(failure: StepError | undefined, output: unknown): void {
    const { context } = this;
    const { compensations } = context;
    const outputStep = this.#setup.plan.output?.name ?? "";
    const signal = (): AbortSignal => {
      this.#compensating = new AbortController();
      if (this.isOver) this.#compensating.abort();
      return this.#compensating.signal;
    };
    finishRun({ context, compensations, failure, output, outputStep, signal }).then(
      async (error) => {
        await this.#setup.afterFinish();
        this.#end(error ? { kind: "failed", error } : { kind: "completed", output });
      },
      context.halt,
    );
  }

  #stop(outcome: RunOutcome & { error: unknown }): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#executor?.stop(outcome.error);
    this.#compensating?.abort(outcome.error);
    this.#notifyCallers(outcome);
  }

  #end(outcome: RunOutcome): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#notifyCallers(outcome);
  }

  #notifyCallers(outcome: RunOutcome): void {
    this.#setup.onEnd(outcome);
    for (const caller of this.#callers) {
      if (outcome.kind === "completed") caller.resolve(outcome.output);
      else caller.reject(outcome.error);
    }
  }
}
