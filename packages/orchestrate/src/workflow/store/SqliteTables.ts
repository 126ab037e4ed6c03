import { afterIo, inApplicationTransaction } from "@millrace/internal";
import type { SqliteConnection, SqliteStatement, SqliteValue } from "@millrace/utils";
import { openRunTables } from "../../storage/sqliteMigrations.js";
import type { RunChanges, RunHeader, Tables } from "./SyncWorkflowStore.js";
import {
  type Glance,
  type ListedRun,
  letterCases,
  type NewMessage,
  type Ownership,
  type Request,
  type RunKey,
  type RunQuery,
  type StoredMessage,
  type StoredRun,
} from "./WorkflowStore.js";

/** A list reads so many runs at a time, so that a search does not block the event loop. */
const SCAN_ROWS = 5000;

const THE_RUN = "pipeline = ? AND id = ?";
const SHARED = "seq, status, details, finished_at AS finishedAt, wake_at AS wakeAt";
const HEADER = `SELECT ${SHARED}, owner, interruption, generation FROM millrace_runs`;
const LISTED = `${SHARED}, id, started_at AS startedAt, waiting_for AS waitingFor, failure`;
const READ = `
  SELECT ${LISTED}, generation, request, output, report, interruption FROM millrace_runs WHERE seq = ?`;
const GLANCE = `
  SELECT output, failure, json_array(seq, status, generation, report,
    (SELECT max(position) FROM millrace_run_entries WHERE run = seq)) AS mark
  FROM millrace_runs WHERE ${THE_RUN}`;
const INSERT = `
  INSERT INTO millrace_runs (
    pipeline, id, owner, status, started_at, request, details, wake_at, parent, parent_generation)
  VALUES (?, ?, '', 'queued', ?, ?, ?, ?, ?, ?)`;
const ENTRIES = "SELECT entry FROM millrace_run_entries WHERE run = ? ORDER BY position";
const APPEND = "INSERT INTO millrace_run_entries VALUES (?, ?, ?) ON CONFLICT DO NOTHING";
const ADD_MESSAGE = `
  INSERT INTO millrace_run_messages (run, kind, name, key, sent_at, value)
  VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`;
const UNREAD = `
  SELECT seq, kind, name, sent_at AS sentAt, value FROM millrace_run_messages
  WHERE run = ? AND value IS NOT NULL AND seq NOT IN (SELECT value FROM json_each(?)) ORDER BY seq`;
const listing = (runs: string): { end: string; list: string } => ({
  end: `SELECT seq FROM ${runs} AND seq < ? ORDER BY seq DESC LIMIT 1 OFFSET ${SCAN_ROWS}`,
  // LIKE and lower() know the cases of ASCII letters only.
  list: `
    SELECT ${LISTED} FROM ${runs} AND seq < ? AND seq >= ?
      AND (id GLOB ? OR substr(request, 3) GLOB ? OR failure GLOB ?)
    ORDER BY seq DESC LIMIT ?`,
});
const OF_WORKFLOW = /* @__PURE__ */ listing(
  "millrace_runs INDEXED BY millrace_runs_by_seq WHERE pipeline = ?",
);
const OF_STATUS = /* @__PURE__ */ listing(
  "millrace_runs INDEXED BY millrace_runs_by_status WHERE pipeline = ? AND status = ?",
);
const TRIM = `
  DELETE FROM millrace_runs AS child WHERE seq IN (
      SELECT seq FROM millrace_runs WHERE pipeline = ? AND finished_at IS NOT NULL
      ORDER BY finished_at DESC, seq DESC LIMIT -1 OFFSET ?)
    AND NOT EXISTS (
      SELECT 1 FROM millrace_runs
      WHERE seq = child.parent AND generation = child.parent_generation AND finished_at IS NULL)`;

const columnOf = (field: string): string => field.replace(/[A-Z]/g, "_$&").toLowerCase();

function globFor(text = ""): string {
  const parts = Array.from(text, (character) => {
    const cases = letterCases(character);
    return cases.length > 1 || "*?[".includes(character) ? `[${cases.join("")}]` : character;
  });
  return `*${parts.join("")}*`;
}

export class SqliteTables implements Tables {
  readonly pollMs = 25;
  readonly #connection: SqliteConnection;
  readonly #prepare: <Row>(sql: string) => SqliteStatement<Row>;
  /** By the fields that they set. */
  readonly #updates = new Map<string, string>();

  constructor(connection: SqliteConnection) {
    this.#connection = connection;
    this.#prepare = openRunTables(connection);
  }

  get isClosed(): boolean {
    return this.#connection.isClosed;
  }

  get isInTransaction(): boolean {
    return this.#connection.inTransaction;
  }

  get isInApplicationTransaction(): boolean {
    return inApplicationTransaction(this.#connection);
  }

  join(client: object, caller: string): void {
    this.#connection.join?.(client, caller);
  }

  transaction<Result>(work: () => Result): Result {
    // Outside the transaction, so that a migration which was in doubt is known to be committed.
    this.#prepare(READ);
    return this.#connection.transaction(work);
  }

  find({ workflow, id }: RunKey): RunHeader | undefined {
    return this.#prepare<RunHeader>(`${HEADER} WHERE ${THE_RUN}`).get(workflow, id);
  }

  owned({ seq, owner }: Ownership): RunHeader | undefined {
    return this.#prepare<RunHeader>(`${HEADER} WHERE seq = ? AND owner = ?`).get(seq, owner);
  }

  read(seq: number): StoredRun {
    return this.#prepare<StoredRun>(READ).get(seq) as StoredRun;
  }

  glance({ workflow, id }: RunKey): Glance | undefined {
    return this.#prepare<Glance>(GLANCE).get(workflow, id);
  }

  insert({ workflow, id, request, details, wakeAt, parent }: Request & { kind: "create" }): void {
    const lineage = [parent?.seq ?? null, parent?.generation ?? null];
    this.#run(INSERT, workflow, id, Date.now(), request, details, wakeAt, ...lineage);
  }

  update(seq: number, changes: RunChanges): void {
    const fields = Object.keys(changes);
    const sql =
      this.#updates.get(fields.join()) ??
      `UPDATE millrace_runs SET ${fields.map((field) => `${columnOf(field)} = ?`)} WHERE seq = ?`;
    this.#updates.set(fields.join(), sql);
    this.#run(sql, ...Object.values(changes), seq);
  }

  entries(seq: number): string[] {
    const rows = this.#prepare<{ entry: string }>(ENTRIES).all(seq);
    return rows.map(({ entry }) => entry);
  }

  append(seq: number, position: number, entry: string): boolean {
    return this.#run(APPEND, seq, position, entry);
  }

  clearEntries(seq: number): void {
    this.#run("DELETE FROM millrace_run_entries WHERE run = ?", seq);
  }

  addMessage(seq: number, { kind, name, key, sentAt, value }: NewMessage): boolean {
    return this.#run(ADD_MESSAGE, seq, kind, name, key ?? null, sentAt, value);
  }

  unreadMessages(seq: number, known: readonly number[]): StoredMessage[] {
    return this.#prepare<StoredMessage>(UNREAD).all(seq, JSON.stringify(known));
  }

  takeMessage(_seq: number, message: number): void {
    this.#run("DELETE FROM millrace_run_messages WHERE seq = ? AND key IS NULL", message);
    this.#run("UPDATE millrace_run_messages SET value = NULL WHERE seq = ?", message);
  }

  async list({ workflow, status, search, after, limit }: RunQuery): Promise<ListedRun[]> {
    const inValue = globFor(search?.inValue);
    const filter = [globFor(search?.inId), inValue, inValue];
    const [sql, scope] = status ? [OF_STATUS, [workflow, status]] : [OF_WORKFLOW, [workflow]];
    const runs: ListedRun[] = [];
    let before =
      after === undefined
        ? Number.MAX_SAFE_INTEGER
        : (this.find({ workflow, id: after })?.seq ?? 0);
    for (;;) {
      const end = this.#prepare<{ seq: number }>(sql.end).get(...scope, before)?.seq ?? 0;
      const wanted = Math.min(limit - runs.length, SCAN_ROWS + 1);
      runs.push(
        ...this.#prepare<ListedRun>(sql.list).all(...scope, before, end, ...filter, wanted),
      );
      if (end === 0 || runs.length >= limit) return runs;
      before = end;
      await new Promise<void>((resolve) => afterIo(resolve));
    }
  }

  trim(workflow: string, keep: number): void {
    this.#run(TRIM, workflow, keep);
  }

  /** Says whether it changed a row. */
  #run(sql: string, ...values: SqliteValue[]): boolean {
    return this.#prepare(sql).run(...values).changes > 0;
  }
}
