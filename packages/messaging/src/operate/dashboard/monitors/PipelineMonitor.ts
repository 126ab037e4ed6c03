import { subscribe } from "@millrace/core";
import { escapeText } from "@millrace/internal";
import type { PipelineLike } from "../../shared/pipelines.js";
import { onStepEvent } from "../../shared/pipelines.js";
import type { PipelineSummary } from "../PageData.js";
import { Histogram } from "./Histogram.js";
import { ReadTimeout } from "./ReadTimeout.js";

/** A pipeline, and what the dashboard has learnt of it. */
export class PipelineMonitor {
  readonly key: string;
  readonly pipeline: PipelineLike;
  readonly timeout = new ReadTimeout();
  /** By top-level step. The names inside child pipelines can be made from data, and so have no bound. */
  readonly durations = new Map<string, Record<"completed" | "failed", Histogram>>();
  readonly release: () => void;

  constructor(key: string, pipeline: PipelineLike) {
    this.key = key;
    this.pipeline = pipeline;
    for (const { name, status } of pipeline.inspect().nodes) {
      if (status === undefined) continue;
      this.durations.set(escapeText(name), { completed: new Histogram(), failed: new Histogram() });
    }
    this.release = onStepEvent(pipeline, ({ step, path, status, duration }) => {
      if (path.length > 1 || duration === undefined) return;
      if (status !== "success" && status !== "error") return;
      const outcome = status === "success" ? "completed" : "failed";
      this.durations.get(escapeText(step))?.[outcome].add(duration);
    });
  }

  get summary(): PipelineSummary {
    const { key, pipeline } = this;
    const { status, nodes } = pipeline.inspect();
    const activeRuns = pipeline.runs.get().length;
    return { key, name: pipeline.name, status, activeRuns, steps: nodes.length };
  }

  watch(onChange: () => void): () => void {
    const runs = subscribe(this.pipeline.runs, onChange);
    const stopEvents = onStepEvent(this.pipeline, onChange);
    return () => {
      runs.unsubscribe();
      stopEvents();
    };
  }
}
