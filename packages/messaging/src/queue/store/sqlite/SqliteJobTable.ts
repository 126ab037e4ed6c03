import { escapeText, unescapeText } from "@millrace/internal";
import type { SqliteValue } from "@millrace/utils";
import type { Payload } from "../../../base/Payloads.js";
import type { JobPosition, JobRange } from "../JobRange.js";
import {
  ACTIVE,
  COMPLETED,
  FIRST_RANK,
  FOLLOWS_TWIN,
  type JobState,
  KEEPS_PLACE,
  STARTED,
  SUSPECT,
  WAITING,
  WAITING_IN_GROUP,
  waitingRank,
} from "../JobState.js";
import type { ScanRequest } from "../JobStore.js";
import {
  isPlainCompletion,
  type JobProgress,
  type LeasedJob,
  LOG_MARK_LENGTH,
  type NewJob,
  type Outcome,
  type StoredJob,
} from "../records.js";
import {
  fromColumn,
  type JobRow,
  LAST_SEQ,
  type ProgressRow,
  progressOf,
  storedJobOf,
  toColumn,
} from "../rows.js";
import {
  type JobChanges,
  type JobHeader,
  type JobTable,
  type LeaseTerms,
  type Placement,
  UNGROUPED,
} from "../sync/Tables.js";
import { browseJobs, DATA, firstDueAt, scanJobs } from "./findJobs.js";
import { INLINE_LENGTH, JOB_KEY, type QueueScope, SEQ, sqlLimit } from "./QueueScope.js";

const IN_STATE = "millrace_jobs INDEXED BY millrace_jobs_order WHERE queue = ? AND state = ?";
const IN_GROUP = `
  millrace_jobs INDEXED BY millrace_jobs_group
  WHERE queue = ? AND group_name = ? AND state < ${COMPLETED} AND state = ?`;
const THIS_JOB = `millrace_jobs WHERE key = ${JOB_KEY}`;

// A driver refuses an integer above 2^53, which is how SQLite would keep a large priority.
const NUMBERS = `${SEQ} AS seq, priority + 0.0 AS priority, flags`;
const HEADER = `${NUMBERS}, state, rank + 0.0 AS rank, token, finished_at, group_name, dedupe_key`;

const INSERT_PLAIN = `
  INSERT INTO millrace_jobs (key, queue, state, rank, priority, added_at, data)
  VALUES (${JOB_KEY}, ?, ?, ?, ?, ?, ?)`;
const INSERT_MANY = `
  INSERT INTO millrace_jobs (key, queue, state, rank, priority, added_at, data)
  SELECT ${JOB_KEY} + key, ?, ${WAITING}, 0, 0, ?, value FROM json_each(?)`;
const INSERT_MANY_ROWS = 1000;
const INSERT = `
  INSERT INTO millrace_jobs
    (key, queue, state, rank, priority, added_at, data, flags, group_name, id, dedupe_key, options, envelope)
  VALUES (${JOB_KEY}, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
const PUT_DATA = `INSERT INTO millrace_job_data VALUES (${JOB_KEY}, ?, ?)`;
const DELETE_DATA = `DELETE FROM millrace_job_data WHERE key = ${JOB_KEY}`;
const DELETE = `DELETE FROM ${THIS_JOB}`;
const DELETE_FIRST = `
  DELETE FROM millrace_jobs WHERE key IN (SELECT key FROM ${IN_STATE} ORDER BY rank LIMIT ?)`;

// Each row and column costs the driver time, so a claim reads one JSON text. A job that is large,
// has a past, or has a priority that JSON would round, is left for a read of its own.
const lease = (jobs: string): { read: string; write: string } => {
  const first = `FROM ${jobs} AND rank <= ? ORDER BY rank, key LIMIT ?`;
  const read = `
    SELECT json_group_array(CASE
      WHEN data <> '' AND typeof(priority) = 'integer' AND attempts + stalls + flags = 0
        AND coalesce(history, logs, error) IS NULL
      THEN json_array(${SEQ}, priority, added_at, data, id, dedupe_key, options)
      ELSE json_array(${SEQ}) END) AS jobs
    FROM (SELECT * ${first})`;
  const write = `
    UPDATE millrace_jobs
    SET state = ${ACTIVE}, rank = ?, token = ?, worker = ?, started_at = ?, attempts = attempts + 1,
        progress = 0, flags = flags | ? | CASE WHEN flags & ${SUSPECT} THEN 0 ELSE ${STARTED} END
    WHERE key IN (SELECT key ${first})`;
  return { read, write };
};
const LEASE_UNGROUPED = lease(IN_STATE);
const LEASE_IN_GROUP = lease(IN_GROUP);

const COMPLETE = `
  UPDATE millrace_jobs
  SET state = ${COMPLETED}, progress = 1, error = NULL, rank = ?, started_at = ?, duration = ?,
      finished_at = ?, result = ?
  WHERE key = ${JOB_KEY} AND token = ? AND state = ${ACTIVE}`;

const SETTLE = `
  UPDATE millrace_jobs
  SET state = ?, rank = ?, attempts = ?, stalls = ?, flags = ?, progress = ?, started_at = ?,
      duration = ?, finished_at = ?, worker = ?, result = ?, error = ?, history = ?,
      logs = coalesce(?, logs)
  WHERE key = ${JOB_KEY} AND token = ? AND state = ${ACTIVE}`;

const DUE = `rank <= ? AND NOT flags & ${FOLLOWS_TWIN}`;
const COUNT_DUE = `SELECT group_name, count(*) AS jobs FROM ${IN_STATE} AND ${DUE} GROUP BY group_name`;
const PROMOTE = `
  UPDATE millrace_jobs INDEXED BY millrace_jobs_order
  SET state = CASE WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END,
      rank = CASE WHEN flags & ${KEEPS_PLACE} THEN ? ELSE priority END, due_at = rank
  WHERE queue = ? AND state = ? AND ${DUE}`;

const READ_HEADER = `SELECT ${HEADER} FROM ${THIS_JOB}`;
const READ_JOB = `
  SELECT ${HEADER}, ${DATA} AS data, attempts, stalls, added_at, id, options, history, logs, error,
    envelope, progress, result, worker, started_at, duration
  FROM ${THIS_JOB}`;
const READ_PROGRESS = `
  SELECT ${SEQ} AS seq, state, token, progress,
    CASE state WHEN ${ACTIVE} THEN substr(logs, 1, ${LOG_MARK_LENGTH}) END AS log_mark
  FROM ${THIS_JOB}`;
const BY_ID = `
  SELECT ${SEQ} AS seq FROM millrace_jobs INDEXED BY millrace_jobs_id WHERE queue = ? AND id = ?`;
const TWINS = `
  SELECT ${HEADER} FROM millrace_jobs INDEXED BY millrace_jobs_dedupe
  WHERE queue = ? AND dedupe_key = ? AND state < ${COMPLETED}`;
const RANKED = `SELECT ${HEADER} FROM ${IN_STATE} AND rank BETWEEN ? AND ?
  ORDER BY millrace_jobs.rank, key LIMIT ?`;
const NEXT_RANK = `SELECT min(rank) + 0.0 AS rank FROM ${IN_STATE} AND rank > ?`;
const UNGROUPED_HEAD = `SELECT ${NUMBERS} FROM ${IN_STATE} ORDER BY rank, key LIMIT 1`;
const GROUP_HEAD = `SELECT ${NUMBERS} FROM ${IN_GROUP} ORDER BY rank, key LIMIT 1`;
const COUNT_IN_GROUP = `SELECT count(*) AS jobs FROM ${IN_GROUP}`;
const ACTIVE_PROGRESS = `SELECT ${SEQ} AS seq, progress FROM ${IN_STATE} AND progress > 0`;

/** The fields of `JobChanges` whose columns have other names. */
const COLUMNS: Partial<Record<string, string>> = {
  dedupeKey: "dedupe_key",
  dueAt: "due_at",
  startedAt: "started_at",
  finishedAt: "finished_at",
};

type HeaderRow = Pick<
  JobRow,
  "seq" | "state" | "rank" | "priority" | "flags" | "group_name" | "dedupe_key" | "finished_at"
> & { token: number | null };

type Text = string | null;
type LeasedTuple = [
  seq: number,
  priority: number,
  addedAt: number,
  data: string | undefined,
  ...[id: Text, dedupeKey: Text, options: Text],
];

export class SqliteJobTable implements JobTable {
  readonly #scope: QueueScope;

  constructor(scope: QueueScope) {
    this.#scope = scope;
  }

  insert(seq: number, job: NewJob, { state, rank }: Placement, flags: number): void {
    const { db, queue, now } = this.#scope;
    const { priority, group, id, dedupeKey, options, envelope } = job;
    const data = this.#putData(seq, job.data as string);
    if ((group ?? id ?? dedupeKey ?? options ?? envelope) === undefined) {
      db.prepare(INSERT_PLAIN).run(queue, seq, queue, state, rank, priority, now, data);
      return;
    }
    const names = [group, id, dedupeKey].map(toColumn);
    const texts = [options, envelope].map(orNull);
    db.prepare(INSERT).run(
      queue,
      seq,
      queue,
      state,
      rank,
      priority,
      now,
      data,
      flags,
      ...names,
      ...texts,
    );
  }

  insertPlain(firstSeq: number, data: readonly Payload[]): boolean {
    const { db, queue, now } = this.#scope;
    if (data.some((text) => (text as string).length > INLINE_LENGTH)) return false;
    for (let i = 0; i < data.length; i += INSERT_MANY_ROWS) {
      const json = JSON.stringify(data.slice(i, i + INSERT_MANY_ROWS));
      db.prepare(INSERT_MANY).run(queue, firstSeq + i, queue, now, json);
    }
    return true;
  }

  change({ seq }: JobHeader, given: JobChanges): void {
    const { db, queue } = this.#scope;
    const changes: Record<string, unknown> = { ...given };
    if ("dedupeKey" in given) changes.dedupeKey = toColumn(given.dedupeKey);
    if ("data" in given) {
      db.prepare(DELETE_DATA).run(queue, seq);
      changes.data = this.#putData(seq, given.data as string);
    }
    const columns = Object.keys(changes).map((field) => `${COLUMNS[field] ?? field} = ?`);
    const sql = `UPDATE millrace_jobs SET ${columns.join()} WHERE key = ${JOB_KEY}`;
    db.prepare(sql).run(...Object.values(changes).map(orNull), queue, seq);
  }

  delete({ seq }: JobHeader): void {
    this.#scope.db.prepare(DELETE).run(this.#scope.queue, seq);
  }

  lease(lane: string, worstRank: number, limit: number, terms: LeaseTerms): LeasedJob[] {
    const { db, queue, now } = this.#scope;
    const group = lane === UNGROUPED ? undefined : lane;
    const { read, write } = group === undefined ? LEASE_UNGROUPED : LEASE_IN_GROUP;
    const inLane = group === undefined ? [WAITING] : [escapeText(group), WAITING_IN_GROUP];
    const first = [queue, ...inLane, worstRank, limit];
    const tuples: LeasedTuple[] = JSON.parse(
      db.prepare<{ jobs: string }>(read).get(...first)?.jobs ?? "[]",
    );
    if (tuples.length === 0) return [];
    db.prepare(write).run(terms.workerKey, terms.token, terms.worker, now, terms.flags, ...first);
    const flags = terms.flags | STARTED;
    const jobs = tuples.map(([seq, priority, addedAt, data, id, dedupeKey, options]): LeasedJob => {
      if (data === undefined) return this.get(seq) as StoredJob;
      return {
        seq,
        data,
        priority,
        attempts: 1,
        stalls: 0,
        flags,
        group,
        id: fromColumn(id),
        dedupeKey: fromColumn(dedupeKey),
        options: options ?? undefined,
        addedAt,
        history: undefined,
        logs: undefined,
        error: undefined,
      };
    });
    // An aggregate promises no order.
    return jobs.sort((a, b) => waitingRank(a) - waitingRank(b) || a.seq - b.seq);
  }

  settle(outcome: Outcome, state: JobState, rank: number): boolean {
    const { db, queue, now } = this.#scope;
    if (isPlainCompletion(outcome)) {
      const { startedAt = null, duration = null, result, seq, token } = outcome;
      return (
        db.prepare(COMPLETE).run(rank, startedAt, duration, now, orNull(result), queue, seq, token)
          .changes > 0
      );
    }
    const { changes } = db
      .prepare(SETTLE)
      .run(
        state,
        rank,
        outcome.attempts,
        outcome.stalls,
        outcome.flags,
        outcome.progress,
        outcome.startedAt ?? null,
        outcome.duration ?? null,
        state >= COMPLETED ? now : null,
        outcome.worker ?? null,
        orNull(outcome.result),
        orNull(outcome.error),
        outcome.history ?? null,
        outcome.changedLogs ?? null,
        queue,
        outcome.seq,
        outcome.token,
      );
    return changes > 0;
  }

  promoteDue(state: JobState): [string, number][] {
    const { db, queue, now } = this.#scope;
    type Due = { group_name: string | null; jobs: number };
    const due = db.prepare<Due>(COUNT_DUE).all(queue, state, now);
    if (due.length > 0) db.prepare(PROMOTE).run(FIRST_RANK, queue, state, now);
    return due.map(({ group_name, jobs }) => [unescapeText(group_name ?? UNGROUPED), jobs]);
  }

  deleteFirst(state: JobState, count: number): void {
    this.#scope.db.prepare(DELETE_FIRST).run(this.#scope.queue, state, count);
  }

  header(seq: number): JobHeader | undefined {
    return this.#readJob(READ_HEADER, seq, headerOf);
  }

  get(seq: number): StoredJob | undefined {
    return this.#readJob<JobRow, StoredJob>(READ_JOB, seq, storedJobOf);
  }

  progress(seq: number): JobProgress | undefined {
    return this.#readJob<ProgressRow, JobProgress>(READ_PROGRESS, seq, progressOf);
  }

  seqOf(id: string): number | undefined {
    return this.#first<{ seq: number }>(BY_ID, escapeText(id))?.seq;
  }

  twins(dedupeKey: string): JobHeader[] {
    return this.#all<HeaderRow>(TWINS, escapeText(dedupeKey)).map(headerOf);
  }

  ranked(state: JobState, from: number, to: number, limit: number): JobHeader[] {
    return this.#all<HeaderRow>(RANKED, state, from, to, sqlLimit(limit)).map(headerOf);
  }

  nextRank(state: JobState, after: number): number {
    return this.#first<{ rank: number | null }>(NEXT_RANK, state, after)?.rank ?? Infinity;
  }

  laneHead(lane: string): Pick<JobHeader, "seq" | "priority"> | undefined {
    return lane === UNGROUPED
      ? this.#first(UNGROUPED_HEAD, WAITING)
      : this.#first(GROUP_HEAD, escapeText(lane), WAITING_IN_GROUP);
  }

  countInGroup(group: string, state: JobState): number {
    return this.#first<{ jobs: number }>(COUNT_IN_GROUP, escapeText(group), state)?.jobs ?? 0;
  }

  activeProgress(): [number, number][] {
    const rows = this.#all<{ seq: number; progress: number }>(ACTIVE_PROGRESS, ACTIVE);
    return rows.map(({ seq, progress }) => [seq, progress]);
  }

  firstDueAt(): number {
    return firstDueAt(this.#scope);
  }

  scan(request: ScanRequest): { seqs: number[]; scannedTo: number } {
    return scanJobs(this.#scope, request);
  }

  browse(range: JobRange): JobPosition[] {
    return browseJobs(this.#scope, range);
  }

  /** Gives what the job's own row is to hold. */
  #putData(seq: number, data: string): string {
    if (data.length <= INLINE_LENGTH) return data;
    this.#scope.db.prepare(PUT_DATA).run(this.#scope.queue, seq, data.length, data);
    return "";
  }

  #readJob<Row, Value>(sql: string, seq: number, convert: (row: Row) => Value): Value | undefined {
    const row = seq <= LAST_SEQ ? this.#first<Row>(sql, seq) : undefined;
    return row && convert(row);
  }

  #first<Row>(sql: string, ...values: SqliteValue[]): Row | undefined {
    return this.#scope.db.prepare<Row>(sql).get(this.#scope.queue, ...values);
  }

  #all<Row>(sql: string, ...values: SqliteValue[]): Row[] {
    return this.#scope.db.prepare<Row>(sql).all(this.#scope.queue, ...values);
  }
}

function orNull(value: unknown): SqliteValue {
  return (value ?? null) as SqliteValue;
}

function headerOf(row: HeaderRow): JobHeader {
  const { seq, state, rank, priority, flags } = row;
  return {
    seq,
    state,
    rank,
    priority,
    flags,
    token: row.token ?? undefined,
    group: fromColumn(row.group_name),
    dedupeKey: fromColumn(row.dedupe_key),
    finishedAt: row.finished_at ?? undefined,
  };
}
