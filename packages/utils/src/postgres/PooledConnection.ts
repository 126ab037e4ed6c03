import { check, withMethods } from "@millrace/internal";
import { usedAfterClose } from "../adapter/backend.js";
import type {
  PostgresConnection,
  PostgresListener,
  PostgresResult,
} from "../adapter/PostgresConnection.js";
import { type BorrowedClient, ClientLender } from "./ClientLender.js";
import { aChannel, type DriverPool, quoteIdentifier } from "./driver.js";
import { ListenConnection } from "./ListenConnection.js";
import { migrate, missingScripts } from "./migrate.js";

export interface ConnectionSettings {
  readonly schemaName: string;
  readonly timeout: number;
  readonly ownsPool: boolean;
}

/** A migration may have to build an index on a large table. */
const MIGRATION_TIMEOUT_FACTOR = 20;

const aListener = withMethods("an object with onMessage and onError", "onMessage", "onError");

// The pool is in a private field, so that logging an adapter does not print its password.
export class PooledConnection implements PostgresConnection {
  readonly dialect = "postgres";
  readonly schema: string;
  readonly #pool: DriverPool;
  readonly #settings: ConnectionSettings;
  readonly #lender: ClientLender;
  readonly #listeners: ListenConnection;
  readonly #running = new Set<Promise<unknown>>();
  #isClosed = false;

  /** An idle connection was lost. No work failed, and the pool replaces it; unheard, it is fatal. */
  readonly #onIdleError = (): void => {};

  constructor(pool: DriverPool, settings: ConnectionSettings) {
    this.schema = quoteIdentifier(settings.schemaName);
    this.#pool = pool;
    this.#settings = settings;
    this.#lender = new ClientLender(pool, settings.timeout);
    // Made beside the pool, not taken from it: a small pool would be left with nothing to lend.
    this.#listeners = new ListenConnection(() => new pool.Client(pool.options), settings.timeout);
    pool.on("error", this.#onIdleError);
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  query<Row>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>> {
    return this.#borrow((client) => client.query<Row>(sql, values));
  }

  transaction<T>(fn: (transaction: BorrowedClient) => Promise<T>): Promise<T> {
    return this.#borrow((client) => this.#transact(client, fn));
  }

  listen(channel: string, listener: PostgresListener): () => void {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    check("listen", "channel", channel, aChannel);
    check("listen", "listener", listener, aListener);
    return this.#listeners.add(channel, listener);
  }

  migrate(component: string, scripts: readonly string[]): Promise<void> {
    const { schemaName, timeout } = this.#settings;
    const migration = { schemaName, component, scripts };
    return this.#borrow(async (client) => {
      if ((await missingScripts(client, migration)).length === 0) return;
      await this.#transact(client, () =>
        migrate(client, migration, timeout * MIGRATION_TIMEOUT_FACTOR),
      );
    });
  }

  /** Waits for the statements and transactions that are under way. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#listeners.close();
    await Promise.allSettled(this.#running);
    if (this.#settings.ownsPool) await this.#pool.end();
    else this.#pool.off("error", this.#onIdleError);
  }

  async #borrow<T>(use: (client: BorrowedClient) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    const work = this.#lender.borrow(use);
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
