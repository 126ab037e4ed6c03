// What the queues on one SQLite connection do together: notice changes, and renew their workers.
import { inApplicationTransaction } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import { sqliteChanges } from "../../../base/sqlitePoll.js";
import type { Change, SharedDatabase } from "../JobStore.js";
import { LAST_KEY } from "./QueueScope.js";

const VERSIONS = `
  SELECT name, version || ' ' || coalesce(${LAST_KEY}, 0) AS version FROM millrace_queues`;
const RENEW = "UPDATE millrace_workers SET renewed_at = ? WHERE heartbeat = ?";
const RENEW_AND_LIST = `${RENEW} RETURNING key`;

type Revisions = Record<Change, number>;

export interface QueueWatch extends SharedDatabase {
  /** Tells of this process's own write. `after` is undefined if that may yet be rolled back. */
  wrote(before: Revisions, after: Revisions | undefined): void;
}

interface Watcher {
  readonly name: string;
  /** Undefined until the first check, and after a write that may yet be rolled back. */
  seen: Revisions | undefined;
  version: string | undefined;
  read(): Revisions;
  onChange(change: Change): void;
  onError(error: unknown): void;
}

const polls = /* @__PURE__ */ new WeakMap<SqliteConnection, QueuePoll>();

export function sharedSqlite(
  db: SqliteConnection,
  name: string,
  read: () => Revisions,
): QueueWatch {
  const poll = polls.get(db) ?? new QueuePoll(db);
  const watchers = new Set<Watcher>();
  polls.set(db, poll);
  return {
    identity: db,
    watch(onChange, onError) {
      const watcher = { name, seen: undefined, version: undefined, read, onChange, onError };
      watchers.add(watcher);
      poll.add(watcher);
      return () => {
        watchers.delete(watcher);
        poll.delete(watcher);
      };
    },
    // A watcher need not hear of this process's own writes, but must not miss those before them.
    wrote(before, after) {
      for (const watcher of watchers) {
        if (!after || !changeBetween(watcher.seen, before)) watcher.seen = after;
      }
    },
    renewWorkers(heartbeat) {
      const rows = db.prepare<{ key: number }>(RENEW_AND_LIST);
      return db.transaction(() => rows.all(Date.now(), heartbeat)).map(({ key }) => key);
    },
    renewInThread: (heartbeat, terms) =>
      db.repeat?.({ ...terms, sql: RENEW, params: [{ nowPlus: 0 }, heartbeat] }),
  };
}

/** When anything has been written, one statement tells which queues need a closer look. */
class QueuePoll {
  readonly #db: SqliteConnection;
  readonly #watchers = new Set<Watcher>();
  #stop: (() => void) | undefined;

  constructor(db: SqliteConnection) {
    this.#db = db;
  }

  add(watcher: Watcher): void {
    const stopEarlier = this.#stop;
    this.#watchers.add(watcher);
    // Watching anew brings about a check, which the newcomer needs.
    this.#stop = sqliteChanges(this.#db).watch(() => this.#check());
    stopEarlier?.();
  }

  delete(watcher: Watcher): void {
    if (!this.#watchers.delete(watcher) || this.#watchers.size > 0) return;
    this.#stop?.();
    this.#stop = undefined;
  }

  /** Says whether it could look at them all. */
  #check(): boolean {
    const db = this.#db;
    let versions: Map<string, string> | undefined;
    let isDone = true;
    for (const watcher of [...this.#watchers]) {
      const { name, seen } = watcher;
      try {
        if (!this.#watchers.has(watcher)) continue;
        if (inApplicationTransaction(db)) return false;
        if (seen) {
          versions ??= readVersions(db);
          if (versions.get(name) === watcher.version) continue;
        }
        watcher.seen = watcher.read();
        watcher.version = versions?.get(name);
      } catch (error) {
        isDone = false;
        watcher.seen = undefined;
        watcher.onError(error);
        continue;
      }
      const change = changeBetween(seen, watcher.seen);
      if (change) watcher.onChange(change);
    }
    return isDone;
  }
}

function readVersions(db: SqliteConnection): Map<string, string> {
  const rows = db.prepare<{ name: string; version: string }>(VERSIONS).all();
  return new Map(rows.map(({ name, version }) => [name, version]));
}

function changeBetween(seen: Revisions | undefined, present: Revisions): Change | undefined {
  return (["anything", "jobs", "counts"] as const).find((kind) => seen?.[kind] !== present[kind]);
}
