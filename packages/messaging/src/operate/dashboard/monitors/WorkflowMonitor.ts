import { reasonOf } from "../../shared/describe.js";
import type { WorkflowLike } from "../../shared/workflows.js";
import type { WorkflowSummary } from "../PageData.js";
import { ReadTimeout } from "./ReadTimeout.js";

/** How many of the newest queued runs are looked at for one that no worker can take. */
const QUEUED_CHECKED = 20;

/** A workflow, and what the dashboard has learnt of it. */
export class WorkflowMonitor {
  readonly key: string;
  readonly workflow: WorkflowLike;
  readonly timeout = new ReadTimeout();
  summary: WorkflowSummary;

  constructor(key: string, workflow: WorkflowLike) {
    this.key = key;
    this.workflow = workflow;
    this.summary = { key, name: workflow.name, lacksWorker: false };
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
}
