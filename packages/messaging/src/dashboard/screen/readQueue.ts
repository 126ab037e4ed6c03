import type { Engine } from "../../queue/Engine.js";
import type { Timing } from "../../schedule/timing.js";
import { type JobStatus, STATES_OF } from "../../store/JobState.js";
import type { Place } from "../../store/Stretch.js";
import { choiceIn, placeIn, writePlace } from "./query.js";
import { preview, rowOf } from "./readJobs.js";
import type { ChartRange, Excerpt, JobRow, Paged, QueueView, ScheduleRow } from "./Screen.js";
import type { ShownQueue } from "./ShownQueue.js";
import { chartOf } from "./Throughput.js";

const PAGE_SIZE = 20;
const MOST_ACTIVE = 6;
const MOST_SCHEDULES = 100;
const NO_JOBS: Paged<JobRow> = { rows: [], before: undefined, after: undefined };

/** The status to show when none is asked for is the first of these that has any job. */
const BY_INTEREST = ["failed", "waiting", "completed", "scheduled", "active"] as const;

export async function readQueue(
  { key, engine, counts, throughput }: ShownQueue,
  query: URLSearchParams,
  range: ChartRange,
): Promise<QueueView> {
  const status =
    choiceIn(query, "status", Object.keys(STATES_OF) as JobStatus[]) ??
    BY_INTEREST.find((one) => counts?.[one]) ??
    "waiting";
  const [after, before] = [placeIn(query, "after"), placeIn(query, "before")];
  const readPage = status === "active" ? readActivePage : readRankedPage;
  const [jobs, active, schedules] = await Promise.all([
    counts?.[status] === 0 ? NO_JOBS : readPage(engine, status, after, before),
    counts?.active === 0 ? [] : readActive(engine, 0, MOST_ACTIVE),
    readSchedules(engine),
  ]);
  const chart = chartOf([throughput], range, Date.now());
  return { kind: "queue", key, chart, active, schedules, status, jobs };
}

async function readActive(engine: Engine, after: number, limit: number): Promise<JobRow[]> {
  const jobs = await engine.store.list({ status: "active", after, limit });
  return jobs.map((job) => rowOf(engine, job));
}

/** By seq, since an active job's rank is the end of its lease and keeps moving. */
async function readActivePage(
  engine: Engine,
  _status: JobStatus,
  after: Place | undefined,
): Promise<Paged<JobRow>> {
  const jobs = await readActive(engine, after?.seq ?? 0, PAGE_SIZE + 1);
  const rows = jobs.slice(0, PAGE_SIZE);
  const last = jobs.length > PAGE_SIZE ? rows.at(-1) : undefined;
  return { rows, before: undefined, after: last && writePlace({ rank: 0, seq: last.seq }) };
}

/** What will run first, or what finished last, comes first. */
async function readRankedPage(
  engine: Engine,
  status: JobStatus,
  after: Place | undefined,
  before: Place | undefined,
): Promise<Paged<JobRow>> {
  const isNewestFirst = status === "completed" || status === "failed";
  const direction = isNewestFirst === Boolean(before) ? 1 : -1;
  const from = before ?? after;
  const found = await engine.store.browse({ status, from, direction, limit: PAGE_SIZE + 1 });
  const hasMore = found.length > PAGE_SIZE;
  if (before && !hasMore) return readRankedPage(engine, status, undefined, undefined);

  const places = found.slice(0, PAGE_SIZE);
  if (before) places.reverse();
  const jobs = await engine.store.get(places.map(({ seq }) => seq));
  const bySeq = new Map(jobs.map((job) => [job.seq, rowOf(engine, job)]));
  const [first, last] = [places[0], places.at(-1)];
  return {
    // A job may have moved on between the two reads.
    rows: places.flatMap(({ seq }) => bySeq.get(seq) ?? []).filter((row) => row.status === status),
    before: from && first && writePlace(first),
    after: hasMore && last ? writePlace(last) : undefined,
  };
}

async function readSchedules(engine: Engine): Promise<Excerpt<ScheduleRow>> {
  const { schedules } = await engine.store.readSchedules("all");
  const rows = schedules.slice(0, MOST_SCHEDULES).map(({ id, timing, nextAt, data }) => {
    const { cron, timezone, every } = JSON.parse(timing) as Timing;
    return { id, cron, timezone, every, nextAt, data: preview(engine, data) };
  });
  return { rows, total: schedules.length };
}
