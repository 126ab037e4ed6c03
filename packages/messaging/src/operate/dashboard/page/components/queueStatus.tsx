import type { QueueSummary } from "../../PageData.js";
import { age, capitalised, count } from "../format.js";
import { Dot } from "./basics.js";

export const JOB_STATUSES = ["active", "waiting", "scheduled", "completed", "failed"] as const;

export function lacksWorker({ problem, counts, workers }: QueueSummary): boolean {
  return problem === undefined && workers === 0 && Boolean(counts?.waiting);
}

/** What a queue is doing, in a word or two. */
export function conditionOf(queue: QueueSummary): string {
  const { problem, isPaused, counts } = queue;
  if (problem !== undefined) return "unreachable";
  if (isPaused) return "paused";
  if (lacksWorker(queue)) return "no worker";
  return counts?.active ? "active" : counts?.waiting ? "waiting" : "idle";
}

interface TileProps {
  status: (typeof JOB_STATUSES)[number];
  queues: readonly QueueSummary[];
}

/** The inside of a tile: the jobs of one status in some queues. */
export function TileFigures({ status, queues }: TileProps) {
  const known = queues.flatMap(({ counts }) => counts?.[status] ?? []);
  const since = Math.min(...queues.map(({ waitingSince }) => waitingSince ?? Infinity));
  return (
    <>
      <span class="label">
        <Dot status={status} />
        {capitalised(status)}
      </span>
      <strong>{known.length === 0 ? "–" : count(known.reduce((a, b) => a + b))}</strong>
      {status === "waiting" && since < Infinity && <small>oldest {age(since)}</small>}
    </>
  );
}
