import { BOUNDS, type Histogram } from "../monitors/Histogram.js";
import type { Monitors } from "../monitors/Monitors.js";

export const METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

type Labels = Record<string, string>;
type Sample<Value> = readonly [Labels, Value];

/** Every metric, in Prometheus's text format. */
export async function readMetrics(monitors: Monitors): Promise<string> {
  await monitors.refresh();
  const { queues, pipelines, workflows } = monitors;
  const readable = queues.filter(({ problem }) => problem === undefined);
  return [
    gauge(
      "millrace_queue_up",
      "Whether the queue's storage could be read.",
      queues.map(({ key, problem }) => [{ queue: key }, Number(problem === undefined)]),
    ),
    gauge(
      "millrace_queue_paused",
      "Whether the queue is paused.",
      readable.map(({ key, isPaused }) => [{ queue: key }, Number(isPaused)]),
    ),
    gauge(
      "millrace_jobs",
      "Jobs by status, in all processes. Completed and failed include jobs that are no longer kept.",
      readable.flatMap(({ key, counts }) =>
        Object.entries(counts ?? {}).map(([status, n]) => [{ queue: key, status }, n] as const),
      ),
    ),
    gauge(
      "millrace_oldest_waiting_job_age_seconds",
      "How long the oldest waiting job has waited, or 0 if none is waiting.",
      readable.map(({ key, oldestWaitingMs = 0 }) => [{ queue: key }, oldestWaitingMs / 1000]),
    ),
    gauge(
      "millrace_workers",
      "Live workers, in all processes.",
      readable.map(({ key, workers }) => [{ queue: key }, workers.length]),
    ),
    histogram(
      "millrace_job_duration_seconds",
      "How long this process's attempts at jobs took.",
      queues.flatMap(({ key, durations }) =>
        Object.entries(durations).map(([outcome, all]) => [{ queue: key, outcome }, all] as const),
      ),
    ),
    gauge(
      "millrace_pipeline_active_runs",
      "Runs under way in this process.",
      pipelines.map(({ key, pipeline }) => [{ pipeline: key }, pipeline.runs.get().length]),
    ),
    histogram(
      "millrace_step_duration_seconds",
      "How long top-level steps took in this process, retries included.",
      pipelines.flatMap(({ key, durations }) => byStep({ pipeline: key }, durations)),
    ),
    gauge(
      "millrace_workflow_up",
      "Whether the workflow's storage could be read.",
      workflows.map(({ key, summary }) => [
        { workflow: key },
        Number(summary.problem === undefined),
      ]),
    ),
    gauge(
      "millrace_workflow_lacks_worker",
      "Whether one of its newest runs is of a version that no live worker has.",
      workflows
        .filter(({ summary }) => summary.problem === undefined)
        .map(({ key, summary }) => [{ workflow: key }, Number(summary.lacksWorker)]),
    ),
    family(
      "millrace_workflow_runs_total",
      "Runs that this process has ended.",
      "counter",
      workflows.flatMap(({ key, finished }) =>
        Object.entries(finished).map(([status, n]) =>
          line("millrace_workflow_runs_total", { workflow: key, status }, n),
        ),
      ),
    ),
    histogram(
      "millrace_workflow_step_duration_seconds",
      "How long workflows' steps took in this process.",
      workflows.flatMap(({ key, durations }) => byStep({ workflow: key }, durations)),
    ),
  ].join("");
}

function byStep(
  labels: Labels,
  durations: ReadonlyMap<string, Record<string, Histogram>>,
): Sample<Histogram>[] {
  return [...durations].flatMap(([step, outcomes]) =>
    Object.entries(outcomes).map(([outcome, all]) => [{ ...labels, step, outcome }, all] as const),
  );
}

function gauge(name: string, help: string, samples: readonly Sample<number>[]): string {
  const lines = samples.map(([labels, value]) => line(name, labels, value));
  return family(name, help, "gauge", lines);
}

function histogram(name: string, help: string, samples: readonly Sample<Histogram>[]): string {
  const lines = samples.flatMap(([labels, { buckets, seconds }]) => {
    let count = 0;
    const bucketLines = BOUNDS.map((bound, index) => {
      count += buckets[index] ?? 0;
      const le = bound === Infinity ? "+Inf" : `${bound}`;
      return line(`${name}_bucket`, { ...labels, le }, count);
    });
    const totals = [line(`${name}_sum`, labels, seconds), line(`${name}_count`, labels, count)];
    return [...bucketLines, ...totals];
  });
  return family(name, help, "histogram", lines);
}

function family(name: string, help: string, type: string, lines: readonly string[]): string {
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`;
}

function line(name: string, labels: Labels, value: number): string {
  const pairs = Object.entries(labels).map(
    ([label, text]) => `${label}="${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`,
  );
  return `${name}{${pairs.join(",")}} ${value}\n`;
}
