import { escapeText } from "@millrace/internal";
import type { SqliteConnection, SqliteValue } from "@millrace/utils";
import {
  CLOCK_TOLERANCE_MS,
  type Claim,
  type Claimed,
  type ClaimRequest,
  COUNT_LIMIT_GROWTH,
  type CountsRow,
  type Cursor,
  type CursorCounts,
  countsOf,
  FIRST_COUNT_LIMIT,
  type MessageLease,
  type Position,
  type Renewal,
  type RenewalSettings,
  seqAt,
} from "../Cursor.js";
import type { TopicRow, TopicTable } from "./TopicTable.js";

interface CursorRow {
  readonly id: number;
  position: number;
  missed: number;
  unsettled: number;
  readonly writtenAt: number;
}

interface DueRow {
  readonly seq: number;
  readonly attempts: number;
}

const READ = `
  SELECT id, position, missed, unsettled, written_at AS writtenAt
  FROM millrace_subscriptions WHERE topic = ? AND name = ?`;
const CREATE = `
  INSERT OR IGNORE INTO millrace_subscriptions (topic, name, position) VALUES (?, ?, ?)`;
const SAVE = `
  UPDATE millrace_subscriptions SET position = ?, missed = ?, unsettled = ?, written_at = ?
  WHERE id = ?`;
const REMOVE = "DELETE FROM millrace_subscriptions WHERE id = ?";

const SETTLE = "DELETE FROM millrace_deliveries WHERE subscription = ?";
const DUE = `
  SELECT seq, attempts FROM millrace_deliveries WHERE subscription = ? AND due_at <= ? AND attempts >= ?
  ORDER BY due_at, seq LIMIT ?`;
const DROP_LOST = `${SETTLE} AND seq < ? AND +due_at <= ?`;
const LEASE = "INSERT OR REPLACE INTO millrace_deliveries VALUES (?, ?, ?, ?, ?)";
const HELD = "subscription = ? AND +holder = ? AND seq BETWEEN ? AND ?";
const ATTEMPTS = `SELECT attempts FROM millrace_deliveries WHERE ${HELD}`;
const GIVE_BACK = `
  UPDATE millrace_deliveries SET holder = NULL, due_at = ?, attempts = attempts - ? WHERE ${HELD}`;
const EXTEND = `UPDATE millrace_deliveries SET due_at = ? WHERE ${HELD} AND +due_at > 0`;
const EXPIRE = `UPDATE millrace_deliveries SET due_at = 0 WHERE ${HELD} AND attempts = ?`;
const RENEW = `
  UPDATE millrace_deliveries INDEXED BY millrace_deliveries_leased SET due_at = ?
  WHERE subscription = ? AND due_at > 0 AND due_at < ?
    AND holder IS NOT NULL AND holder IN (SELECT value FROM json_each(?))`;
const MOVE_BACK = `
  UPDATE millrace_deliveries SET due_at = max(due_at - ?, 1) WHERE subscription = ? AND due_at > 0`;

const countUpToLimit = (index: string, condition: string): string => `(SELECT count(*) FROM (
  SELECT 1 FROM millrace_deliveries INDEXED BY millrace_deliveries_${index}
  WHERE subscription = s.id AND ${condition} LIMIT ?))`;
// One statement, so that all of it is of one moment.
const COUNTS = `
  SELECT position, missed, unsettled,
    ${countUpToLimit("leased", "due_at > now AND holder IS NOT NULL")} AS leased,
    ${countUpToLimit("due", "due_at <= now")} AS due,
    ${countUpToLimit("returned", "due_at > now AND holder IS NULL")} AS postponed,
    (SELECT min(due_at) FROM millrace_deliveries
     WHERE subscription = s.id AND due_at > now) - now AS wait
  FROM millrace_subscriptions s, (SELECT ? AS now) WHERE id = ?`;

export class SqliteCursor implements Cursor {
  readonly #table: TopicTable;
  readonly #db: SqliteConnection;
  readonly #name: string;
  #initial: Position = "earliest";
  /** As it was at the last change. A rollback by the application may take the row away. */
  #id = 0;

  constructor(table: TopicTable, name: string) {
    this.#table = table;
    this.#db = table.db;
    this.#name = escapeText(name);
  }

  open(initial: Position): void {
    this.#initial = initial;
    this.#row(this.#table.row());
  }

  claim({ holder, limit, leaseMs, minAttempts }: ClaimRequest): Claim {
    this.#table.lockIfInTransaction();
    // Idle consumers ask often, and should not take the write lock to learn that there is nothing.
    if (this.#isIdle(minAttempts)) return { claimed: [], missed: 0 };
    return this.#change((cursor, topic, now) => {
      const lost = this.#run(DROP_LOST, cursor.id, topic.first, now);
      const due = this.#db.prepare<DueRow>(DUE).all(cursor.id, now, minAttempts, limit);
      const from = Math.max(cursor.position, topic.first);
      const room = minAttempts > 0 ? 0 : limit - due.length;
      const to = Math.min(from + room - 1, topic.last);
      const claimed: Claimed[] = due.flatMap(({ seq, attempts }) =>
        this.#table
          .messages(topic, seq, seq)
          .map((message) => ({ message, attempts: attempts + 1 })),
      );
      const fresh = this.#table.messages(topic, from, to);
      for (const message of fresh) claimed.push({ message, attempts: 1 });
      for (const { message, attempts } of claimed) {
        this.#run(LEASE, cursor.id, message.seq, attempts, now + leaseMs, holder);
      }
      const missed = lost + from - cursor.position;
      cursor.position = Math.max(from, to + 1);
      cursor.missed += missed;
      cursor.unsettled += fresh.length - lost;
      return { claimed, missed };
    });
  }

  ack(seq: number): boolean {
    return this.#change((cursor) => {
      const settled = this.#run(`${SETTLE} AND seq = ?`, cursor.id, seq);
      cursor.unsettled -= settled;
      return settled > 0;
    });
  }

  attemptsOf(holder: string, seq: number): number {
    this.#table.lockIfInTransaction();
    const { id } = this.#row(this.#table.row());
    return this.#db.prepare<DueRow>(ATTEMPTS).get(id, holder, seq, seq)?.attempts ?? 0;
  }

  postpone(holder: string, seq: number, ms: number): boolean {
    return this.#change(
      ({ id }) => this.#run(GIVE_BACK, Date.now() + ms, 0, id, holder, seq, seq) > 0,
    );
  }

  handBack(holder: string, seq?: number): void {
    this.#change(({ id }, { last }) =>
      this.#run(GIVE_BACK, 0, 1, id, holder, seq ?? 0, seq ?? last),
    );
  }

  extend(holder: string, seq: number, ms: number): boolean {
    return this.#change(({ id }) => this.#run(EXTEND, Date.now() + ms, id, holder, seq, seq) > 0);
  }

  expire(leases: readonly MessageLease[]): void {
    this.#change(({ id }) => {
      for (const { holder, seq, attempts } of leases)
        this.#run(EXPIRE, id, holder, seq, seq, attempts);
    });
  }

  renew(holders: readonly string[], ms: number): void {
    this.#change(({ id }, _topic, now) =>
      this.#run(RENEW, now + ms, id, now + ms, JSON.stringify(holders)),
    );
  }

  startRenewal({ leaseMs, ...settings }: RenewalSettings): Renewal | undefined {
    const repetition = this.#db.repeat?.({ ...settings, sql: RENEW });
    const until = { nowPlus: leaseMs };
    return (
      repetition && {
        update: (holders) =>
          repetition.update(holders && [until, this.#id, until, JSON.stringify(holders)]),
        isWorking: () => repetition.isWorking,
        stop: () => repetition.stop(),
      }
    );
  }

  seek(position: Position): void {
    this.#change((cursor, topic) => {
      this.#run(SETTLE, cursor.id);
      cursor.position = seqAt(position, topic);
      cursor.unsettled = 0;
    });
  }

  remove(): void {
    this.#change(({ id }) => this.#run(SETTLE, id) + this.#run(REMOVE, id));
  }

  refresh(): CursorCounts {
    const { id } = this.#row(this.#table.row());
    const statement = this.#db.prepare<Omit<CountsRow, "limit">>(COUNTS);
    for (let limit = FIRST_COUNT_LIMIT; ; limit *= COUNT_LIMIT_GROWTH) {
      const row = { ...statement.get(limit, limit, limit, Date.now(), id), limit } as CountsRow;
      const isCutShort = row.leased === limit && Math.max(row.due, row.postponed) === limit;
      if (!isCutShort) return countsOf(row);
    }
  }

  counts(): CursorCounts {
    return this.refresh();
  }

  #isIdle(minAttempts: number): boolean {
    const topic = this.#table.row();
    const { id, position, writtenAt } = this.#row(topic);
    const now = Date.now();
    if (now < writtenAt - CLOCK_TOLERANCE_MS) return false;
    const hasUnread = minAttempts === 0 && position <= topic.last;
    return !hasUnread && !this.#db.prepare(DUE).get(id, now, minAttempts, 1);
  }

  #row(topic: TopicRow): CursorRow {
    const row = this.#db.prepare<CursorRow>(READ).get(topic.id, this.#name);
    if (row) return row;
    this.#run(CREATE, topic.id, this.#name, seqAt(this.#initial, topic));
    return this.#row(topic);
  }

  /** What `change` does to the row is saved. */
  #change<T>(change: (cursor: CursorRow, topic: TopicRow, now: number) => T): T {
    return this.#table.write((topic) => {
      const cursor = this.#row(topic);
      const now = Date.now();
      const setBack = cursor.writtenAt - now;
      if (setBack > CLOCK_TOLERANCE_MS) this.#run(MOVE_BACK, setBack, cursor.id);
      this.#id = cursor.id;
      const result = change(cursor, topic, now);
      this.#run(SAVE, cursor.position, cursor.missed, cursor.unsettled, now, cursor.id);
      this.#table.revise(topic);
      return result;
    });
  }

  #run(sql: string, ...values: SqliteValue[]): number {
    return Number(this.#db.prepare(sql).run(...values).changes);
  }
}
