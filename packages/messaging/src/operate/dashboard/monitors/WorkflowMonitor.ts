import { escapeText } from "@millrace/internal";
import { reasonOf } from "../../shared/describe.js";
import type { WorkflowEventsLike, WorkflowLike } from "../../shared/workflows.js";
import type { WorkflowSummary } from "../PageData.js";
import { Histogram } from "./Histogram.js";
import { ReadTimeout } from "./ReadTimeout.js";

/** How many of the newest queued runs are looked at for one that no worker can take. */
const QUEUED_CHECKED = 20;
/** Steps' names can be made from data, so those after the first so many are timed together. */
const TIMED_NAMES = 100;
const OTHER_STEPS = "(other)";

/** A workflow, and what the dashboard has learnt of it. */
export class WorkflowMonitor {
  readonly key: string;
  readonly workflow: WorkflowLike;
  readonly timeout = new ReadTimeout();
  /** By step. */
  readonly durations = new Map<string, Record<"completed" | "failed", Histogram>>();
  /** The runs that this process has ended. */
  readonly finished = { completed: 0, failed: 0, cancelled: 0 };
  readonly release: () => void;
  summary: WorkflowSummary;

  constructor(key: string, workflow: WorkflowLike) {
    this.key = key;
    this.workflow = workflow;
    this.summary = { key, name: workflow.name, lacksWorker: false };
    const stopTiming = workflow.on("step", (event) => this.#time(event));
    const stopCounting = workflow.on("finished", ({ status }) => void this.finished[status]++);
    this.release = () => {
      stopTiming();
      stopCounting();
    };
  }

  /** Never rejects: a failure is kept as `problem`. */
  async refresh(): Promise<void> {
    const { key, workflow } = this;
    try {
      const [[latest], queued] = await this.timeout.read(() =>
        Promise.all([
          workflow.listRuns({ limit: 1 }),
          workflow.listRuns({ status: "queued", limit: QUEUED_CHECKED }),
        ]),
      );
      this.summary = {
        key,
        name: workflow.name,
        latest: latest && { status: latest.status, startedAt: latest.startedAt },
        lacksWorker: [latest, ...queued].some((run) => run?.isStranded),
      };
    } catch (error) {
      this.summary = { ...this.summary, problem: reasonOf(error) };
    }
  }

  /** Tells of this process's steps. Those of others are found by the next timed read. */
  watch(onChange: () => void): () => void {
    return this.workflow.on("step", onChange);
  }

  #time({ step, kind, event, duration = 0 }: WorkflowEventsLike["step"]): void {
    if (event !== "completed" && event !== "failed") return;
    const { durations } = this;
    const own = escapeText(kind === "compensation" ? `${step}/compensate` : step);
    const name = durations.has(own) || durations.size < TIMED_NAMES ? own : OTHER_STEPS;
    const outcomes = durations.get(name) ?? { completed: new Histogram(), failed: new Histogram() };
    durations.set(name, outcomes);
    outcomes[event].add(duration);
  }
}
