import { escapeText } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import { randomId } from "../../../base/randomId.js";
import type { Bounds, StoredMessage } from "../StoredMessage.js";
import { fromRow, type MessageRow } from "../StoredMessage.js";
import { COMPONENT, MIGRATIONS } from "./migrations.js";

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
// In the order of a MessageRow.
const READ_MESSAGES = `
  SELECT id & ${2 ** 40 - 1} AS seq, published_at, value, envelope, origin, origin_seq, via
  FROM millrace_messages WHERE id BETWEEN ${MESSAGE_ID} AND ${MESSAGE_ID} ORDER BY id`;

/** One topic's row, and the transactions that are made around it. */
export class TopicTable {
  readonly db: SqliteConnection;
  /** How many writes this object has made that the application could still roll back. */
  uncommittedWrites = 0;
  readonly #name: string;
  #isMigrated = false;

  constructor(db: SqliteConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
  }

  /** Nothing is remembered of it, since a rollback by the application can take even the tables away. */
  row(): TopicRow {
    const { db } = this;
    if (!this.#isMigrated) db.migrate(COMPONENT, MIGRATIONS);
    this.#isMigrated ||= !db.inTransaction;
    const row = db.prepare<TopicRow>(READ).get(this.#name);
    if (row) return row;
    db.prepare(CREATE).run(this.#name, randomId());
    return this.row();
  }

  write<T>(change: (topic: TopicRow) => T): T {
    if (!this.#isMigrated) this.row();
    if (this.db.inTransaction) this.uncommittedWrites++;
    return this.db.transaction(() => change(this.row()));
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
}
