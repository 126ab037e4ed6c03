import type { Monitors } from "../monitors/Monitors.js";
import { chartOf, RANGES } from "../monitors/Throughput.js";
import type { View } from "../PageData.js";
import { choiceIn, jobIn } from "./query.js";
import { readJob } from "./readJobs.js";
import { readPipeline } from "./readPipeline.js";
import { readQueue } from "./readQueue.js";
import { readWorkflow, readWorkflowRun } from "./readWorkflow.js";

/** Reads the view that a query names. The monitors have just been refreshed. */
export async function readView(monitors: Monitors, query: URLSearchParams): Promise<View> {
  if (query.has("pipeline")) {
    const monitor = monitors.pipelineList.find(query.get("pipeline"));
    return monitor.timeout.read(() => readPipeline(monitor, query));
  }
  if (query.has("workflow")) {
    const monitor = monitors.workflowList.find(query.get("workflow"));
    if (!query.has("run")) return monitor.timeout.read(() => readWorkflow(monitor, query));
    return monitor.timeout.read(() => readWorkflowRun(monitor, query, monitors.workflows));
  }
  const range = choiceIn(query, "range", RANGES) ?? "hour";
  if (!query.has("queue")) {
    // A queue that cannot be read is shown as such, and must not hide the others.
    const each = monitors.queues.map((monitor) => monitor.finished(range).catch(() => []));
    const chart = chartOf((await Promise.all(each)).flat(), range, Date.now());
    return { kind: "overview", chart };
  }
  const monitor = monitors.queueList.find(query.get("queue"));
  if (!query.has("job") && !query.has("id")) {
    return monitor.read(() => readQueue(monitor, query, range));
  }
  const job = await monitor.read(() => readJob(monitor.queue, jobIn(query)));
  return { kind: "job", key: monitor.key, job };
}
