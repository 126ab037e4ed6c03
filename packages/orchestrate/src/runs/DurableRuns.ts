import { KeyedMutex } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import type { Plan } from "../steps/compilePlan.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { copierOf } from "../storage/encoding.js";
import { RunJournal } from "../storage/RunJournal.js";
import type { ListedRun, RunQuery, RunStore, StoredRun } from "../storage/RunStore.js";
import { countCrashedRecoveries } from "../storage/StepRecord.js";
import { openRun } from "./openRun.js";
import type { Run, RunOutcome } from "./Run.js";
import { type RunReport, type RunSummary, reportSteps, summarise } from "./RunReport.js";
import type { RunRepository } from "./RunRepository.js";
import { checkSameRequest, decodeRequest, encodeRequest, type RunRequest } from "./RunRequest.js";
import type { ShutdownHook } from "./ShutdownHook.js";
import { type UnnamedPipeline, unnamedClash } from "./UnnamedPipeline.js";

/** Trimming reads `keep` index entries, so it waits until this share of `keep` has finished. */
const TRIM_SLACK = 0.01;

export interface DurableRunsSetup {
  readonly store: RunStore;
  readonly plan: Plan;
  readonly keep: number;
  readonly maxRecoveries: number;
  /** Set if the pipeline has no name, and so may share the store with others. */
  readonly unnamed: UnnamedPipeline | undefined;
  readonly shutdown: ShutdownHook;
  onError(error: unknown): void;
}

/** The runs of a pipeline with `persistence`. */
export class DurableRuns implements RunRepository {
  readonly maxRecoveries: number;
  readonly shutdown: ShutdownHook;
  readonly #setup: DurableRunsSetup;
  readonly #store: RunStore;
  readonly #unnamed: UnnamedPipeline | undefined;
  /** A stopped run may have a write on its way, which must land before its id is used again. */
  readonly #mutex = new KeyedMutex();
  /** A run can be aborted, and so retired, before its launch. */
  readonly #launched = new Set<Run>();
  #finishesUntilTrim = 0;

  constructor(setup: DurableRunsSetup) {
    this.maxRecoveries = setup.maxRecoveries;
    this.shutdown = setup.shutdown;
    this.#setup = setup;
    this.#store = setup.store;
    this.#unnamed = setup.unnamed;
  }

  launch(run: Run): void {
    const { id, maxRecoveries } = run;
    this.#launched.add(run);
    this.shutdown.begin();
    let request: string;
    try {
      request = this.#encode(run.request);
    } catch (refusal) {
      run.context.halt(refusal);
      return;
    }
    // The steps get what a resumed run would read, so that the two cannot differ.
    run.request = decodeRequest(request);
    const { input } = run.request;
    run.input = { value: input, copy: copierOf(JSON.parse(request).input, input) };
    const open = () =>
      openRun(this.#store, {
        id,
        request,
        maxRecoveries,
        plan: this.#setup.plan,
        details: this.#unnamed?.fingerprint,
        isWanted: () => !run.isOver,
        checkSame: async (stored) => {
          const steps = await this.#foreignSteps(stored);
          if (steps) throw unnamedClash(id, steps);
          checkSameRequest(id, decodeRequest(stored.request), run.request);
        },
      });
    run.start(this.#mutex.run(id, open));
  }

  /**
   * Starts the journal of a trigger, whose steps do not wait for it. Throws if the input cannot be
   * stored.
   */
  create(id: string, request: RunRequest): { journal: RunJournal; created: Promise<void> } {
    const journal = new RunJournal(this.#store, { id, owner: randomId() });
    return { journal, created: journal.create(this.#encode(request), this.#unnamed?.fingerprint) };
  }

  retire(run: Run, outcome: RunOutcome): void {
    if (!this.#launched.delete(run)) return;
    if (outcome.kind === "completed") this.shutdown.end();
    else void this.#mutex.run(run.id, () => run.released()).then(() => this.shutdown.end());
  }

  async afterFinish(): Promise<void> {
    const { keep, onError } = this.#setup;
    if (keep === Number.POSITIVE_INFINITY || this.#finishesUntilTrim-- > 0) return;
    this.#finishesUntilTrim = Math.ceil(keep * TRIM_SLACK) - 1;
    // The run's own outcome is stored, so this is no reason to fail it.
    await this.#store.trim(keep).catch(onError);
  }

  async report(
    id: string,
    plan: Plan,
    events: readonly StepEvent[],
  ): Promise<RunReport | undefined> {
    const run = await this.#mutex.run(id, () => this.#store.read(id));
    if (!run || (await this.#foreignSteps(run))) return undefined;
    return { ...summarise(run), steps: reportSteps(plan, await this.#store.entries(id), events) };
  }

  async list(query: RunQuery): Promise<RunSummary[]> {
    const runs: ListedRun[] = [];
    // Runs with one fingerprint have the same steps, so only the first of them is read.
    const isForeign = new Map<string | undefined, boolean>([
      [undefined, false],
      [this.#unnamed?.fingerprint, false],
    ]);
    for (let { after } = query; ; ) {
      const page = await this.#store.list({ ...query, after });
      for (const run of page) {
        const { id, details } = run;
        if (!isForeign.has(details)) isForeign.set(details, await this.#isForeign(id));
        if (!isForeign.get(details)) runs.push(run);
      }
      if (page.length < query.limit || runs.length >= query.limit) {
        return runs.slice(0, query.limit).map(summarise);
      }
      after = page.at(-1)?.id;
    }
  }

  /**
   * Oldest first. It leaves out the runs that another pipeline here can resume, but no others, so
   * that `recover` reports a run that it has to refuse.
   */
  async unfinishedIds(): Promise<string[]> {
    const runs = await this.#store.list({
      statuses: ["running", "compensating"],
      after: undefined,
      limit: Number.POSITIVE_INFINITY,
    });
    const own = runs.filter(({ details }) => !this.#unnamed?.isSibling(details));
    return own.map(({ id }) => id).reverse();
  }

  /** Whether the run has crashed in recovery, and fails if it does so once more. */
  async isAtLastRecovery(id: string): Promise<boolean> {
    const crashes = countCrashedRecoveries(await this.#store.entries(id));
    return crashes > 0 && crashes === this.maxRecoveries - 1;
  }

  remove(id: string): Promise<boolean> {
    return this.#mutex.run(id, async () => !(await this.#isForeign(id)) && this.#store.remove(id));
  }

  async requestOf(id: string): Promise<RunRequest | undefined> {
    const run = await this.#store.read(id);
    return run && decodeRequest(run.request);
  }

  #encode(request: RunRequest): string {
    return encodeRequest({ ...request, steps: this.#unnamed?.steps });
  }

  async #isForeign(id: string): Promise<boolean> {
    const run = this.#unnamed && (await this.#store.read(id));
    return run !== undefined && (await this.#foreignSteps(run)) !== undefined;
  }

  async #foreignSteps({ id, request }: StoredRun): Promise<readonly string[] | undefined> {
    return this.#unnamed?.foreignSteps(JSON.parse(request).steps, () => this.#store.entries(id));
  }
}
