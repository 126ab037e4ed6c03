import { toError } from "@millrace/internal";
import type { Plan } from "../steps/compilePlan.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { type RunQuery, selectRuns } from "../storage/RunStore.js";
import type { Run, RunOutcome } from "./Run.js";
import { type RunReport, type RunSummary, reportSteps } from "./RunReport.js";
import type { RunRepository } from "./RunRepository.js";

interface PastRun {
  readonly summary: RunSummary;
  readonly events: readonly StepEvent[];
}

/** The runs of a pipeline without `persistence`. Of a finished run it keeps no input or result. */
export class MemoryRuns implements RunRepository {
  /** In the order they started. */
  readonly #runs = new Map<string, Run | PastRun>();
  /** In the order they finished. */
  readonly #finished = new Set<string>();
  /** Kept between calls: a new iterator would first pass over every slot that has been emptied. */
  #oldest: Iterator<string> | undefined;
  readonly #keep: number;

  constructor(keep: number) {
    this.#keep = keep;
  }

  launch(run: Run): void {
    this.#remove(run.id);
    this.#runs.set(run.id, run);
    run.start();
  }

  retire(run: Run, outcome: RunOutcome): void {
    const { id, startedAt, context } = run;
    if (this.#runs.get(id) !== run) return;
    const error = outcome.kind === "completed" ? undefined : toError(outcome.error);
    const status = error ? "failed" : "completed";
    const summary: RunSummary = { id, status, startedAt, finishedAt: Date.now(), error };
    this.#runs.set(id, { summary, events: context.events ?? [] });
    this.#finished.add(id);
    if (this.#finished.size <= this.#keep) return;
    this.#oldest ??= this.#finished.values();
    const oldest: string = this.#oldest.next().value;
    this.#finished.delete(oldest);
    this.#runs.delete(oldest);
  }

  async report(id: string, plan: Plan): Promise<RunReport | undefined> {
    const run = this.#runs.get(id);
    if (!run) return undefined;
    const events = "summary" in run ? run.events : (run.context.events ?? []);
    return { ...summaryOf(run), steps: reportSteps(plan, [], events) };
  }

  async list(query: RunQuery): Promise<RunSummary[]> {
    return selectRuns([...this.#runs.values()].map(summaryOf).reverse(), query);
  }

  async remove(id: string): Promise<boolean> {
    return this.#remove(id);
  }

  #remove(id: string): boolean {
    // An iterator that stands still keeps alive every table that its Set outgrows.
    if (this.#finished.delete(id)) this.#oldest = undefined;
    return this.#runs.delete(id);
  }
}

function summaryOf(run: Run | PastRun): RunSummary {
  if ("summary" in run) return run.summary;
  const status = run.isCompensating ? "compensating" : "running";
  return { id: run.id, status, startedAt: run.startedAt, finishedAt: undefined, error: undefined };
}
