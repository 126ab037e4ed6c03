import { check, TABLES_CHANGED, withMethods } from "@millrace/internal";
import {
  type Component,
  componentOf,
  type MigrateOptions,
  type MigrationResult,
  needsMigration,
} from "../adapter/migrations.js";
import type {
  PostgresConnection,
  PostgresListener,
  PostgresQueryable,
  PostgresResult,
} from "../adapter/PostgresConnection.js";
import { usedAfterClose } from "../adapter/shared.js";
import type { RepeatOptions, Repetition } from "../adapter/types.js";
import { RepeatThread } from "../helperThread/RepeatThread.js";
import { type BorrowedClient, type BorrowOptions, ClientLender } from "./ClientLender.js";
import { aChannel, type DriverPool, quoteIdentifier } from "./driver.js";
import { entrySql } from "./entrySql.js";
import { joinTransaction } from "./joinTransaction.js";
import { ListenConnection } from "./ListenConnection.js";
import { describeTables, migrate, migrationScript, readFormat } from "./migrate.js";
import { cloneableOptions } from "./pool.js";
import { source } from "./thread.bundled.js";
import type { PostgresThreadSettings } from "./thread.js";

export interface ConnectionSettings {
  readonly schemaName: string;
  readonly timeout: number;
  readonly mayMigrate: boolean;
  readonly listen: boolean | string;
  /** Present if the pool is the adapter's own. */
  readonly dropSockets: (() => void) | undefined;
}

/** The role lacks a right, or its transactions are read-only. */
const MAY_NOT_WRITE = /^(42501|25006)$/;

const SET_UP_WORK: BorrowOptions = { neverWait: true };

/** A migration may have to build an index on a large table. */
const MIGRATION_TIMEOUT_FACTOR = 20;

const aListener = withMethods("an object with onMessage and onError", "onMessage", "onError");

// The pool is in a private field, so that logging an adapter does not print its password.
export class PooledConnection implements PostgresConnection {
  readonly dialect = "postgres";
  readonly schema: string;
  readonly canListen: boolean;
  readonly #pool: DriverPool;
  readonly #settings: ConnectionSettings;
  readonly #lender: ClientLender;
  readonly #listeners: ListenConnection;
  readonly #running = new Set<Promise<unknown>>();
  readonly #thread = new RepeatThread({ caller: "postgresAdapter", source });
  #poolEnded: Promise<void> | undefined;
  #isClosed = false;
  #hasWarnedOfClient = false;

  /** An idle connection was lost. No work failed, and the pool replaces it; unheard, it is fatal. */
  readonly #onIdleError = (): void => {};
  readonly #onTablesChanged = (): void => this.#listeners.announceAgain();

  constructor(pool: DriverPool, settings: ConnectionSettings) {
    this.schema = quoteIdentifier(settings.schemaName);
    this.#pool = pool;
    this.#settings = settings;
    this.#lender = new ClientLender(pool, settings.timeout);
    const { listen } = settings;
    this.canListen = listen !== false;
    const direct = typeof listen === "string" && {
      connectionString: listen,
      ssl: pool.options.ssl,
    };
    // Made beside the pool, not taken from it: a small pool would be left with nothing to lend.
    this.#listeners = new ListenConnection(
      () => new pool.Client(direct || pool.options),
      settings.timeout,
    );
    pool.on("error", this.#onIdleError);
    pool.on(TABLES_CHANGED, this.#onTablesChanged);
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  query<Row>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>> {
    return this.#borrow((client) => client.queryAlone<Row>(sql, values));
  }

  setupQuery<Row>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>> {
    return this.#borrow((client) => client.queryAlone<Row>(sql, values), SET_UP_WORK);
  }

  join(client: unknown, caller: string): PostgresQueryable {
    return joinTransaction(client, caller, () => {
      if (this.#hasWarnedOfClient) return;
      this.#hasWarnedOfClient = true;
      process.emitWarning(
        `${caller}: client is a pool or an idle connection, not a transaction, so what is written through it survives a rollback; pass the transaction's own object, and await the call before it ends`,
        { code: "MILLRACE_NOT_A_TRANSACTION" },
      );
    });
  }

  repeat(options: RepeatOptions<readonly unknown[]>): Repetition<readonly unknown[]> | undefined {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    const clientOptions = cloneableOptions(this.#pool);
    const settings: PostgresThreadSettings | undefined = clientOptions && {
      clientOptions,
      queryTimeout: this.#settings.timeout,
    };
    return this.#thread.repeat(options, settings);
  }

  transaction<T>(fn: (transaction: BorrowedClient) => Promise<T>): Promise<T> {
    return this.#borrow((client) => this.#transact(client, fn));
  }

  listen(channel: string, listener: PostgresListener): () => void {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    check("listen", "channel", channel, aChannel);
    check("listen", "listener", listener, aListener);
    return this.canListen ? this.#listeners.add(channel, listener) : () => {};
  }

  async migrate(name: string, scripts: readonly string[], options?: MigrateOptions): Promise<void> {
    await this.#migrate(componentOf(name, scripts, options), this.#settings.mayMigrate);
  }

  async migrateAll(components: readonly Component[]): Promise<MigrationResult[]> {
    const results: MigrationResult[] = [];
    for (const each of this.#withEntries(components)) results.push(await this.#migrate(each, true));
    return results;
  }

  migrationScript(components: readonly Component[]): string {
    return migrationScript(this.#settings.schemaName, this.#withEntries(components));
  }

  /** Waits for the statements and transactions that are under way. */
  async close(): Promise<void> {
    this.#stop();
    await Promise.allSettled(this.#running);
    if (this.#settings.dropSockets) await this.#endPool();
    else this.#pool.off("error", this.#onIdleError);
  }

  /** Fails the statements that are under way, so that `close` has nothing to wait for. */
  abort(): void {
    this.#stop();
    this.#lender.abort();
    if (!this.#settings.dropSockets) return;
    // First, or the pool would replace each dropped connection for the callers in its queue.
    void this.#endPool();
    this.#settings.dropSockets();
  }

  #endPool(): Promise<void> {
    this.#poolEnded ??= this.#pool.end();
    return this.#poolEnded;
  }

  #stop(): void {
    this.#isClosed = true;
    this.#pool.off(TABLES_CHANGED, this.#onTablesChanged);
    this.#listeners.close();
    this.#thread.close();
  }

  #withEntries(components: readonly Component[]): Component[] {
    return [entrySql(this.schema).component, ...components];
  }

  #migrate(component: Component, mayMigrate: boolean): Promise<MigrationResult> {
    const { schemaName, timeout } = this.#settings;
    const scriptTimeout = timeout * MIGRATION_TIMEOUT_FACTOR;
    const tables = describeTables(schemaName, component);
    return this.#borrow(async (client) => {
      const { name, scripts } = component;
      const { applied } = await readFormat(client, schemaName, component);
      if (applied >= scripts.length) return { name, from: applied, to: applied };
      if (!mayMigrate) throw needsMigration(tables);
      return this.#transact(client, () =>
        migrate(client, schemaName, component, scriptTimeout),
      ).catch((error) => {
        throw MAY_NOT_WRITE.test(error.code) ? needsMigration(tables, error) : error;
      });
    }, SET_UP_WORK);
  }

  async #borrow<T>(
    use: (client: BorrowedClient) => Promise<T>,
    options?: BorrowOptions,
  ): Promise<T> {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    const work = this.#lender.borrow(use, options);
    this.#running.add(work);
    try {
      return await work;
    } finally {
      this.#running.delete(work);
    }
  }

  async #transact<T>(
    client: BorrowedClient,
    fn: (client: BorrowedClient) => Promise<T>,
  ): Promise<T> {
    const idleLimit = Math.min(Math.ceil(this.#settings.timeout), 2 ** 31 - 1);
    let result: T;
    try {
      await client.query(
        `BEGIN ISOLATION LEVEL READ COMMITTED;
         SET LOCAL idle_in_transaction_session_timeout = ${idleLimit}`,
      );
      result = await fn(client);
    } catch (error) {
      // ROLLBACK fails only with the connection, whose loss rolls back just as well.
      await client.query("ROLLBACK").catch(() => {});
      throw error;
    }
    // After a failed statement, the server answers COMMIT by rolling back, and with no error.
    if ((await client.query("COMMIT")).command !== "ROLLBACK") return result;
    throw new Error("postgresAdapter: a statement failed, so the transaction was rolled back");
  }
}
