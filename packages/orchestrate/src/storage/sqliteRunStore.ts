import { escapeText } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import { batchedWrites, type RunWrite } from "./batchedWrites.js";
import type { RunStore } from "./RunStore.js";
import { type ListedRunRow, type RunRow, toListedRun, toStoredRun } from "./runRow.js";
import { openRunTables } from "./sqliteMigrations.js";

const THE_RUN = "pipeline = ? AND id = ?";
const LISTED_COLUMNS = "id, status, failure, details, started_at, finished_at";

const CREATE = `
  INSERT INTO millrace_runs (pipeline, id, owner, status, started_at, request, details)
  VALUES (?, ?, ?, 'running', ?, ?, ?) ON CONFLICT (pipeline, id) DO NOTHING`;
const TAKE_OVER = `UPDATE millrace_runs SET owner = ? WHERE ${THE_RUN}`;
const APPEND = `
  INSERT INTO millrace_run_entries (run, position, entry)
  SELECT seq, ?, ? FROM millrace_runs WHERE ${THE_RUN} AND owner = ?`;
const UPDATE = `
  UPDATE millrace_runs SET status = ?, output = ?, failure = ?, finished_at = ?
  WHERE ${THE_RUN} AND owner = ?`;
const READ = `SELECT ${LISTED_COLUMNS}, request, output FROM millrace_runs WHERE ${THE_RUN}`;
const ENTRIES = `
  SELECT entry FROM millrace_run_entries
  WHERE run = (SELECT seq FROM millrace_runs WHERE ${THE_RUN}) ORDER BY position`;
const FIND_SEQ = `SELECT seq FROM millrace_runs WHERE ${THE_RUN}`;
const LIST = `
  SELECT ${LISTED_COLUMNS} FROM millrace_runs INDEXED BY millrace_runs_by_seq
  WHERE pipeline = ? AND seq < ? AND (? = '' OR instr(?, status) > 0)
  ORDER BY seq DESC LIMIT ?`;
const REMOVE = `DELETE FROM millrace_runs WHERE ${THE_RUN}`;
const TRIM = `
  DELETE FROM millrace_runs WHERE seq IN (
    SELECT seq FROM millrace_runs WHERE pipeline = ? AND finished_at IS NOT NULL
    ORDER BY finished_at DESC, seq DESC LIMIT -1 OFFSET ?)`;

export function sqliteRunStore(connection: SqliteConnection, name: string): RunStore {
  const pipeline = escapeText(name);
  const prepare = openRunTables(connection);

  function apply(write: RunWrite): { changes: number | bigint } {
    const held = [pipeline, escapeText(write.ownership.id), write.ownership.owner];
    if (write.kind === "create") {
      return prepare(CREATE).run(...held, Date.now(), write.request, write.details ?? null);
    }
    if (write.kind === "append") {
      return prepare(APPEND).run(write.position, write.entry, ...held);
    }
    const { status, output = null, failure = null, isFinished } = write;
    const finishedAt = isFinished ? Date.now() : null;
    return prepare(UPDATE).run(status, output, failure, finishedAt, ...held);
  }

  function applyAll(writes: readonly RunWrite[]): boolean[] {
    return writes.map((write) => apply(write).changes > 0);
  }

  return {
    ...batchedWrites((writes) =>
      writes.length === 1 ? applyAll(writes) : connection.transaction(() => applyAll(writes)),
    ),
    async takeOver({ id, owner }) {
      prepare(TAKE_OVER).run(owner, pipeline, escapeText(id));
    },
    read: async (id) => toStoredRun(prepare<RunRow>(READ).get(pipeline, escapeText(id))),
    async entries(id) {
      const rows = prepare<{ entry: string }>(ENTRIES).all(pipeline, escapeText(id));
      return rows.map(({ entry }) => entry);
    },
    async list({ statuses = [], after, limit }) {
      const before =
        after === undefined
          ? Number.MAX_SAFE_INTEGER
          : prepare<{ seq: number }>(FIND_SEQ).get(pipeline, escapeText(after))?.seq;
      const wanted = statuses.join();
      return prepare<ListedRunRow>(LIST)
        .all(pipeline, before ?? 0, wanted, wanted, Number.isFinite(limit) ? limit : -1)
        .map(toListedRun);
    },
    remove: async (id) => prepare(REMOVE).run(pipeline, escapeText(id)).changes > 0,
    async trim(keep) {
      prepare(TRIM).run(pipeline, keep);
    },
  };
}
