import { unescapeText } from "@millrace/internal";
import type { RunHeading, RunStatus, StoredRun } from "./RunStore.js";

/** The columns that both databases give for a listed run. */
export interface HeadingRow {
  id: string;
  status: RunStatus;
  failure: string | null;
  started_at: number;
  finished_at: number | null;
}

export interface RunRow extends HeadingRow {
  request: string;
  output: string | null;
}

export function toHeading(row: HeadingRow): RunHeading {
  return {
    id: unescapeText(row.id),
    status: row.status,
    failure: row.failure ?? undefined,
    startedAt: Number(row.started_at),
    finishedAt: row.finished_at === null ? undefined : Number(row.finished_at),
  };
}

export function toStoredRun(row: RunRow | undefined): StoredRun | undefined {
  return row && { ...toHeading(row), request: row.request, output: row.output ?? undefined };
}
