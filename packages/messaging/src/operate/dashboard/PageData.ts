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
  readonly workflows: readonly WorkflowSummary[];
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
  /** When a pause ends by itself. */
  readonly pausedUntil: number | undefined;
  /** How many are alive. */
  readonly workers: number;
  /** When the oldest waiting job began to wait. */
  readonly waitingSince: number | undefined;
  /** Why it cannot be read now. */
  readonly problem: string | undefined;
  /** The name of the workflow whose runs its jobs are. */
  readonly workflow: string | undefined;
}

export interface PipelineSummary extends Keyed {
  readonly status: string;
  readonly activeRuns: number;
  readonly steps: number;
}

export interface WorkflowSummary extends Keyed {
  readonly latest?: { readonly status: string; readonly startedAt: number } | undefined;
  /** No live worker can take its latest run, or one of its newest queued ones. */
  readonly lacksWorker: boolean;
  /** Why it cannot be read now. */
  readonly problem?: string;
}

export type View =
  OverviewView | QueueView | JobView | PipelineView | WorkflowView | WorkflowRunView | ProblemView;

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
  readonly workers: Excerpt<WorkerRow>;
  readonly limits: readonly LimitsRow[];
  readonly status: JobStatus;
  /** With a filter, `jobs` is empty and the page searches. */
  readonly filter: JobFilter | undefined;
  readonly jobs: Paged<JobRow>;
}

/** As it stands in a query. */
export type JobFilter = {
  readonly status?: JobStatus | undefined;
  readonly search?: string | undefined;
  readonly group?: string | undefined;
  /** The exact message of the last error. */
  readonly error?: string | undefined;
  /** Where the message does not fit a URL, `error` is its start, and this job has the whole. */
  readonly errorOf?: number | undefined;
};

/** One request's part of a read that goes through many jobs, in the order of their seqs. */
export interface ScanStep {
  /** The `from` of the next request, if there is more to read. */
  readonly next: number | undefined;
  /** The last seq that the read covers. */
  readonly upTo: number;
}

export interface SearchStep extends ScanStep {
  readonly rows: readonly JobRow[];
}

export interface CountStep extends ScanStep {
  readonly count: number;
}

export interface FailuresStep extends ScanStep {
  readonly groups: readonly FailureRow[];
}

export interface FailureRow {
  /** The same for one message in every step. */
  readonly key: string;
  readonly error: string;
  readonly errorOf: number | undefined;
  readonly count: number;
}

export interface WorkerRow {
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  /** Infinity reaches the page as null. */
  readonly concurrency: number | null;
  readonly active: number;
  readonly since: number;
}

export interface LimitsRow {
  /** Undefined for the whole queue. */
  readonly group: string | undefined;
  readonly concurrency?: number | undefined;
  readonly rateLimit?: { readonly max: number; readonly windowMs: number } | undefined;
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

export interface WorkflowView {
  readonly kind: "workflow";
  readonly key: string;
  /** With a search there are none, and the page asks for them. */
  readonly runs: Paged<WorkflowRunRow> | undefined;
}

export interface WorkflowRunView {
  readonly kind: "run";
  readonly key: string;
  readonly run: WorkflowRunRow;
  readonly parent: RunLink | undefined;
  readonly input: string;
  readonly output: string | undefined;
  readonly report: string | undefined;
  readonly error: string | undefined;
  /** Its compensations have run, so it cannot be retried. */
  readonly isUndone: boolean;
  readonly steps: Excerpt<TimelineRow>;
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
  readonly id: string | undefined;
  readonly status: JobStatus;
  readonly data: string;
  readonly error: string | undefined;
  readonly attempts: number;
  readonly progress: number;
  readonly addedAt: number | undefined;
  readonly finishedAt: number | undefined;
  readonly runAt: number | undefined;
  readonly duration: number | undefined;
}

export interface JobDetail extends JobRow {
  readonly result: string | undefined;
  readonly priority: number;
  readonly stalls: number;
  readonly group: string | undefined;
  readonly dedupeKey: string | undefined;
  readonly startedAt: number | undefined;
  /** Oldest first. */
  readonly history: readonly AttemptRow[];
}

export interface AttemptRow {
  readonly attempt: number;
  readonly status?: string;
  readonly startedAt?: number | undefined;
  readonly duration?: number | undefined;
  readonly worker?: string | undefined;
  readonly error: string | undefined;
  readonly logs: readonly { readonly at: number; readonly text: string }[];
}

/** A job's data, to be edited. */
export interface EditableData {
  readonly json: string;
  /** Whether the data holds nothing that JSON has no form for. */
  readonly isExact: boolean;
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

export interface WorkflowRunRow extends RunRow {
  readonly version: string | undefined;
  readonly waitingFor: readonly string[];
  readonly wakeAt: number | undefined;
  readonly isStranded: boolean;
}

export interface RunLink {
  /** Its workflow's key, if the dashboard shows that workflow. */
  readonly workflow: string | undefined;
  /** Its workflow's name. */
  readonly name: string;
  readonly key: string;
  readonly id: string;
}

/** A step, sleep, wait or compensation of a workflow's run. */
export interface TimelineRow {
  /** Its place among all the run's steps, from 0. */
  readonly index: number;
  readonly name: string;
  readonly kind: string;
  readonly status: string;
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly attempts: number;
  readonly wakeAt: number | undefined;
  readonly result: string | undefined;
  readonly error: string | undefined;
  readonly children: Excerpt<RunLink>;
}
