import { inApplicationTransaction } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import type { Cursor } from "../Cursor.js";
import {
  MOST_SOURCES,
  type Source,
  type SourceRow,
  sourceFromRow,
  sourceToRow,
  withoutRepeats,
} from "../mirrorPositions.js";
import { type Bounds, numbered, type StoredMessage, sizeOf, toRow } from "../StoredMessage.js";
import { type Append, PAGE_SIZE, type Page, type TopicStore } from "../TopicStore.js";
import { SqliteCursor } from "./SqliteCursor.js";
import { MESSAGE_ID, type TopicRow, TopicTable } from "./TopicTable.js";

const INSERT = `
  INSERT INTO millrace_messages (size, id, published_at, value, envelope, origin, origin_seq, via)
  VALUES (?, ${MESSAGE_ID}, ?, ?, ?, ?, ?, ?)`;
const TRIM = `DELETE FROM millrace_messages WHERE id >= ${MESSAGE_ID} AND id < ${MESSAGE_ID}`;
const SET_BOUNDS = `
  UPDATE millrace_topics SET first_seq = ?, last_seq = ?, revision = revision + 1 WHERE id = ?`;
const TOTAL_SIZE = `
  SELECT total(size) AS size FROM millrace_messages
  WHERE id BETWEEN ${MESSAGE_ID} AND ${MESSAGE_ID}`;
const READ_SOURCE = `
  SELECT seq, gaps FROM millrace_sources LEFT JOIN millrace_source_gaps USING (topic, uid)
  WHERE topic = ? AND uid = ?`;
const WRITE_GAPS = "INSERT OR REPLACE INTO millrace_source_gaps VALUES (?, ?, ?)";
const DROP_GAPS = "DELETE FROM millrace_source_gaps WHERE topic = ? AND uid = ?";
const WRITE_SOURCE = "INSERT OR REPLACE INTO millrace_sources VALUES (?, ?, ?, ?)";
const FORGET_SOURCES = `
  DELETE FROM millrace_sources WHERE topic = ? AND uid IN (
    SELECT uid FROM millrace_sources WHERE topic = ?
    ORDER BY heard_at DESC LIMIT -1 OFFSET ${MOST_SOURCES})
  RETURNING uid`;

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
    return inApplicationTransaction(this.#db);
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

  append({ messages, maxSize, source, client }: Append): StoredMessage[] {
    if (client !== undefined) this.#db.join?.(client, "publish");
    return this.#table.write((topic) => {
      const copied = source && withoutRepeats(messages, source, (id) => this.#source(topic, id));
      const insert = this.#db.prepare(INSERT);
      let { last } = topic;
      const stored = (copied?.fresh ?? messages).map((message) => numbered(message, ++last));
      for (const message of stored) insert.run(sizeOf(message), topic.id, ...toRow(message));
      for (const [id, changed] of copied?.sources ?? []) this.#saveSource(topic, id, changed);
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

  source(id: string): Source | undefined {
    return this.#source(this.#table.row(), id);
  }

  cursor(name: string): Cursor {
    return new SqliteCursor(this.#table, name);
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    return this.#table.watch(onChange, onError);
  }

  #sizeBetween({ id }: TopicRow, from: number, to: number): number {
    return this.#db.prepare<{ size: number }>(TOTAL_SIZE).get(id, from, id, to)?.size ?? 0;
  }

  #source(topic: TopicRow, id: string): Source | undefined {
    const row = this.#db.prepare<SourceRow>(READ_SOURCE).get(topic.id, id);
    return row && sourceFromRow(row);
  }

  #saveSource(topic: TopicRow, id: string, source: Source): void {
    const db = this.#db;
    const old = db.prepare<SourceRow>(READ_SOURCE).get(topic.id, id);
    const { seq, gaps } = sourceToRow(source);
    db.prepare(WRITE_SOURCE).run(topic.id, id, seq, Date.now());
    if (gaps !== null) db.prepare(WRITE_GAPS).run(topic.id, id, gaps);
    else if (old?.gaps !== null) db.prepare(DROP_GAPS).run(topic.id, id);
    if (old) return;
    for (const { uid } of db.prepare<{ uid: string }>(FORGET_SOURCES).all(topic.id, topic.id)) {
      db.prepare(DROP_GAPS).run(topic.id, uid);
    }
  }
}
