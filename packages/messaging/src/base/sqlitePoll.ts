import { type CancelTimer, startInterval } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";

/** SQLite cannot notify other processes, so each connection is asked this often. */
const POLL_MS = 25;

/** The first changes with other connections' commits, and the second with this one's writes. */
const READ_VERSION =
  "SELECT data_version || ' ' || total_changes() AS version FROM pragma_data_version";

/** Reads what its owner watches. It must not throw, and returns false to be called again soon. */
type Check = () => unknown;

const polls = /* @__PURE__ */ new WeakMap<SqliteConnection, SqlitePoll>();

/** The one poll that all the queues and topics of a connection share. */
export function sqliteChanges(db: SqliteConnection): SqlitePoll {
  const poll = polls.get(db) ?? new SqlitePoll(db);
  polls.set(db, poll);
  return poll;
}

class SqlitePoll {
  readonly #db: SqliteConnection;
  readonly #checks = new Set<Check>();
  /** Those to call at the next poll, even if nothing has been written. */
  #due = new Set<Check>();
  #version: string | undefined;
  #stop: CancelTimer | undefined;

  constructor(db: SqliteConnection) {
    this.#db = db;
  }

  /**
   * Calls `check` once soon, and then whenever the database may have changed or has been closed. It
   * keeps the process alive until the returned function is called.
   */
  watch(check: Check): () => void {
    this.#checks.add(check);
    this.#due.add(check);
    this.#stop ??= startInterval(POLL_MS, () => this.#poll());
    return () => {
      this.#checks.delete(check);
      if (this.#checks.size > 0) return;
      this.#stop?.();
      this.#stop = undefined;
      this.#due.clear();
    };
  }

  #poll(): void {
    const version = this.#readVersion();
    const due = version === undefined || version !== this.#version ? [...this.#checks] : this.#due;
    this.#version = version;
    this.#due = new Set();
    for (const check of due) if (this.#checks.has(check) && check() === false) this.#due.add(check);
  }

  /** Undefined if it cannot be known. A rollback changes rows, but not the version. */
  #readVersion(): string | undefined {
    try {
      if (this.#db.inTransaction) return undefined;
      return this.#db.prepare<{ version: string }>(READ_VERSION).get()?.version;
    } catch {
      // The checks meet the same failure, and report it to their owners.
      return undefined;
    }
  }
}
