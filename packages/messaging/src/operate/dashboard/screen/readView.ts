import type { Board } from "./Board.js";
import { choiceIn, seqIn } from "./query.js";
import { readJob } from "./readJobs.js";
import { readPipeline } from "./readPipeline.js";
import { readQueue } from "./readQueue.js";
import type { View } from "./Screen.js";
import { chartOf, RANGES } from "./Throughput.js";

/** Reads the view that a query names. The board has just been refreshed. */
export async function readView(board: Board, query: URLSearchParams): Promise<View> {
  if (query.has("pipeline")) {
    const shown = board.pipelineRoster.find(query.get("pipeline"));
    return shown.patience.read(() => readPipeline(shown, query));
  }
  const range = choiceIn(query, "range", RANGES) ?? "minute";
  if (!query.has("queue")) {
    const sources = board.queues.map(({ throughput }) => throughput);
    return { kind: "overview", chart: chartOf(sources, range, Date.now()) };
  }
  const shown = board.queueRoster.find(query.get("queue"));
  if (!query.has("job")) return shown.read(() => readQueue(shown, query, range));
  const job = await shown.read(() => readJob(shown.runtime, seqIn(query)));
  return { kind: "job", key: shown.key, job };
}
