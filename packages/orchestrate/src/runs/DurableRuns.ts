import type { StepEvent } from "../execution/StepEvent.js";
import type { Plan } from "../plan/compilePlan.js";
import type { RunQuery, RunStore } from "../storage/RunStore.js";
import { Turns } from "../storage/Turns.js";
import { Journal } from "./Journal.js";
import { openRun } from "./openRun.js";
import type { Run, RunOutcome } from "./Run.js";
import { type RunReport, type RunSummary, reportSteps, summarise } from "./RunReport.js";
import { decodeRequest, encodeRequest, type RunRequest } from "./RunRequest.js";
import type { RunKeeper } from "./Runs.js";
import { randomId } from "./randomId.js";

/** Trimming reads `keep` index entries, so it waits until this share of `keep` has finished. */
const TRIM_SLACK = 0.01;

/** The runs of a pipeline with `persistence`. */
export class DurableRuns implements RunKeeper {
  readonly #store: RunStore;
  readonly #keep: number;
  readonly #onError: (error: unknown) => void;
  /** A stopped run may have a write on its way, which must land before its id is used again. */
  readonly #turns = new Turns();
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
      run.scope.halt(refusal);
      return;
    }
    // The steps get what a resumed run would read, so that the two cannot differ.
    run.request = decodeRequest(encoded);
    const open = () => openRun(this.#store, run.id, run.request, encoded, () => !run.isOver);
    run.start(this.#turns.take(run.id, open));
  }

  /** Starts the journal of a trigger, whose steps do not wait for it. Throws if the input cannot be stored. */
  create(id: string, request: RunRequest): { journal: Journal; created: Promise<void> } {
    const journal = new Journal(this.#store, { id, owner: randomId() });
    return { journal, created: journal.create(encodeRequest(request)) };
  }

  retire(run: Run, outcome: RunOutcome): void {
    if (outcome.kind !== "completed") void this.#turns.take(run.id, () => run.released());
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
    const run = await this.#turns.take(id, () => this.#store.read(id));
    if (!run) return undefined;
    return { ...summarise(run), steps: reportSteps(plan, await this.#store.entries(id), events) };
  }

  async list(query: RunQuery): Promise<RunSummary[]> {
    return (await this.#store.list(query)).map(summarise);
  }

  remove(id: string): Promise<boolean> {
    return this.#turns.take(id, () => this.#store.remove(id));
  }

  async requestOf(id: string): Promise<RunRequest | undefined> {
    const run = await this.#store.read(id);
    return run && decodeRequest(run.request);
  }
}
