import { escapeText, inApplicationTransaction } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import { randomId } from "../../../base/randomId.js";
import { sqliteChanges } from "../../../base/sqlitePoll.js";
import type { Bounds, StoredMessage } from "../StoredMessage.js";
import { fromRow, type MessageRow } from "../StoredMessage.js";
import { TopicPoll } from "../TopicPoll.js";
import { sqliteTopics } from "./migrations.js";

export interface TopicRow extends Bounds {
  readonly id: number;
  readonly uid: string;
  readonly revision: number;
}

/** SQL for a message's id, given its topic and seq as parameters. */
export const MESSAGE_ID = "(? << 40 | ?)";

const READ = `
  SELECT id, uid, revision, first_seq AS first, last_seq AS last
  FROM millrace_topics WHERE name = ?`;
const CREATE = "INSERT OR IGNORE INTO millrace_topics (name, uid) VALUES (?, ?)";
const REVISE = "UPDATE millrace_topics SET revision = revision + 1 WHERE id = ?";
const LOCK = "UPDATE millrace_topics SET revision = revision WHERE false";
const READ_REVISIONS = `
  SELECT name, revision FROM millrace_topics WHERE name IN (SELECT value FROM json_each(?))`;
// In the order of a MessageRow.
const READ_MESSAGES = `
  SELECT id & ${2 ** 40 - 1} AS seq, published_at, value, envelope, origin, origin_seq, via
  FROM millrace_messages WHERE id BETWEEN ${MESSAGE_ID} AND ${MESSAGE_ID} ORDER BY id`;

const polls = /* @__PURE__ */ new WeakMap<SqliteConnection, TopicPoll<TopicTable>>();

/** One topic's row, and the transactions that are made around it. */
export class TopicTable {
  readonly db: SqliteConnection;
  /** How many writes this object has made that the application could still roll back. */
  #uncommittedWrites = 0;
  readonly #name: string;
  #isMigrated = false;

  constructor(db: SqliteConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
  }

  /** Nothing is remembered of it, since a rollback by the application can take even the tables away. */
  row(): TopicRow {
    const { db } = this;
    this.#migrate();
    const row = db.prepare<TopicRow>(READ).get(this.#name);
    if (row) return row;
    db.prepare(CREATE).run(this.#name, randomId());
    return this.row();
  }

  write<T>(change: (topic: TopicRow) => T): T {
    if (this.lockIfInTransaction()) this.#uncommittedWrites++;
    return this.db.transaction(() => change(this.row()));
  }

  /**
   * Comes before any read that leads to a write. After a plain BEGIN, SQLite waits for the write lock
   * only if the transaction has not read yet. Says whether a transaction is open.
   */
  lockIfInTransaction(): boolean {
    const { db } = this;
    if (!this.#isMigrated) {
      // Only inside a transaction is it still unknown whether there is a table to lock.
      try {
        if (db.inTransaction) db.prepare(LOCK).run();
      } catch (error) {
        if (!/no such table/.test((error as Error).message)) throw error;
      }
      this.#migrate();
    }
    if (!db.inTransaction) return false;
    db.prepare(LOCK).run();
    return true;
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    const { db } = this;
    const poll =
      polls.get(db) ??
      new TopicPoll<TopicTable>({
        start: (check) => sqliteChanges(db).watch(check),
        readVersions: (tables) =>
          inApplicationTransaction(db) ? undefined : TopicTable.#versions(db, tables),
        get isClosed() {
          return db.isClosed;
        },
      });
    polls.set(db, poll);
    return poll.watch(this, onChange, onError);
  }

  /** Tells other processes of a write. */
  revise({ id }: TopicRow): void {
    this.db.prepare(REVISE).run(id);
  }

  messages({ id }: TopicRow, from: number, to: number): StoredMessage[] {
    if (from > to) return [];
    const rows = this.db.prepare<object>(READ_MESSAGES).all(id, from, id, to);
    return rows.map((row) => fromRow(Object.values(row) as unknown as MessageRow));
  }

  #migrate(): void {
    if (this.#isMigrated) return;
    const { name, scripts, compatibleFrom } = sqliteTopics;
    this.db.migrate(name, scripts, { compatibleFrom });
    this.#isMigrated = !this.db.inTransaction;
  }

  static #versions(db: SqliteConnection, tables: TopicTable[]): Map<TopicTable, string> {
    for (const table of tables) table.#migrate();
    const names = JSON.stringify(tables.map((table) => table.#name));
    const rows = db.prepare<{ name: string; revision: number }>(READ_REVISIONS).all(names);
    const revisions = new Map(rows.map(({ name, revision }) => [name, revision]));
    // A rollback takes the revision back to one that has been seen.
    return new Map(
      tables.map((table) => [table, `${revisions.get(table.#name)} ${table.#uncommittedWrites}`]),
    );
  }
}
