import { toError } from "@millrace/internal";
import type { SqliteDatabase } from "../adapter/SqliteConnection.js";

const PAUSE_MS = 5;

/**
 * Changing the journal mode turns a read lock into a write lock. When two processes do that at once,
 * SQLite fails one straight away, whatever the busy timeout, so the waiting is done here.
 */
export function enableWal(database: SqliteDatabase, patienceMs: number): void {
  const start = performance.now();
  for (let paused = 0; ; paused += PAUSE_MS) {
    try {
      database.exec("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      // The pauses are counted too, because fake timers stop the clock.
      const waited = Math.max(paused, performance.now() - start);
      if (waited >= patienceMs || !/database is locked/.test(toError(error).message)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
