// The tables beside the jobs.
import { escapeText, unescapeText } from "@millrace/internal";
import type { SqliteValue } from "@millrace/utils";
import {
  type EndingRow,
  endingOf,
  LAST_SEQ,
  type ScheduleRow,
  scheduleOf,
  toColumn,
} from "../rows.js";
import type {
  KeyedTable,
  LaneTable,
  ScheduleTable,
  Starts,
  StartTable,
  StoredWorker,
  WaitTable,
} from "../sync/Tables.js";
import { JOB_KEY, type QueueScope, SEQ, sqlLimit } from "./QueueScope.js";

/** Runs statements whose first parameter is the queue's number. */
function statementsOf(scope: QueueScope) {
  return {
    run: (sql: string, ...values: SqliteValue[]): boolean =>
      scope.db.prepare(sql).run(scope.queue, ...values).changes > 0,
    get: <Row>(sql: string, ...values: SqliteValue[]): Row | undefined =>
      scope.db.prepare<Row>(sql).get(scope.queue, ...values),
    all: <Row>(sql: string, ...values: SqliteValue[]): Row[] =>
      scope.db.prepare<Row>(sql).all(scope.queue, ...values),
  };
}

const TOUCH = `
  INSERT INTO millrace_lanes (queue, name, review_at) VALUES (?, ?, 0)
  ON CONFLICT (queue, name) DO UPDATE SET review_at = 0 WHERE review_at IS NOT 0`;
const TOUCH_BLOCKED =
  "UPDATE millrace_lanes SET review_at = 0 WHERE queue = ? AND priority IS NULL";
const PUT_LANE = `
  INSERT INTO millrace_lanes (queue, name, priority, head, review_at, turn) VALUES (?, ?, ?, ?, ?, ?)
  ON CONFLICT (queue, name) DO UPDATE
  SET priority = excluded.priority, head = excluded.head, review_at = excluded.review_at,
      turn = CASE WHEN ? OR turn = 0 THEN excluded.turn ELSE turn END`;
const DELETE_LANE = "DELETE FROM millrace_lanes WHERE queue = ? AND name = ?";
const REVIEWS = "millrace_lanes INDEXED BY millrace_lanes_review WHERE queue = ?";
const TO_REVIEW = `SELECT name FROM ${REVIEWS} AND review_at <= ?`;
const NEXT_REVIEW = `SELECT min(review_at) AS at FROM ${REVIEWS} AND review_at IS NOT NULL`;
const READY_LANES = "millrace_lanes INDEXED BY millrace_lanes_ready WHERE queue = ?";
const READY = `
  SELECT name, priority + 0.0 AS priority FROM ${READY_LANES} AND millrace_lanes.priority = (
    SELECT min(priority) FROM ${READY_LANES} AND priority IS NOT NULL)
  ORDER BY turn, head LIMIT ?`;

export function laneTable(scope: QueueScope): LaneTable {
  const { run, get, all } = statementsOf(scope);
  return {
    touch: (group) => run(TOUCH, escapeText(group)),
    touchBlocked: () => run(TOUCH_BLOCKED),
    put: ({ name, priority = null, head, reviewAt = null, turn }, wasServed) =>
      run(PUT_LANE, escapeText(name), priority, head, reviewAt, turn, +wasServed),
    delete: (name) => run(DELETE_LANE, escapeText(name)),
    toReview: () =>
      all<{ name: string }>(TO_REVIEW, scope.now).map((row) => unescapeText(row.name)),
    nextReview: () => get<{ at: number | null }>(NEXT_REVIEW)?.at ?? Infinity,
    ready: (limit) =>
      all<{ name: string; priority: number }>(READY, scope.queue, limit).map((lane) => ({
        name: unescapeText(lane.name),
        priority: lane.priority,
      })),
  };
}

const ADD_STARTS = "INSERT INTO millrace_job_starts VALUES (?, ?, ?, ?, ?, ?)";
const FORGET_STARTS = `
  DELETE FROM millrace_job_starts INDEXED BY millrace_job_starts_kept
  WHERE queue = ? AND kept_until <= ?`;
const STARTS = "SELECT at, earlier, total FROM millrace_job_starts WHERE queue = ? AND name = ?";
const NEWEST_STARTS = `${STARTS} ORDER BY at DESC, total DESC LIMIT 1`;
const OLDEST_STARTS = `${STARTS} AND at > ? ORDER BY at, total LIMIT 1`;
const MOVE_STARTS =
  "UPDATE millrace_job_starts SET at = min(at - ?, ?) WHERE queue = ? AND name = ?";

export function startTable(scope: QueueScope): StartTable {
  const { run, get } = statementsOf(scope);
  return {
    add(name, { at, earlier, total }, keptUntil) {
      run(FORGET_STARTS, scope.now);
      run(ADD_STARTS, escapeText(name), at, total, earlier, keptUntil);
    },
    newest: (name) => get<Starts>(NEWEST_STARTS, escapeText(name)),
    oldestAfter: (name, time) => get<Starts>(OLDEST_STARTS, escapeText(name), time),
    moveBack: (name, ms) =>
      scope.db.prepare(MOVE_STARTS).run(ms, scope.now, scope.queue, escapeText(name)),
  };
}

const ANY_WAIT = `SELECT 1 FROM millrace_waits WHERE key > ? << 40 AND key <= ${JOB_KEY} LIMIT 1`;
const ADD_WAIT = `INSERT OR IGNORE INTO millrace_waits (key, waiter) VALUES (${JOB_KEY}, ?)`;
const THIS_WAIT = `millrace_waits WHERE key = ${JOB_KEY} AND waiter = ?`;
const END_WAITS = `
  UPDATE millrace_waits SET ended_at = ?, state = ?, result = ?, error = ?
  WHERE key = ${JOB_KEY} AND ended_at IS NULL`;
const ENDING = `SELECT ${SEQ} AS seq, state, result, error FROM`;
const READ_ENDING = `${ENDING} ${THIS_WAIT} AND ended_at IS NOT NULL`;
const READ_ENDINGS = `
  ${ENDING} millrace_waits INDEXED BY millrace_waits_waiter
  WHERE waiter = ? AND ended_at IS NOT NULL LIMIT ?`;
const DELETE_WAIT = `DELETE FROM ${THIS_WAIT}`;
const DELETE_OLD_WAITS = "DELETE FROM millrace_waits WHERE ended_at < ?";

export function waitTable(scope: QueueScope): WaitTable {
  const { db } = scope;
  const { run, get } = statementsOf(scope);
  return {
    get isEmpty() {
      return !get(ANY_WAIT, scope.queue, LAST_SEQ);
    },
    add: (seq, waiter) => seq <= LAST_SEQ && run(ADD_WAIT, seq, waiter),
    delete: (seq, waiter) => seq <= LAST_SEQ && run(DELETE_WAIT, seq, waiter),
    end({ seq, state, result = null, error = null }) {
      const texts = [result, error] as (string | null)[];
      db.prepare(END_WAITS).run(scope.now, state, ...texts, scope.queue, seq);
    },
    ending(seq, waiter) {
      const row = seq <= LAST_SEQ ? get<EndingRow>(READ_ENDING, seq, waiter) : undefined;
      return row && endingOf(row);
    },
    endings: (waiter, limit) =>
      db.prepare<EndingRow>(READ_ENDINGS).all(waiter, limit).map(endingOf),
    deleteEndedBefore: (time) => db.prepare(DELETE_OLD_WAITS).run(time),
  };
}

const SCHEDULES =
  "SELECT id, timing, data, dedupe_key, next_at FROM millrace_schedules WHERE queue = ?";
const READ_SCHEDULE = `${SCHEDULES} AND id = ?`;
const READ_SCHEDULES = `${SCHEDULES} AND next_at <= ? ORDER BY next_at`;
const PUT_SCHEDULE = `
  INSERT INTO millrace_schedules (queue, id, timing, next_at, data, dedupe_key)
  VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (queue, id) DO UPDATE
  SET timing = excluded.timing, next_at = excluded.next_at, data = excluded.data,
      dedupe_key = excluded.dedupe_key`;
const DELETE_SCHEDULE = "DELETE FROM millrace_schedules WHERE queue = ? AND id = ?";
const NEXT_TICK = "SELECT min(next_at) AS at FROM millrace_schedules WHERE queue = ?";

export function scheduleTable(scope: QueueScope): ScheduleTable {
  const { run, get, all } = statementsOf(scope);
  return {
    get: (id) => all<ScheduleRow>(READ_SCHEDULE, escapeText(id)).map(scheduleOf)[0],
    set: (id, { timing, nextAt, data, dedupeKey }) =>
      run(PUT_SCHEDULE, escapeText(id), timing, nextAt, data as string, toColumn(dedupeKey)),
    delete: (id) => run(DELETE_SCHEDULE, escapeText(id)),
    until: (time) => all<ScheduleRow>(READ_SCHEDULES, time).map(scheduleOf),
    nextAt: () => get<{ at: number | null }>(NEXT_TICK)?.at ?? Infinity,
  };
}

const WORKERS = "SELECT key, heartbeat, renewed_at, record FROM millrace_workers WHERE queue = ?";
const READ_WORKER = `${WORKERS} AND key = ?`;
const PUT_WORKER = `
  INSERT OR REPLACE INTO millrace_workers (queue, key, heartbeat, renewed_at, record)
  VALUES (?, ?, ?, ?, ?)`;
const DELETE_WORKER = "DELETE FROM millrace_workers WHERE queue = ? AND key = ?";

export function workerTable(scope: QueueScope): KeyedTable<number, StoredWorker> {
  type Row = { key: number; heartbeat: number; renewed_at: number; record: string };
  const { run, all } = statementsOf(scope);
  const workerOf = ({ key, heartbeat, renewed_at, record }: Row): StoredWorker => ({
    ...JSON.parse(record),
    key,
    heartbeat,
    renewedAt: renewed_at,
  });
  return {
    get: (key) => all<Row>(READ_WORKER, key).map(workerOf)[0],
    set: (_, { key, heartbeat, renewedAt, ...rest }) =>
      run(PUT_WORKER, key, heartbeat, renewedAt, JSON.stringify(rest)),
    delete: (key) => run(DELETE_WORKER, key),
    entries: () => all<Row>(WORKERS).map((row) => [row.key, workerOf(row)]),
  };
}

const RECORDS = "millrace_queue_records WHERE queue = ? AND kind = ?";
const READ_RECORD = `SELECT value FROM ${RECORDS} AND name = ?`;
const READ_RECORDS = `SELECT name, value FROM ${RECORDS} LIMIT ?`;
const PUT_RECORD = "INSERT OR REPLACE INTO millrace_queue_records VALUES (?, ?, ?, ?)";
const DELETE_RECORD = `DELETE FROM ${RECORDS} AND name = ?`;

export function recordTable<Key, Value>(scope: QueueScope, kind: string): KeyedTable<Key, Value> {
  type Row = { name: string; value: string };
  const { run, get, all } = statementsOf(scope);
  return {
    get(key) {
      const row = get<Row>(READ_RECORD, kind, JSON.stringify(key));
      return row && JSON.parse(row.value);
    },
    set: (key, value) => run(PUT_RECORD, kind, JSON.stringify(key), JSON.stringify(value)),
    delete: (key) => run(DELETE_RECORD, kind, JSON.stringify(key)),
    entries: (limit = Infinity) =>
      all<Row>(READ_RECORDS, kind, sqlLimit(limit)).map(({ name, value }) => [
        JSON.parse(name),
        JSON.parse(value),
      ]),
  };
}
