import { unescapeText } from "@millrace/internal";
import type { ListedRun, RunStatus, StoredRun } from "./RunStore.js";

/** The columns that both databases give for a listed run. */
export interface ListedRunRow {
  id: string;
  status: RunStatus;
  failure: string | null;
  details: string | null;
  started_at: number;
  finished_at: number | null;
}

export interface RunRow extends ListedRunRow {
  request: string;
  output: string | null;
}

export function toListedRun(row: ListedRunRow): ListedRun {
  return {
    id: unescapeText(row.id),
    status: row.status,
    failure: row.failure ?? undefined,
    details: row.details ?? undefined,
    startedAt: Number(row.started_at),
    finishedAt: row.finished_at === null ? undefined : Number(row.finished_at),
  };
}

export function toStoredRun(row: RunRow | undefined): StoredRun | undefined {
  return row && { ...toListedRun(row), request: row.request, output: row.output ?? undefined };
}
