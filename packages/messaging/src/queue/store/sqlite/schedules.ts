import { escapeText } from "@millrace/internal";
import type { Schedules, StoredSchedule } from "../JobStore.js";
import { plainJob } from "../plainJob.js";
import { type ScheduleRow, scheduleOf } from "../sql/JobRow.js";
import { addJobs } from "./addJobs.js";
import type { Scope } from "./Ledger.js";

const PUT = `
  INSERT INTO millrace_schedules (queue, id, timing, next_at, data) VALUES (?, ?, ?, ?, ?)
  ON CONFLICT (queue, id) DO UPDATE
  SET next_at = CASE WHEN timing = excluded.timing THEN next_at ELSE excluded.next_at END,
      timing = excluded.timing, data = excluded.data`;
const DELETE = "DELETE FROM millrace_schedules WHERE queue = ? AND id = ?";
const READ = `
  SELECT id, timing, data, next_at FROM millrace_schedules
  WHERE queue = ? AND next_at <= ? ORDER BY next_at`;
const NEXT = "SELECT min(next_at) AS at FROM millrace_schedules WHERE queue = ?";
const ADVANCE = `
  UPDATE millrace_schedules SET next_at = ? WHERE queue = ? AND id = ? AND next_at = ? RETURNING data`;

export function putSchedule({ db, queue, ledger }: Scope, schedule: StoredSchedule): void {
  const { id, timing, nextAt, data } = schedule;
  db.prepare(PUT).run(queue, escapeText(id), timing, nextAt, data as string);
  ledger.revisions.anything++;
}

export function deleteSchedule({ db, queue, ledger }: Scope, id: string): boolean {
  ledger.revisions.anything++;
  return db.prepare(DELETE).run(queue, escapeText(id)).changes > 0;
}

export function readSchedules({ db, queue, now }: Scope, which: "all" | "due"): Schedules {
  const rows = db.prepare<ScheduleRow>(READ).all(queue, which === "due" ? now : Number.MAX_VALUE);
  const nextAt = db.prepare<{ at: number | null }>(NEXT).get(queue)?.at ?? Infinity;
  return { now, schedules: rows.map(scheduleOf), nextAt };
}

export function fireSchedule(scope: Scope, id: string, dueAt: number, nextAt: number): boolean {
  const advance = scope.db.prepare<{ data: string }>(ADVANCE);
  const [row] = advance.all(nextAt, scope.queue, escapeText(id), dueAt);
  if (row) addJobs(scope, [plainJob(row.data)]);
  return row !== undefined;
}
