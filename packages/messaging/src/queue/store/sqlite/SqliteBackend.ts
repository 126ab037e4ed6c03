import { escapeText, inApplicationTransaction, unescapeText } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import type { Payload } from "../../../base/Payloads.js";
import { MINUTE_ADDED, MINUTE_MS } from "../counts.js";
import { WAITING } from "../JobState.js";
import type { SharedDatabase } from "../JobStore.js";
import { LAST_SEQ } from "../rows.js";
import { type Backend, newQueueState, type QueueState, type Tables } from "../sync/Tables.js";
import { SQLITE_QUEUES } from "./migrations.js";
import { INLINE_LENGTH, LAST_KEY, type QueueScope } from "./QueueScope.js";
import { SqliteJobTable } from "./SqliteJobTable.js";
import { type QueueWatch, sharedSqlite } from "./sharedSqlite.js";
import {
  laneTable,
  recordTable,
  scheduleTable,
  startTable,
  waitTable,
  workerTable,
} from "./smallTables.js";

const CREATE = "INSERT INTO millrace_queues (name, state) VALUES (?, ?) ON CONFLICT DO NOTHING";
const READ = `SELECT id, state, ${LAST_KEY} & ${LAST_SEQ} AS last FROM millrace_queues WHERE name = ?`;
const WRITE = "UPDATE millrace_queues SET state = ?, version = version + 1 WHERE id = ?";
/**
 * Leaves the queue's row alone, which saves a page and three statements. So jobs above `lastSeq`
 * are waiting, and were added in `minute`; each read counts them in, and the next write stores that.
 * In another minute the job's `queue` is null, and nothing is inserted.
 */
const APPEND = `
  INSERT OR IGNORE INTO millrace_jobs (key, queue, state, rank, priority, added_at, data)
  VALUES (
    (SELECT max(coalesce(${LAST_KEY}, 0), id << 40 | json_extract(state, '$.lastSeq')) + 1
     FROM millrace_queues WHERE id = ?),
    (SELECT id FROM millrace_queues WHERE id = ? AND json_extract(state, '$.minute') = ?),
    ${WAITING}, 0, 0, ?, ?)`;
const LOCK = "UPDATE millrace_queues SET name = name WHERE false";
const HAS_QUEUES = "SELECT 1 FROM sqlite_master WHERE name = 'millrace_queues'";
const NAMES = "SELECT name FROM millrace_queues ORDER BY name";

/** The names of the queues in a database of any format. It changes nothing. */
export function sqliteQueueNames(db: SqliteConnection): string[] {
  if (!db.prepare(HAS_QUEUES).get()) return [];
  const rows = db.prepare<{ name: string }>(NAMES).all();
  return rows.map(({ name }) => unescapeText(name));
}

/** One queue's tables in a SQLite database. `queue`, `state` and `now` are read anew for each call. */
export class SqliteBackend implements Backend, Tables, QueueScope {
  readonly db: SqliteConnection;
  readonly database: SharedDatabase;
  queue = 0;
  state: QueueState = newQueueState();
  now = 0;
  readonly jobs: Tables["jobs"];
  readonly lanes: Tables["lanes"];
  readonly starts: Tables["starts"];
  readonly waits: Tables["waits"];
  readonly schedules: Tables["schedules"];
  readonly workers: Tables["workers"];
  readonly groupLimits: Tables["groupLimits"];
  readonly letters: Tables["letters"];
  readonly minutes: Tables["minutes"];
  readonly #name: string;
  readonly #watch: QueueWatch;
  /** Tables and a row made inside the application's transaction vanish if that rolls back. */
  #isCommitted = false;

  constructor(db: SqliteConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
    this.jobs = new SqliteJobTable(this);
    this.lanes = laneTable(this);
    this.starts = startTable(this);
    this.waits = waitTable(this);
    this.schedules = scheduleTable(this);
    this.workers = workerTable(this);
    this.groupLimits = recordTable(this, "limits");
    this.letters = recordTable(this, "letter");
    this.minutes = recordTable(this, "minute");
    this.#watch = sharedSqlite(db, this.#name, () => this.read().state.revisions);
    this.database = this.#watch;
    if (db.inTransaction) this.#lock();
    this.open();
  }

  get inUserTransaction(): boolean {
    try {
      return inApplicationTransaction(this.db);
    } catch {
      // The application has closed its database. The call that follows reports that.
      return false;
    }
  }

  get isClosed(): boolean {
    // A database that the application passed in says so under one of its driver's names.
    const { isOpen, open } = this.db.database as { isOpen?: unknown; open?: unknown };
    return this.db.isClosed || isOpen === false || open === false;
  }

  open(): void {
    if (this.#isCommitted) return;
    const { db } = this;
    db.migrate(SQLITE_QUEUES.name, SQLITE_QUEUES.scripts);
    const isThere = db.prepare(READ).get(this.#name);
    if (!isThere) db.prepare(CREATE).run(this.#name, JSON.stringify(newQueueState()));
    this.#isCommitted = !db.inTransaction;
  }

  read(): Tables {
    this.open();
    const row = this.db
      .prepare<{ id: number; state: string; last: number | null }>(READ)
      .get(this.#name);
    if (!row) throw new Error(`The queue "${this.#name}" has been deleted from its database`);
    this.queue = row.id;
    this.state = JSON.parse(row.state);
    this.now = Date.now();
    const { state } = this;
    const appended = Math.max((row.last ?? 0) - state.lastSeq, 0);
    state.lastSeq += appended;
    state.counters[WAITING] += appended;
    state.counters[MINUTE_ADDED] += appended;
    state.revisions.jobs += appended;
    return this;
  }

  append(data: Payload): number | undefined {
    const { db, queue } = this;
    const text = data as string;
    // A driver gives the new key as a number, which holds it exactly only for the first queues.
    const isExact = queue > 0 && queue < 2 ** 13;
    if (text.length > INLINE_LENGTH || !isExact || !this.#isCommitted || db.inTransaction)
      return undefined;
    const now = Date.now();
    const { changes, lastInsertRowid } = db
      .prepare(APPEND)
      .run(queue, queue, now - (now % MINUTE_MS), now, text);
    return changes ? Number(lastInsertRowid) % (LAST_SEQ + 1) : undefined;
  }

  write<T>(change: (tables: Tables) => T): T {
    const { db } = this;
    const mayRollBack = db.inTransaction;
    if (mayRollBack) this.#lock();
    this.open();
    let before!: QueueState["revisions"];
    const answer = db.transaction(() => {
      before = { ...this.read().state.revisions };
      const answer = change(this);
      db.prepare(WRITE).run(JSON.stringify(this.state), this.queue);
      return answer;
    });
    this.#watch.wrote(before, mayRollBack ? undefined : this.state.revisions);
    return answer;
  }

  /** After a plain BEGIN, SQLite waits for the write lock only if nothing has been read yet. */
  #lock(): void {
    try {
      this.db.prepare(LOCK).run();
    } catch (error) {
      if (!/no such table/.test((error as Error).message)) throw error;
    }
  }
}
