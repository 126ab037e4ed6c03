import type { RateLimit } from "../RateWindow.js";
import type { Scope } from "./Ledger.js";

const OLDEST = `
  SELECT earlier, until FROM millrace_starts
  WHERE queue = ? AND name = ? AND until > ? ORDER BY until LIMIT 1`;
const NEWEST = `
  SELECT total, until FROM millrace_starts WHERE queue = ? AND name = ? ORDER BY until DESC LIMIT 1`;
const RECORD = `
  INSERT INTO millrace_starts (queue, name, until, earlier, total) VALUES (?, ?, ?, ?, ?)
  ON CONFLICT (queue, name, until) DO UPDATE SET total = excluded.total`;
const FORGET = `
  DELETE FROM millrace_starts INDEXED BY millrace_starts_until WHERE queue = ? AND until <= ?`;

interface StartRow {
  earlier: number;
  total: number;
  until: number;
}

/** How many more jobs may start now under a limit, and when that next goes up. */
export function rateWindow(
  { db, queue, now }: Scope,
  name: string,
  limit: RateLimit | undefined,
): { room: number; opensAt: number } {
  const oldest = limit && db.prepare<StartRow>(OLDEST).get(queue, name, now);
  if (!oldest) return { room: limit?.max ?? Infinity, opensAt: Infinity };
  const newest = db.prepare<StartRow>(NEWEST).get(queue, name) as StartRow;
  return { room: limit.max - (newest.total - oldest.earlier), opensAt: oldest.until };
}

export function recordStarts(
  { db, queue, now }: Scope,
  name: string,
  limit: RateLimit | undefined,
  starts: number,
): void {
  if (!limit || starts === 0) return;
  db.prepare(FORGET).run(queue, now);
  const { total = 0, until = 0 } = db.prepare<StartRow>(NEWEST).get(queue, name) ?? {};
  // Never before the newest row, so that the running count stays in order if the clock goes back.
  db.prepare(RECORD).run(queue, name, Math.max(now + limit.windowMs, until), total, total + starts);
}
