import { KeyedMutex } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import type { Plan } from "../steps/compilePlan.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { RunJournal } from "../storage/RunJournal.js";
import type { RunQuery, RunStore } from "../storage/RunStore.js";
import { openRun } from "./openRun.js";
import type { Run, RunOutcome } from "./Run.js";
import { type RunReport, type RunSummary, reportSteps, summarise } from "./RunReport.js";
import type { RunRepository } from "./RunRepository.js";
import { decodeRequest, encodeRequest, type RunRequest } from "./RunRequest.js";

/** Trimming reads `keep` index entries, so it waits until this share of `keep` has finished. */
const TRIM_SLACK = 0.01;

/** The runs of a pipeline with `persistence`. */
export class DurableRuns implements RunRepository {
  readonly #store: RunStore;
  readonly #keep: number;
  readonly #onError: (error: unknown) => void;
  /** A stopped run may have a write on its way, which must land before its id is used again. */
  readonly #mutex = new KeyedMutex();
  #finishesUntilTrim = 0;

  constructor(store: RunStore, keep: number, onError: (error: unknown) => void) {
    this.#store = store;
    this.#keep = keep;
    this.#onError = onError;
  }

  launch(run: Run): void {
    let encoded: string;
    try {
      encoded = encodeRequest(run.request);
    } catch (refusal) {
      run.context.halt(refusal);
      return;
    }
    // The steps get what a resumed run would read, so that the two cannot differ.
    run.request = decodeRequest(encoded);
    const open = () => openRun(this.#store, run.id, run.request, encoded, () => !run.isOver);
    run.start(this.#mutex.run(run.id, open));
  }

  /**
   * Starts the journal of a trigger, whose steps do not wait for it. Throws if the input cannot be
   * stored.
   */
  create(id: string, request: RunRequest): { journal: RunJournal; created: Promise<void> } {
    const journal = new RunJournal(this.#store, { id, owner: randomId() });
    return { journal, created: journal.create(encodeRequest(request)) };
  }

  retire(run: Run, outcome: RunOutcome): void {
    if (outcome.kind !== "completed") void this.#mutex.run(run.id, () => run.released());
  }

  async afterFinish(): Promise<void> {
    if (this.#keep === Number.POSITIVE_INFINITY || this.#finishesUntilTrim-- > 0) return;
    this.#finishesUntilTrim = Math.ceil(this.#keep * TRIM_SLACK) - 1;
    // The run's own outcome is stored, so this is no reason to fail it.
    await this.#store.trim(this.#keep).catch(this.#onError);
  }

  async report(
    id: string,
    plan: Plan,
    events: readonly StepEvent[],
  ): Promise<RunReport | undefined> {
    const run = await this.#mutex.run(id, () => this.#store.read(id));
    if (!run) return undefined;
    return { ...summarise(run), steps: reportSteps(plan, await this.#store.entries(id), events) };
  }

  async list(query: RunQuery): Promise<RunSummary[]> {
    return (await this.#store.list(query)).map(summarise);
  }

  remove(id: string): Promise<boolean> {
    return this.#mutex.run(id, () => this.#store.remove(id));
  }

  async requestOf(id: string): Promise<RunRequest | undefined> {
    const run = await this.#store.read(id);
    return run && decodeRequest(run.request);
  }
}
