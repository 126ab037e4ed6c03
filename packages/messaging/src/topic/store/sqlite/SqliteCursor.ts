import { escapeText } from "@millrace/internal";
import type { SqliteConnection, SqliteValue } from "@millrace/utils";
import {
  type Claim,
  type Claimed,
  type CountsRow,
  type Cursor,
  type CursorCounts,
  countsOf,
  type Position,
  seqAt,
} from "../Cursor.js";
import type { TopicRow, TopicTable } from "./TopicTable.js";

interface CursorRow {
  readonly id: number;
  position: number;
  missed: number;
  unsettled: number;
}

interface DueRow {
  readonly seq: number;
  readonly attempts: number;
}

const READ = `
  SELECT id, position, missed, unsettled FROM millrace_subscriptions WHERE topic = ? AND name = ?`;
const CREATE = `
  INSERT OR IGNORE INTO millrace_subscriptions (topic, name, position) VALUES (?, ?, ?)`;
const SAVE = `
  UPDATE millrace_subscriptions SET position = ?, missed = ?, unsettled = ? WHERE id = ?`;
const REMOVE = "DELETE FROM millrace_subscriptions WHERE id = ?";

const SETTLE = "DELETE FROM millrace_deliveries WHERE subscription = ?";
const DUE = `
  SELECT seq, attempts FROM millrace_deliveries WHERE subscription = ? AND due_at <= ?
  ORDER BY due_at, seq LIMIT ?`;
const DROP_LOST = `${SETTLE} AND seq < ? AND +due_at <= ?`;
const LEASE = "INSERT OR REPLACE INTO millrace_deliveries VALUES (?, ?, ?, ?, ?)";
const HELD = "subscription = ? AND holder = ? AND seq BETWEEN ? AND ?";
const ATTEMPTS = `SELECT attempts FROM millrace_deliveries WHERE ${HELD}`;
const GIVE_BACK = `
  UPDATE millrace_deliveries SET holder = NULL, due_at = ?, attempts = attempts - ? WHERE ${HELD}`;
// One statement, so that all of it is of one moment.
const COUNTS = `
  SELECT position, missed, unsettled,
    (SELECT count(*) FROM millrace_deliveries WHERE subscription = s.id AND due_at <= now) AS due,
    (SELECT count(*) FROM millrace_deliveries INDEXED BY millrace_deliveries_returned
     WHERE subscription = s.id AND due_at > now AND holder IS NULL) AS postponed,
    (SELECT min(due_at) FROM millrace_deliveries
     WHERE subscription = s.id AND due_at > now) - now AS wait
  FROM millrace_subscriptions s, (SELECT ? AS now) WHERE id = ?`;

export class SqliteCursor implements Cursor {
  readonly #table: TopicTable;
  readonly #db: SqliteConnection;
  readonly #name: string;
  #initial: Position = "earliest";

  constructor(table: TopicTable, name: string) {
    this.#table = table;
    this.#db = table.db;
    this.#name = escapeText(name);
  }

  open(initial: Position): void {
    this.#initial = initial;
    this.#row(this.#table.row());
  }

  claim(holder: string, limit: number, leaseMs: number): Claim {
    // Idle consumers ask often, and should not take the write lock to learn that there is nothing.
    if (this.#isIdle()) return { claimed: [], missed: 0 };
    return this.#change((cursor, topic) => {
      const now = Date.now();
      const lost = this.#run(DROP_LOST, cursor.id, topic.first, now);
      const due = this.#db.prepare<DueRow>(DUE).all(cursor.id, now, limit);
      const from = Math.max(cursor.position, topic.first);
      const to = Math.min(from + limit - due.length - 1, topic.last);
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
    return countsOf(this.#db.prepare(COUNTS).get(Date.now(), id) as CountsRow);
  }

  counts(): CursorCounts {
    return this.refresh();
  }

  #isIdle(): boolean {
    const topic = this.#table.row();
    const { id, position } = this.#row(topic);
    return position > topic.last && !this.#db.prepare(DUE).get(id, Date.now(), 1);
  }

  #row(topic: TopicRow): CursorRow {
    const row = this.#db.prepare<CursorRow>(READ).get(topic.id, this.#name);
    if (row) return row;
    this.#run(CREATE, topic.id, this.#name, seqAt(this.#initial, topic));
    return this.#row(topic);
  }

  /** What `change` does to the row is saved. */
  #change<T>(change: (cursor: CursorRow, topic: TopicRow) => T): T {
    return this.#table.write((topic) => {
      const cursor = this.#row(topic);
      const result = change(cursor, topic);
      this.#run(SAVE, cursor.position, cursor.missed, cursor.unsettled, cursor.id);
      this.#table.revise(topic);
      return result;
    });
  }

  #run(sql: string, ...values: SqliteValue[]): number {
    return Number(this.#db.prepare(sql).run(...values).changes);
  }
}
