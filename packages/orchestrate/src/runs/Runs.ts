import { derived, type Store, state } from "@millrace/core";
import { show, toError } from "@millrace/internal";
import { abortError } from "../execution/abortError.js";
import type { StepEvent } from "../execution/StepEvent.js";
import type { Monitor } from "../pipeline/Monitor.js";
import type { Plan } from "../plan/compilePlan.js";
import type { RunQuery } from "../storage/RunStore.js";
import { DurableRuns } from "./DurableRuns.js";
import { inputStepFinder } from "./inputStep.js";
import type { Journal } from "./Journal.js";
import { Run, type RunOutcome } from "./Run.js";
import type { RunReport, RunSummary } from "./RunReport.js";
import { checkSameRequest, type RunRequest } from "./RunRequest.js";
import { randomId } from "./randomId.js";

/** What a pipeline remembers of its runs: a history in memory, or all that they did, on storage. */
export interface RunKeeper {
  /** Starts the run, from what is remembered of it. */
  launch(run: Run): void;
  afterFinish?(): Promise<void>;
  retire(run: Run, outcome: RunOutcome): void;
  /** `events` are the run's own, if it is under way in this process. */
  report(id: string, plan: Plan, events: readonly StepEvent[]): Promise<RunReport | undefined>;
  list(query: RunQuery): Promise<RunSummary[]>;
  remove(id: string): Promise<boolean>;
}

export interface ActiveRun {
  readonly id: string;
  /** When this process took it up, in milliseconds since the epoch. */
  readonly startedAt: number;
}

export type RecoveredRun<Output = unknown> =
  | { readonly id: string; readonly status: "completed"; readonly output: Output }
  | { readonly id: string; readonly status: "failed"; readonly error: Error };

/** The stored side of a trigger of a durable pipeline. */
export interface TriggeredRun extends ActiveRun {
  readonly journal: Journal;
  readonly events: StepEvent[];
  abort(reason: Error): void;
  /** `superseded` removes it, so that `recover` does not bring back what a newer trigger replaced. */
  end(how: "finished" | "superseded" | "stopped"): Promise<void>;
}

/** The runs of one pipeline that are under way in this process. */
export class Runs {
  readonly underWay: Store<readonly ActiveRun[]>;
  readonly #plan: Plan;
  readonly #monitor: Monitor;
  readonly #keeper: RunKeeper;
  readonly #version: RunRequest["version"];
  readonly #findInputStep: ReturnType<typeof inputStepFinder>;
  readonly #active = new Map<string, Run>();
  readonly #triggered = new Map<string, TriggeredRun>();
  /** The list is derived from this, so that it is built only for those who look. */
  readonly #revision = state(0);

  constructor(plan: Plan, monitor: Monitor, keeper: RunKeeper, version: RunRequest["version"]) {
    this.#plan = plan;
    this.#monitor = monitor;
    this.#keeper = keeper;
    this.#version = version;
    this.#findInputStep = inputStepFinder(plan);
    this.underWay = derived([this.#revision], () =>
      [...this.#active.values(), ...this.#triggered.values()].map(({ id, startedAt }) => ({
        id,
        startedAt,
      })),
    );
  }

  get isDurable(): boolean {
    return this.#keeper instanceof DurableRuns;
  }

  run(input: unknown, id: string, trigger?: string, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    const request: RunRequest = { input, trigger, version: this.#version };
    const joined = this.#active.get(id);
    if (joined && !joined.isOver) {
      checkSameRequest(id, joined.request, request);
      return joined.join(signal);
    }
    const run: Run = new Run({
      id,
      request,
      plan: this.#plan,
      inputStep: this.#findInputStep(request),
      observer: this.#monitor,
      afterFinish: () => this.#keeper.afterFinish?.(),
      onEnd: (outcome) => this.#retire(run, outcome),
    });
    const output = run.join(signal);
    this.#active.set(id, run);
    this.#monitor.enter();
    this.#changed();
    if (!run.isOver) this.#keeper.launch(run);
    return output;
  }

  /** Undefined without `persistence`. Throws if the input cannot be stored. */
  beginTriggered(
    input: unknown,
    trigger: string,
    onError: (error: unknown) => void,
    abort: TriggeredRun["abort"],
  ): TriggeredRun | undefined {
    const keeper = this.#keeper;
    if (!(keeper instanceof DurableRuns)) return undefined;
    const id = randomId();
    const { journal, created } = keeper.create(id, { input, trigger, version: this.#version });
    created.catch(onError);
    const end: TriggeredRun["end"] = async (how) => {
      if (how === "finished") await keeper.afterFinish();
      if (how === "superseded") {
        await journal.idle();
        await keeper.remove(id).catch((error: unknown) => this.#monitor.showError(error));
      }
      this.#triggered.delete(id);
      this.#changed();
    };
    const run: TriggeredRun = { id, startedAt: Date.now(), journal, events: [], abort, end };
    this.#triggered.set(id, run);
    this.#changed();
    return run;
  }

  report(id: string): Promise<RunReport | undefined> {
    const events = this.#active.get(id)?.scope.events ?? this.#triggered.get(id)?.events;
    return this.#keeper.report(id, this.#plan, events ?? []);
  }

  list(query: RunQuery): Promise<RunSummary[]> {
    return this.#keeper.list(query);
  }

  async recover(isWanted: () => boolean): Promise<RecoveredRun[]> {
    const keeper = this.#keeper;
    if (!(keeper instanceof DurableRuns)) return [];
    const unfinished = await keeper.list({
      statuses: ["running", "compensating"],
      after: undefined,
      limit: Number.POSITIVE_INFINITY,
    });
    const resume = async ({ id }: RunSummary): Promise<RecoveredRun[]> => {
      try {
        if (this.#triggered.has(id)) return [];
        const request = await keeper.requestOf(id);
        if (!request || !isWanted()) return [];
        const output = await this.run(request.input, id, request.trigger);
        return [{ id, status: "completed", output }];
      } catch (error) {
        return [{ id, status: "failed", error: toError(error) }];
      }
    };
    return (await Promise.all(unfinished.reverse().map(resume))).flat();
  }

  async forget(id: string): Promise<boolean> {
    const triggered = this.#triggered.get(id);
    (this.#active.get(id) ?? triggered)?.abort(abortError(`Run ${show(id)} was forgotten`));
    if (triggered) await triggered.journal.idle();
    return this.#keeper.remove(id);
  }

  abortAll(reason: Error): void {
    for (const run of [...this.#active.values()]) run.abort(reason);
  }

  #retire(run: Run, outcome: RunOutcome): void {
    if (this.#active.get(run.id) === run) this.#active.delete(run.id);
    this.#keeper.retire(run, outcome);
    this.#changed();
    if (outcome.kind === "failed") this.#monitor.leave("errored", outcome.error);
    else this.#monitor.leave(outcome.kind === "completed" ? "completed" : "idle");
  }

  #changed(): void {
    this.#monitor.publish(() => this.#revision.update((revision) => revision + 1));
  }
}
