import { startInterval } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import type { Cursor } from "../Cursor.js";
import { type Bounds, numbered, type StoredMessage, sizeOf, toRow } from "../StoredMessage.js";
import { type Append, MOST_SOURCES, PAGE_SIZE, type Page, type TopicStore } from "../TopicStore.js";
import { SqliteCursor } from "./SqliteCursor.js";
import { MESSAGE_ID, type TopicRow, TopicTable } from "./TopicTable.js";

/** SQLite cannot notify other processes, so watchers read one row this often. */
const CHECK_MS = 25;

const INSERT = `
  INSERT INTO millrace_messages (size, id, published_at, value, envelope, origin, origin_seq, via)
  VALUES (?, ${MESSAGE_ID}, ?, ?, ?, ?, ?, ?)`;
const TRIM = `DELETE FROM millrace_messages WHERE id >= ${MESSAGE_ID} AND id < ${MESSAGE_ID}`;
const SET_BOUNDS = `
  UPDATE millrace_topics SET first_seq = ?, last_seq = ?, revision = revision + 1 WHERE id = ?`;
const TOTAL_SIZE = `
  SELECT total(size) AS size FROM millrace_messages
  WHERE id BETWEEN ${MESSAGE_ID} AND ${MESSAGE_ID}`;
const READ_SOURCE = "SELECT seq FROM millrace_sources WHERE topic = ? AND uid = ?";
const WRITE_SOURCE = "INSERT OR REPLACE INTO millrace_sources VALUES (?, ?, ?, ?)";
const FORGET_SOURCES = `
  DELETE FROM millrace_sources WHERE topic = ? AND uid IN (
    SELECT uid FROM millrace_sources WHERE topic = ?
    ORDER BY heard_at DESC LIMIT -1 OFFSET ${MOST_SOURCES})`;

/** Seqs are given out under SQLite's one write lock, so they become visible in order. */
export class SqliteTopicStore implements TopicStore {
  readonly isAsync = false;
  readonly #db: SqliteConnection;
  readonly #table: TopicTable;

  constructor(db: SqliteConnection, name: string) {
    this.#db = db;
    this.#table = new TopicTable(db, name);
    this.#table.row();
  }

  get inUserTransaction(): boolean {
    return this.#db.inTransaction;
  }

  get isClosed(): boolean {
    return this.#db.isClosed;
  }

  open(): string {
    return this.#table.row().uid;
  }

  counts(): Bounds {
    return this.#table.row();
  }

  append({ messages, maxSize, source }: Append): StoredMessage[] {
    return this.#table.write((topic) => {
      const insert = this.#db.prepare(INSERT);
      const stored: StoredMessage[] = [];
      const heard = new Map<string, number>();
      let { last } = topic;
      for (const message of messages) {
        const { route } = message;
        if (route) {
          const highest = heard.get(route.origin) ?? this.#heardFrom(topic, route.origin) ?? 0;
          heard.set(route.origin, Math.max(highest, route.seq));
          if (route.seq <= highest) continue;
        }
        const added = numbered(message, ++last);
        insert.run(sizeOf(added), topic.id, ...toRow(added));
        stored.push(added);
      }
      if (source) for (const [id, seq] of heard.set(...source)) this.#recordSource(topic, id, seq);
      const first = Math.max(topic.first, last - maxSize + 1);
      if (first > topic.first) this.#db.prepare(TRIM).run(topic.id, topic.first, topic.id, first);
      this.#db.prepare(SET_BOUNDS).run(first, last, topic.id);
      return stored;
    });
  }

  read(after: number, limit: number): Page {
    for (;;) {
      const topic = this.#table.row();
      const from = Math.max(after + 1, topic.first);
      let to = Math.min(from + limit - 1, topic.last);
      while (to > from && this.#sizeBetween(topic, from, to) > PAGE_SIZE) {
        to = Math.floor((from + to) / 2);
      }
      const messages = this.#table.messages(topic, from, to);
      // Another process may drop messages between the two reads, and then the bounds are wrong.
      if (from > to || messages[0]?.seq === from || this.#table.row().first === topic.first) {
        return { first: topic.first, last: topic.last, messages };
      }
    }
  }

  heardFrom(id: string): number | undefined {
    return this.#heardFrom(this.#table.row(), id);
  }

  cursor(name: string): Cursor {
    return new SqliteCursor(this.#table, name);
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    let seen = "";
    return startInterval(CHECK_MS, () => {
      const before = seen;
      try {
        if (this.inUserTransaction) return;
        // A rollback takes the revision back to one that has been seen.
        seen = this.isClosed
          ? "closed"
          : `${this.#table.row().revision} ${this.#table.uncommittedWrites}`;
      } catch (error) {
        onError(error);
      }
      if (seen !== before) onChange();
    });
  }

  #sizeBetween({ id }: TopicRow, from: number, to: number): number {
    return this.#db.prepare<{ size: number }>(TOTAL_SIZE).get(id, from, id, to)?.size ?? 0;
  }

  #heardFrom(topic: TopicRow, id: string): number | undefined {
    return this.#db.prepare<{ seq: number }>(READ_SOURCE).get(topic.id, id)?.seq;
  }

  #recordSource(topic: TopicRow, id: string, seq: number): void {
    const highest = this.#heardFrom(topic, id);
    this.#db.prepare(WRITE_SOURCE).run(topic.id, id, Math.max(highest ?? 0, seq), Date.now());
    if (highest === undefined) this.#db.prepare(FORGET_SOURCES).run(topic.id, topic.id);
  }
}
