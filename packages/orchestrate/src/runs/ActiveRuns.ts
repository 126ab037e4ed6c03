import { derived, type Store, state } from "@millrace/core";
import { invalid, show, toError } from "@millrace/internal";
import { abortError, KeyedMutex } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import type { PipelineStores } from "../status/PipelineStores.js";
import { listNames, type Plan, type PlanNode } from "../steps/compilePlan.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { isTrigger } from "../steps/StepSpec.js";
import type { RunJournal } from "../storage/RunJournal.js";
import type { RunQuery } from "../storage/RunStore.js";
import { DurableRuns } from "./DurableRuns.js";
import { Run, type RunOutcome } from "./Run.js";
import type { RunReport, RunSummary } from "./RunReport.js";
import type { RunRepository } from "./RunRepository.js";
import { checkSameRequest, type RunRequest } from "./RunRequest.js";

export interface ActiveRun {
  readonly id: string;
  /** When this process started or resumed it, in milliseconds since the epoch. */
  readonly startedAt: number;
}

export type RecoveredRun<Output = unknown> =
  | { readonly id: string; readonly status: "completed"; readonly output: Output }
  | { readonly id: string; readonly status: "failed"; readonly error: Error };

/** The stored side of a trigger of a durable pipeline. */
export interface TriggeredRun extends ActiveRun {
  readonly journal: RunJournal;
  readonly events: StepEvent[];
  abort(reason: Error): void;
  /**
   * `superseded` removes it, so that `recover` does not bring back what a newer trigger replaced.
   */
  end(how: "finished" | "superseded" | "stopped"): Promise<void>;
}

interface RunSettings {
  readonly trigger?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly maxRecoveries?: number;
}

/** The runs of one pipeline that are under way in this process. */
export class ActiveRuns {
  readonly underWay: Store<readonly ActiveRun[]>;
  readonly #plan: Plan;
  readonly #stores: PipelineStores;
  readonly #repository: RunRepository;
  readonly #version: RunRequest["version"];
  readonly #findInputStep: ReturnType<typeof inputStepFinder>;
  readonly #active = new Map<string, Run>();
  readonly #triggered = new Map<string, TriggeredRun>();
  /** The list is derived from this, so that it is built only when it is read. */
  readonly #revision = state(0);

  constructor(
    plan: Plan,
    stores: PipelineStores,
    repository: RunRepository,
    version: RunRequest["version"],
  ) {
    this.#plan = plan;
    this.#stores = stores;
    this.#repository = repository;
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
    return this.#repository instanceof DurableRuns;
  }

  run(
    input: unknown,
    id: string,
    { trigger, signal, maxRecoveries }: RunSettings,
  ): Promise<unknown> {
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
      maxRecoveries,
      inputStep: this.#findInputStep(request),
      observer: this.#stores,
      afterFinish: () => this.#repository.afterFinish?.(),
      onEnd: (outcome) => this.#retire(run, outcome),
    });
    const output = run.join(signal);
    this.#active.set(id, run);
    this.#stores.begin();
    this.#changed();
    if (!run.isOver) this.#repository.launch(run);
    return output;
  }

  /** Undefined without `persistence`. Throws if the input cannot be stored. */
  beginTriggered(
    input: unknown,
    trigger: string,
    onError: (error: unknown) => void,
    abort: TriggeredRun["abort"],
  ): TriggeredRun | undefined {
    const repository = this.#repository;
    if (!(repository instanceof DurableRuns)) return undefined;
    const id = randomId();
    const { journal, created } = repository.create(id, { input, trigger, version: this.#version });
    created.catch(onError);
    repository.shutdown.begin();
    const end: TriggeredRun["end"] = async (how) => {
      if (how === "finished") await repository.afterFinish();
      if (how === "superseded") {
        await journal.idle();
        await repository.remove(id).catch((error: unknown) => this.#stores.showError(error));
      }
      this.#triggered.delete(id);
      this.#changed();
      void journal.idle().then(() => repository.shutdown.end());
    };
    const run: TriggeredRun = { id, startedAt: Date.now(), journal, events: [], abort, end };
    this.#triggered.set(id, run);
    this.#changed();
    return run;
  }

  report(id: string): Promise<RunReport | undefined> {
    const events = this.#active.get(id)?.context.events ?? this.#triggered.get(id)?.events;
    return this.#repository.report(id, this.#plan, events ?? []);
  }

  list(query: RunQuery): Promise<RunSummary[]> {
    return this.#repository.list(query);
  }

  async recover(isWanted: () => boolean): Promise<RecoveredRun[]> {
    const repository = this.#repository;
    if (!(repository instanceof DurableRuns)) return [];
    const { maxRecoveries, shutdown } = repository;
    const resume = async (id: string): Promise<RecoveredRun[]> => {
      const request = await repository.requestOf(id);
      if (!request || !isWanted() || shutdown.isShuttingDown) return [];
      const output = await this.run(request.input, id, { trigger: request.trigger, maxRecoveries });
      return [{ id, status: "completed", output }];
    };
    // A run that ends the process interrupts the others each time. They have their last recoveries
    // one by one, so that it alone fails.
    const lastRecoveries = new KeyedMutex();
    const recoverOne = async (id: string): Promise<RecoveredRun[]> => {
      try {
        if (this.#triggered.has(id)) return [];
        const isLast = await repository.isAtLastRecovery(id);
        return await (isLast ? lastRecoveries.run("", () => resume(id)) : resume(id));
      } catch (error) {
        return [{ id, status: "failed", error: toError(error) }];
      }
    };
    shutdown.begin();
    try {
      return (await Promise.all((await repository.unfinishedIds()).map(recoverOne))).flat();
    } finally {
      shutdown.end();
    }
  }

  async forget(id: string): Promise<boolean> {
    const triggered = this.#triggered.get(id);
    (this.#active.get(id) ?? triggered)?.abort(abortError(`Run ${show(id)} was forgotten`));
    if (triggered) await triggered.journal.idle();
    return this.#repository.remove(id);
  }

  abortAll(reason: Error): void {
    for (const run of [...this.#active.values()]) run.abort(reason);
  }

  #retire(run: Run, outcome: RunOutcome): void {
    if (this.#active.get(run.id) === run) this.#active.delete(run.id);
    this.#repository.retire(run, outcome);
    this.#changed();
    if (outcome.kind === "failed") this.#stores.end("errored", outcome.error);
    else this.#stores.end(outcome.kind === "completed" ? "completed" : "idle");
  }

  #changed(): void {
    this.#stores.publish(() => this.#revision.update((revision) => revision + 1));
  }
}

/** Gives a function that finds the step for a run's input: the trigger, or else the only source. */
function inputStepFinder(plan: Plan): (request: RunRequest) => PlanNode | undefined {
  const sources = plan.nodes.filter(({ spec }) => spec.kind === "source");
  const triggers = sources.filter(({ spec }) => isTrigger(spec));
  const namesOf = (nodes: readonly PlanNode[]): string => listNames(nodes.map(({ name }) => name));

  return ({ input, trigger }) => {
    if (trigger !== undefined) {
      const named = sources.find(({ name }) => name === trigger);
      if (named) return named;
      throw invalid("run", "trigger", trigger, `the name of a source step (${namesOf(sources)})`);
    }
    if (triggers.length === 0 && input === undefined) return undefined;
    const candidates = triggers.length > 0 ? triggers : sources;
    if (candidates.length <= 1) return candidates[0];
    throw new TypeError(
      `run: the input could go to any of ${namesOf(candidates)}; name one with the trigger option`,
    );
  };
}
