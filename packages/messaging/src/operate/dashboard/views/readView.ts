import type { Monitors } from "../monitors/Monitors.js";
import { chartOf, RANGES } from "../monitors/Throughput.js";
import type { View } from "../PageData.js";
import { choiceIn, seqIn } from "./query.js";
import { readJob } from "./readJobs.js";
import { readPipeline } from "./readPipeline.js";
import { readQueue } from "./readQueue.js";

/** Reads the view that a query names. The monitors have just been refreshed. */
export async function readView(monitors: Monitors, query: URLSearchParams): Promise<View> {
  if (query.has("pipeline")) {
    const monitor = monitors.pipelineList.find(query.get("pipeline"));
    return monitor.timeout.read(() => readPipeline(monitor, query));
  }
  const range = choiceIn(query, "range", RANGES) ?? "minute";
  if (!query.has("queue")) {
    const sources = monitors.queues.map(({ throughput }) => throughput);
    return { kind: "overview", chart: chartOf(sources, range, Date.now()) };
  }
  const monitor = monitors.queueList.find(query.get("queue"));
  if (!query.has("job")) return monitor.read(() => readQueue(monitor, query, range));
  const job = await monitor.read(() => readJob(monitor.runtime, seqIn(query)));
  return { kind: "job", key: monitor.key, job };
}
