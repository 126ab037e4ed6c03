// The program of a SQLite adapter's helper thread.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import { sleep } from "@millrace/internal";
import type {
  SqliteDatabase,
  SqliteRepeatValue,
  SqliteStatement,
  SqliteValue,
} from "../adapter/SqliteConnection.js";
import {
  IDLE,
  IN_NATIVE_CODE,
  LEFT,
  repeatStatements,
  type Statement,
  type ThreadData,
} from "../helperThread/repeatLoop.js";

export interface SqliteThreadSettings {
  readonly file: string;
  /** The main thread's own driver: two copies of SQLite in a process undo each other's locks. */
  readonly driverPath: string;
  readonly busyTimeout: number;
}

/** `close` may have to wait for one attempt at the write lock, so each is short. */
const ATTEMPT_MS = 50;

export function main(): void {
  const { settings, state } = workerData as ThreadData<SqliteThreadSettings>;
  const { file, driverPath, busyTimeout } = settings;

  /** The file is open only for the statement, so the thread can be ended at any other time. */
  function runOnce({ sql, params }: Statement): void {
    // Opening would create a file that has been removed.
    statSync(file);
    const driver = createRequire(file)(driverPath);
    const database: SqliteDatabase = new (driver.DatabaseSync ?? driver)(file);
    try {
      database.exec(`PRAGMA busy_timeout = ${ATTEMPT_MS}; PRAGMA synchronous = normal`);
      (database.prepare(sql) as SqliteStatement).run(...(params as SqliteRepeatValue[]).map(bind));
    } finally {
      database.close();
    }
  }

  function runUnlessEnded(statement: Statement): void {
    if (Atomics.compareExchange(state, 0, IDLE, IN_NATIVE_CODE) !== IDLE) return;
    try {
      runOnce(statement);
    } finally {
      if (Atomics.compareExchange(state, 0, IN_NATIVE_CODE, IDLE) !== IN_NATIVE_CODE) {
        Atomics.store(state, 0, LEFT);
        Atomics.notify(state, 0);
      }
    }
  }

  repeatStatements(async (statement) => {
    const giveUpAt = performance.now() + busyTimeout;
    for (;;) {
      try {
        return runUnlessEnded(statement);
      } catch (error) {
        const isLocked = /database is locked/.test((error as Error).message);
        if (!isLocked || performance.now() >= giveUpAt) throw error;
        await sleep(0);
      }
    }
  });
}

function bind(value: SqliteRepeatValue): SqliteValue {
  const isTime = typeof value === "object" && value !== null && "nowPlus" in value;
  return isTime ? Date.now() + value.nowPlus : value;
}
