import { listJobs } from "../../../queue/JobSearch.js";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import type { Timing } from "../../../queue/schedule/timing.js";
import type { JobPosition } from "../../../queue/store/JobRange.js";
import type { JobStatus } from "../../../queue/store/JobState.js";
import type { AnyQueue } from "../../shared/queues.js";
import type { QueueMonitor } from "../monitors/QueueMonitor.js";
import { chartOf } from "../monitors/Throughput.js";
import type {
  ChartRange,
  Excerpt,
  JobRow,
  LimitsRow,
  Paged,
  QueueView,
  ScheduleRow,
} from "../PageData.js";
import { filterIn, formatPosition, positionIn } from "./query.js";
import { preview, rowOf } from "./readJobs.js";

const PAGE_SIZE = 20;
const MOST_ACTIVE = 3;
const MOST_WORKERS = 100;
const MOST_SCHEDULES = 100;
const NO_JOBS: Paged<JobRow> = { rows: [], before: undefined, after: undefined };

/** The status to show when none is asked for is the first of these that has any job. */
const BY_INTEREST = ["failed", "waiting", "completed", "scheduled", "active"] as const;

export async function readQueue(
  monitor: QueueMonitor,
  query: URLSearchParams,
  range: ChartRange,
): Promise<QueueView> {
  const { key, queue, runtime, counts } = monitor;
  const { status: asked, ...conditions } = filterIn(query);
  const status = asked ?? BY_INTEREST.find((one) => counts?.[one]) ?? "waiting";
  const filter = Object.values(conditions).some((value) => value !== undefined)
    ? { ...conditions, status: query.get("scope") === "all" ? undefined : status }
    : undefined;
  const [after, before] = [positionIn(query, "after"), positionIn(query, "before")];
  const readPage = status === "active" ? readActivePage : readRankedPage;
  const [jobs, active, schedules, limits, finished] = await Promise.all([
    filter || counts?.[status] === 0 ? NO_JOBS : readPage(runtime, status, after, before),
    counts?.active === 0 ? [] : readActive(runtime, 0, MOST_ACTIVE),
    readSchedules(runtime),
    readLimits(queue),
    monitor.finished(range),
  ]);
  const chart = chartOf(finished, range, Date.now());
  const workers = { rows: monitor.workers.slice(0, MOST_WORKERS), total: monitor.workers.length };
  return { kind: "queue", key, chart, active, schedules, workers, limits, status, filter, jobs };
}

async function readLimits(queue: AnyQueue): Promise<LimitsRow[]> {
  const { groups, ...own } = await queue.limits();
  const ofGroups = Object.entries(groups).map(([group, limits]) => ({ group, ...limits }));
  return [{ group: undefined, ...own }, ...ofGroups].filter(
    ({ concurrency, rateLimit }) => concurrency !== undefined || rateLimit !== undefined,
  );
}

async function readActive(runtime: QueueRuntime, after: number, limit: number): Promise<JobRow[]> {
  const jobs = await listJobs(runtime, { status: "active", after, limit });
  return jobs.map((job) => rowOf(runtime, job));
}

/** By seq, since an active job's rank is the end of its lease and keeps moving. */
async function readActivePage(
  runtime: QueueRuntime,
  _status: JobStatus,
  after: JobPosition | undefined,
): Promise<Paged<JobRow>> {
  const jobs = await readActive(runtime, after?.seq ?? 0, PAGE_SIZE + 1);
  const rows = jobs.slice(0, PAGE_SIZE);
  const last = jobs.length > PAGE_SIZE ? rows.at(-1) : undefined;
  return { rows, before: undefined, after: last && formatPosition({ rank: 0, seq: last.seq }) };
}

/** What will run first, or what finished last, comes first. */
async function readRankedPage(
  runtime: QueueRuntime,
  status: JobStatus,
  after: JobPosition | undefined,
  before: JobPosition | undefined,
): Promise<Paged<JobRow>> {
  const isNewestFirst = status === "completed" || status === "failed";
  const direction = isNewestFirst === Boolean(before) ? 1 : -1;
  const from = before ?? after;
  const found = await runtime.store.browse({ status, from, direction, limit: PAGE_SIZE + 1 });
  const hasMore = found.length > PAGE_SIZE;
  if (before && !hasMore) return readRankedPage(runtime, status, undefined, undefined);

  const positions = found.slice(0, PAGE_SIZE);
  if (before) positions.reverse();
  const jobs = await runtime.store.get(positions.map(({ seq }) => seq));
  const bySeq = new Map(jobs.map((job) => [job.seq, rowOf(runtime, job)]));
  const [first, last] = [positions[0], positions.at(-1)];
  return {
    // A job may have moved on between the two reads.
    rows: positions
      .flatMap(({ seq }) => bySeq.get(seq) ?? [])
      .filter((row) => row.status === status),
    before: from && first && formatPosition(first),
    after: hasMore && last ? formatPosition(last) : undefined,
  };
}

async function readSchedules(runtime: QueueRuntime): Promise<Excerpt<ScheduleRow>> {
  const { schedules } = await runtime.store.readSchedules("all");
  const rows = schedules.slice(0, MOST_SCHEDULES).map(({ id, timing, nextAt, data }) => {
    const { cron, timezone, every } = JSON.parse(timing) as Timing;
    return { id, cron, timezone, every, nextAt, data: preview(runtime, data) };
  });
  return { rows, total: schedules.length };
}
