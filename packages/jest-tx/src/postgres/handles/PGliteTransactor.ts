import { refuseTimedOutTest } from "../../base/currentTest.js";
import { Mutex } from "../../base/Mutex.js";
import { patchMethod, refCounted } from "../../base/patch.js";
import type { Level, Transactor } from "../../base/Transactor.js";
import { CurrentSession, type PgSession } from "../PgSession.js";
import { type PgResult, serverError } from "../pg.js";
import { type DriverQuery, toRequests } from "../Request.js";

interface Results {
  rows: Record<string, unknown>[];
  affectedRows?: number;
  command?: string | null;
}

interface Queryable {
  query(text: string, values?: unknown[], options?: object): Promise<Results>;
  exec(text: string, options?: object): Promise<Results[]>;
}

/** The parts of PGlite that are used here. */
export interface PGlite extends Queryable {
  readonly waitReady: Promise<void>;
  /** Builds its text and values, and calls `this.query`. */
  sql(...template: unknown[]): Promise<Results>;
  transaction(callback: (transaction: object) => unknown): Promise<unknown>;
  listen(channel: string, callback: unknown, transaction: object): Promise<unknown>;
  isInTransaction?(): boolean;
}

/** Sends PGlite's queries through a session. It has one connection, and so one client. */
export class PGliteTransactor implements Transactor {
  readonly #db: PGlite;
  readonly #current = new CurrentSession();
  /** As in PGlite, all else waits for a `transaction`. Each session has its own, in case one hangs. */
  #mutex = new Mutex();
  /** PGlite calls its own `query` as it starts, which must not wait for a session. */
  #hasStarted = false;
  /** The methods from before they were patched. */
  #real: Pick<PGlite, "query" | "exec" | "transaction">;

  readonly intercept = refCounted(() => {
    const db = this.#db;
    const real = {
      query: db.query.bind(db),
      exec: db.exec.bind(db),
      transaction: db.transaction.bind(db),
    };
    this.#real = real;
    return (["query", "exec", "transaction"] as const).map((name) =>
      patchMethod(db, name, async (...args: unknown[]) => {
        refuseTimedOutTest();
        const [{ session }, mutex] = [this.#current, this.#mutex];
        if (!session || !this.#hasStarted) return Reflect.apply(real[name], db, args);
        const waiting = mutex.lock();
        if (waiting) await waiting;
        try {
          return await Reflect.apply(this.#methodsIn(session)[name], db, args);
        } finally {
          mutex.unlock();
        }
      }),
    );
  });

  constructor(db: PGlite) {
    this.#db = db;
    this.#real = db;
  }

  begin(): Level {
    return this.#current.begin(this.intercept, async (previous) => {
      const [db, real] = [this.#db, this.#real];
      this.#mutex = new Mutex();
      await Promise.all([db.waitReady, previous?.closed]);
      this.#hasStarted = true;
      return {
        async query(config: string | DriverQuery, values?: unknown[]) {
          if (typeof config !== "string") return config.send(config.text);
          return toPgResult(values ? [await real.query(config, values)] : await real.exec(config));
        },
        getTransactionStatus: db.isInTransaction && (() => (db.isInTransaction?.() ? "T" : "I")),
      };
    });
  }

  #methodsIn(session: PgSession): Pick<PGlite, "query" | "exec" | "transaction"> {
    const real = this.#real;
    const run = async (query: DriverQuery): Promise<Results[]> => {
      refuseTimedOutTest();
      const results = await session.query(this.#db, toRequests(query, undefined));
      return Array.isArray(results) ? joinScript(results) : fromPgResult(results);
    };
    const queryable: Queryable = {
      async query(text, values, options) {
        const send = async (part: string) => toPgResult([await real.query(part, values, options)]);
        return (await run({ text, values, isPrepared: true, send }))[0] as Results;
      },
      exec: (text, options) =>
        run({ text, send: async (part) => toPgResult(await real.exec(part, options)) }),
    };
    return { ...queryable, transaction: (callback) => transact(this.#db, queryable, callback) };
  }
}

/** PGlite's `transaction` sends its BEGIN and COMMIT by private methods, so this takes its place. */
async function transact(
  db: PGlite,
  queryable: Queryable,
  callback: (transaction: object) => unknown,
): Promise<unknown> {
  const ifOpen = (): Queryable => {
    if (transaction.closed) throw new Error("Transaction is closed");
    return queryable;
  };
  const end = async (sql: string): Promise<Results[]> => {
    ifOpen();
    transaction.closed = true;
    return queryable.exec(sql);
  };
  const transaction = {
    closed: false,
    query: async (...args: Parameters<Queryable["query"]>) => ifOpen().query(...args),
    exec: async (...args: Parameters<Queryable["exec"]>) => ifOpen().exec(...args),
    sql: async (...template: unknown[]) => db.sql.apply(ifOpen(), template),
    listen: (channel: string, listener: unknown): Promise<unknown> =>
      db.listen(channel, listener, transaction),
    rollback: async () => void (await end("ROLLBACK")),
  };

  await queryable.exec("BEGIN");
  try {
    const value = await callback(transaction);
    if (!transaction.closed && (await end("COMMIT"))[0]?.command === "ROLLBACK") {
      throw serverError("25P02", "a statement failed, so the transaction was rolled back");
    }
    return value;
  } finally {
    if (!transaction.closed) await end("ROLLBACK");
  }
}

function toPgResult(results: Results[]): PgResult {
  const { rows = [], affectedRows = null, command = null } = results.at(-1) ?? {};
  return { command, rows, rowCount: affectedRows, driverResult: results };
}

/** In a script, PGlite's `affectedRows` is a running total. */
function joinScript(parts: PgResult[]): Results[] {
  let affectedRows = 0;
  return parts.flatMap(fromPgResult).map((result) => {
    affectedRows += result.affectedRows ?? 0;
    return { ...result, affectedRows };
  });
}

function fromPgResult({ command, driverResult }: PgResult): Results[] {
  const empty = { rows: [], fields: [], command, affectedRows: 0 };
  return (driverResult as Results[] | undefined) ?? [empty];
}
