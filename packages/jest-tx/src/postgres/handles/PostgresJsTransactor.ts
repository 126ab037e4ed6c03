import { readFile } from "node:fs";
import { timedOutTestError } from "../../base/currentTest.js";
import { patchMethod, refCounted, type Undo } from "../../base/patch.js";
import type { Level, Transactor } from "../../base/Transactor.js";
import { type BorrowedConnection, CurrentSession } from "../PgSession.js";
import type { DriverQuery } from "../Request.js";
import {
  driverError,
  type Handler,
  isQuery,
  type Query,
  type Result,
  type Sql,
  sendThrough,
  type Target,
  toPgResult,
} from "./postgresJsQuery.js";

type Callback = (sql: Sql) => unknown;
type Reserved = Sql & { release(): void };

/** The parts of postgres.js that are used here. */
export interface PostgresJs extends Sql {
  readonly CLOSE: unknown;
  readonly options: { max: number; fetch_types: boolean };
  /** From version 4, whose transactions also have `begin` and `rollback`. */
  batch?(queries: Query[]): Query;
  file(path: string, ...rest: unknown[]): Query;
  begin(...args: unknown[]): Promise<unknown>;
  reserve(): Promise<Reserved>;
  end(options?: unknown): Promise<void>;
}

type RealMethods = Pick<PostgresJs, "file" | "begin" | "reserve" | "end">;

/** What a transaction's `sql` has in common with the pool's, besides the ways to make a query. */
const HELPERS = ["types", "typed", "array", "json", "identifier"];

/** Sends the queries of postgres.js through a session on a reserved connection. */
export class PostgresJsTransactor implements Transactor {
  readonly #sql: PostgresJs;
  readonly #current = new CurrentSession();
  /** The handler that gives a query to the real pool. */
  readonly #poolHandler: Handler;
  #reserved: Promise<Reserved> | undefined;
  /** The methods from before they were patched. */
  #real: RealMethods;

  readonly intercept = refCounted(() => {
    const sql = this.#sql;
    const real = { file: sql.file, begin: sql.begin, reserve: sql.reserve, end: sql.end };
    this.#real = real;
    const handler = this.#handler((query) => {
      const [target, refusal] = [this.#target(), timedOutTestError()];
      if (refusal) query.reject(refusal);
      else if (target) sendThrough(target, sql, query);
      else this.#poolHandler(query);
    });
    const lend = (name: "begin" | "reserve") =>
      patchMethod(sql, name, (...args: unknown[]) => {
        const [target, refusal] = [this.#target(), timedOutTestError()];
        if (refusal) return Promise.reject(refusal);
        if (!target) return Reflect.apply(real[name], sql, args);
        const lent = name === "begin" ? this.#transact(target, args) : this.#reserve(target);
        // Version 4 can cancel the wait for a connection, and here there is no wait.
        return Object.assign(lent, { cancel() {}, signal: () => lent });
      });
    return [
      replaceHandler(sql.unsafe(""), handler),
      patchMethod(sql, "file", this.#fileMethod(handler)),
      lend("begin"),
      lend("reserve"),
      // The real `end` waits for our connection, which is not given back before the test is over.
      patchMethod(sql, "end", async (options: unknown) => {
        const { session } = this.#current;
        if (!session) return real.end(options);
        session.closed.then(() => real.end(options));
      }),
    ];
  });

  constructor(sql: PostgresJs) {
    this.#sql = sql;
    this.#real = sql;
    this.#poolHandler = sql.unsafe("").handler;
  }

  begin(): Level {
    return this.#current.begin(this.intercept, async () => {
      this.#reserved = this.#reserveReal();
      return borrow(await this.#reserved);
    });
  }

  async #reserveReal(): Promise<Reserved> {
    // Without `fetch_types`, version 3 never finishes a `reserve` that has to open a connection.
    if (!this.#sql.options.fetch_types) {
      const handler = this.#handler((query) => this.#poolHandler(query));
      await Object.assign(this.#sql.unsafe("SELECT"), { handler });
    }
    return this.#real.reserve();
  }

  #target(): Target | undefined {
    const [{ session }, reserved] = [this.#current, this.#reserved];
    const sql = this.#sql;
    const pool = sql.options.max === 1 ? undefined : sql;
    return session && reserved && { session, reserved, pool, CLOSE: sql.CLOSE };
  }

  /** A query reads its settings from properties of its handler. */
  #handler(handle: Handler): Handler {
    return Object.assign(handle, this.#poolHandler);
  }

  /** The real `file` gives its query straight to the pool, once it has read the file. */
  #fileMethod(handler: Handler): PostgresJs["file"] {
    return (path, ...rest) => {
      const readAndHandle = this.#handler((query) =>
        readFile(path, "utf8", (error, text) => {
          if (error) query.reject(error);
          else handler(Object.assign(query, { strings: [text] }));
        }),
      );
      return Object.assign(this.#real.file(path, ...rest), { handler: readAndHandle });
    };
  }

  /** An `sql` like a transaction's, whose queries go to `handle`. */
  #scopedSql(handle: Handler): Sql {
    const [sql, handler] = [this.#sql, this.#handler(handle)];
    const redirect =
      (make: (...args: never[]) => unknown) =>
      (...args: never[]): unknown => {
        const made = make(...args);
        return isQuery(made) ? Object.assign(made, { handler }) : made;
      };
    const scoped = redirect(sql) as Sql;
    for (const name of HELPERS) if (name in sql) Reflect.set(scoped, name, Reflect.get(sql, name));
    return Object.assign(scoped, sql.batch && { batch: redirect(sql.batch) }, {
      unsafe: redirect(sql.unsafe),
      file: this.#fileMethod(handler),
      notify: async (channel: string, payload: unknown) =>
        scoped.unsafe("select pg_notify($1, $2)", [channel, String(payload)]),
    });
  }

  async #reserve(target: Target): Promise<Sql> {
    const client = {};
    const release = (): void => target.session.disconnect(client);
    const sql = this.#scopedSql((query) => sendThrough(target, client, query));
    return Object.assign(sql, { release, [Symbol.dispose]: release });
  }

  /** The real `begin` takes a connection from a pool that cannot be reached, so this replaces it. */
  async #transact(target: Target, args: unknown[]): Promise<unknown> {
    const client = {};
    const control = this.#scopedSql((query) => sendThrough(target, client, query));
    let savepoints = 0;
    let commit = "commit";

    const runScope = async (callback: Callback, savepoint?: string): Promise<unknown> => {
      const failures: unknown[] = [];
      let rolledBack: Promise<unknown> | undefined;
      let isOver = false;
      const rollback = (): Promise<unknown> => {
        rolledBack ??= control.unsafe(savepoint ? `rollback to ${savepoint}` : "rollback").then();
        return rolledBack;
      };
      const sql = this.#scopedSql((query) => {
        // A query that fails spoils the transaction, even if the callback has caught its error.
        query.catch((error: unknown) => failures.push(error));
        if (rolledBack || isOver) query.reject(transactionEndedError(Boolean(rolledBack)));
        else sendThrough(target, client, query);
      });
      const nest = async (...nested: unknown[]): Promise<unknown> => {
        const name = `s${savepoints++}`;
        await sql.unsafe(`savepoint ${name}`);
        const isTemplate = Array.isArray(nested[0]);
        return runScope(
          isTemplate ? (inner) => inner(...nested) : (nested.at(-1) as Callback),
          name,
        );
      };
      const prepare = (): void => {
        commit = "prepare transaction ''";
      };
      Object.assign(
        sql,
        { savepoint: nest, prepare },
        this.#sql.batch && { begin: nest, rollback },
      );

      try {
        const returned = callback(sql);
        const value = await (Array.isArray(returned) ? Promise.all(returned) : returned);
        if (failures.length > 0) throw failures[0];
        isOver = !savepoint;
        await (rolledBack ?? (savepoint ? undefined : control.unsafe(commit)));
        return value;
      } catch (error) {
        await rollback();
        throw (error as { code?: string } | null)?.code === "25P02"
          ? (failures[0] ?? error)
          : error;
      }
    };

    await control.unsafe(
      `begin ${args.length > 1 ? String(args[0]).replace(/[^a-z ]/gi, "") : ""}`,
    );
    return runScope(args.at(-1) as Callback);
  }
}

function transactionEndedError(wasRolledBack: boolean): Error {
  const code = wasRolledBack ? "TRANSACTION_ROLLED_BACK" : "UNSAFE_TRANSACTION";
  return driverError(code, "the transaction has ended");
}

function borrow(reserved: Reserved): BorrowedConnection {
  return {
    async query(config: string | DriverQuery, values?: unknown[]) {
      if (typeof config !== "string") return config.send(config.text);
      const result = await reserved.unsafe(config, values);
      return { ...toPgResult(result), rows: result.map(withLowerCaseKeys) };
    },
    release(mayBeInTransaction) {
      // postgres.js cannot close one connection, so this one is given back when it is clean.
      const release = (): void => reserved.release();
      if (mayBeInTransaction) reserved.unsafe("ROLLBACK").then(release, release);
      else release();
    },
  };
}

/** The application's `transform` renames the columns of our own queries too. */
function withLowerCaseKeys(row: Result[number]): Result[number] {
  return Object.fromEntries(Object.entries(row).map(([key, value]) => [key.toLowerCase(), value]));
}

const replacements = new WeakMap<Handler, Handler>();
const classPatches = new WeakMap<object, () => Undo>();

/**
 * A call of `sql` cannot be patched. So this patches the class of queries, which all pools share,
 * to give another handler to each query that has the same handler as `sample`.
 */
function replaceHandler(sample: Query, replacement: Handler): Undo {
  const prototype: Query = Object.getPrototypeOf(sample);
  const patchClass =
    classPatches.get(prototype) ??
    refCounted(() => {
      const { handle } = prototype;
      function handleReplaced(this: Query): void {
        this.handler = replacements.get(this.handler) ?? this.handler;
        handle.call(this);
      }
      return [patchMethod(prototype, "handle", handleReplaced)];
    });
  classPatches.set(prototype, patchClass);
  replacements.set(sample.handler, replacement);
  const unpatch = patchClass();
  return () => {
    replacements.delete(sample.handler);
    unpatch();
  };
}
