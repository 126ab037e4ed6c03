import { HISTORY_LENGTH, type LogLine } from "../../queue/history.js";
import type { JobDetails } from "../../queue/Job.js";

export interface AttemptReport {
  readonly attempt: number;
  /** Undefined where only its log lines are left. */
  readonly status?: "active" | "completed" | "failed" | "stalled";
  readonly startedAt?: number | undefined;
  readonly duration?: number | undefined;
  readonly worker?: string | undefined;
  readonly error?: unknown;
  readonly logs: LogLine[];
}

/** A job's attempts, oldest first and the running one included, each with its own log lines. */
export function attemptsOf(job: JobDetails): AttemptReport[] {
  const recorded: AttemptReport[] = job.history.map((record) => ({
    ...record,
    status: statusOf(record.error),
    logs: [],
  }));
  if (job.status === "active") {
    const { attempts: attempt, startedAt, worker } = job;
    recorded.push({ attempt, status: "active", startedAt, worker, logs: [] });
  }
  const unrecorded = new Map<number, AttemptReport>();
  for (const line of job.logs) {
    // Numbers repeat after `retry` and `RetryAfter`, so the time decides among them.
    const alike = recorded.filter(({ attempt }) => attempt === line.attempt);
    const latest = alike.findLast(({ startedAt = 0 }) => startedAt <= line.at);
    // A line from before them all is of an attempt that a full history has dropped.
    let report = latest ?? (job.history.length < HISTORY_LENGTH ? alike[0] : undefined);
    if (!report) {
      report = unrecorded.get(line.attempt) ?? { attempt: line.attempt, logs: [] };
      unrecorded.set(line.attempt, report);
    }
    report.logs.push(line);
  }
  return [...unrecorded.values(), ...recorded];
}

function statusOf(error: (Error & { code?: unknown }) | undefined): AttemptReport["status"] {
  if (!error) return "completed";
  return error.code === "MILLRACE_STALLED" ? "stalled" : "failed";
}
