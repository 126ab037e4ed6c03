// What the server tells the page. Users' values have already been turned into bounded text.

import type { JobStatus } from "../../queue/store/JobState.js";
import type { JobCounts } from "../../queue/watch/CountStores.js";

export interface PageData {
  readonly summary: PageSummary;
  readonly view: View;
}

/** What every view shows. */
export interface PageSummary {
  readonly readOnly: boolean;
  readonly queues: readonly QueueSummary[];
  readonly pipelines: readonly PipelineSummary[];
}

export interface Keyed {
  /** Unique among its kind, and safe in a URL's query. */
  readonly key: string;
  readonly name: string;
}

export interface QueueSummary extends Keyed {
  /** The last that could be read. */
  readonly counts: JobCounts | undefined;
  readonly isPaused: boolean;
  /** Why it cannot be read now. */
  readonly problem: string | undefined;
}

export interface PipelineSummary extends Keyed {
  readonly status: string;
  readonly activeRuns: number;
  readonly steps: number;
}

export type View = OverviewView | QueueView | JobView | PipelineView | ProblemView;

export interface OverviewView {
  readonly kind: "overview";
  /** Of all queues together. */
  readonly chart: Chart;
}

export interface QueueView {
  readonly kind: "queue";
  readonly key: string;
  readonly chart: Chart;
  readonly active: readonly JobRow[];
  readonly schedules: Excerpt<ScheduleRow>;
  readonly status: JobStatus;
  readonly jobs: Paged<JobRow>;
}

export interface JobView {
  readonly kind: "job";
  readonly key: string;
  readonly job: JobDetail;
}

export interface PipelineView {
  readonly kind: "pipeline";
  readonly key: string;
  /** The run that `steps` tell of. Without one, they tell of the present. */
  readonly run: RunRow | undefined;
  /** In topological order, each child pipeline's steps following it. */
  readonly steps: readonly StepRow[];
  readonly error: string | undefined;
  readonly runs: Paged<RunRow>;
}

export interface ProblemView {
  readonly kind: "problem";
  readonly message: string;
}

export type ChartRange = "minute" | "hour" | "day";

/** Jobs finished in each period, oldest first. */
export interface Chart {
  readonly range: ChartRange;
  readonly periodMs: number;
  readonly endsAt: number;
  readonly completed: readonly number[];
  readonly failed: readonly number[];
}

export interface Excerpt<Row> {
  readonly rows: readonly Row[];
  readonly total: number;
}

export interface Paged<Row> {
  readonly rows: readonly Row[];
  /** The values of `before` and `after` that lead to the neighbouring pages, if there are any. */
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export interface JobRow {
  readonly seq: number;
  readonly status: JobStatus;
  readonly data: string;
  readonly error: string | undefined;
  readonly attempts: number;
  readonly progress: number;
  readonly addedAt: number;
  readonly runAt: number | undefined;
  readonly duration: number | undefined;
}

export interface JobDetail extends JobRow {
  readonly result: string | undefined;
  readonly priority: number;
  readonly stalls: number;
  readonly group: string | undefined;
  readonly dedupeKey: string | undefined;
}

export interface ScheduleRow {
  readonly id: string;
  readonly cron: string | undefined;
  readonly timezone: string | undefined;
  readonly every: number | undefined;
  readonly nextAt: number;
  readonly data: string;
}

export interface StepRow {
  readonly name: string;
  readonly label: string;
  readonly kind: string;
  /** Undefined for a step of a child pipeline, which is listed but not drawn. */
  readonly deps: readonly string[] | undefined;
  readonly status: string;
  /** Attempts in a run; else how often it has run. */
  readonly count: number | undefined;
  readonly duration: number | undefined;
  readonly progress: number | undefined;
  readonly error: string | undefined;
}

export interface RunRow {
  readonly key: string;
  readonly id: string;
  readonly status: string;
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly error: string | undefined;
}
