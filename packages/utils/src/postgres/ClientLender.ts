import { inTestTransaction } from "@millrace/internal";
import { usedAfterClose } from "../adapter/shared.js";
import {
  answerWithin,
  cannotConnect,
  type DriverPool,
  type DriverResult,
  dropSocket,
  explainEncoding,
  isConnectionFailure,
  type PooledClient,
} from "./driver.js";
import { isExhausted, SpareConnection } from "./pool.js";
import { IsolationGuard } from "./readCommitted.js";

/** One connection, borrowed for a statement or a transaction. */
export interface BorrowedClient {
  query<Row>(sql: string, values?: unknown[], timeout?: number): Promise<DriverResult<Row>>;
  /** Runs a statement as a transaction of its own, at READ COMMITTED. */
  queryAlone<Row>(sql: string, values?: unknown[]): Promise<DriverResult<Row>>;
}

export interface BorrowOptions {
  /** For work that the holders of all the pool's connections may be waiting on, and that a test's rollback must not undo. */
  readonly neverWait?: boolean;
}

/** Lends out a pool's connections, and keeps those that may be dead from being lent again. */
export class ClientLender {
  readonly #pool: DriverPool;
  readonly #spare: SpareConnection;
  readonly #timeout: number;
  readonly #isolation = new IsolationGuard();
  /**
   * What kills one connection has usually killed the idle ones too, and each would cost a timeout to
   * find out. So a failure starts a new generation, and connections last used in an earlier one are
   * dropped.
   */
  #generation = 0;
  readonly #lastUsedIn = new WeakMap<PooledClient, number>();
  /** One function for each borrower, which ends its wait. */
  readonly #aborts = new Set<() => void>();

  constructor(pool: DriverPool, timeout: number) {
    this.#pool = pool;
    this.#spare = new SpareConnection(pool, timeout);
    this.#timeout = timeout;
  }

  async borrow<T>(
    use: (client: BorrowedClient) => Promise<T>,
    options?: BorrowOptions,
  ): Promise<T> {
    const client = await this.#checkOut(options?.neverWait);
    const generation = this.#generation;
    let failure: unknown;
    let isReturned = false;
    const fail = (error: unknown): void => {
      failure ??= error;
    };
    const abort = (): void => dropSocket(client);
    const run = async <R>(send: () => Promise<R>, timeout: number): Promise<R> => {
      if (isReturned) throw new Error("postgresAdapter: this transaction has already ended");
      if (failure) throw failure;
      try {
        return await answerWithin(timeout, send());
      } catch (error) {
        if (isConnectionFailure(error)) fail(error);
        throw explainEncoding(error);
      }
    };
    // While a client is out of the pool, an error on its socket would otherwise end the process.
    client.on("error", fail);
    this.#aborts.add(abort);
    try {
      return await use({
        query: (sql, values, timeout = this.#timeout) =>
          run(() => client.query(sql, values), timeout),
        queryAlone: (sql, values) =>
          run(() => this.#queryAlone(client, sql, values), this.#timeout),
      });
    } finally {
      isReturned = true;
      this.#aborts.delete(abort);
      client.off("error", fail);
      if (failure) {
        if (generation === this.#generation) this.#generation++;
        discard(client);
      } else {
        this.#lastUsedIn.set(client, generation);
        client.release();
      }
    }
  }

  /** Fails every borrower now, without waiting for the server. */
  abort(): void {
    for (const abort of this.#aborts) abort();
    this.#spare.close();
  }

  #queryAlone<Row>(
    client: PooledClient,
    sql: string,
    values?: unknown[],
  ): Promise<DriverResult<Row>> {
    if (inTestTransaction(this.#pool)) return client.query(sql, values);
    return this.#isolation.query(client, sql, values);
  }

  async #checkOut(neverWait = false): Promise<PooledClient> {
    for (;;) {
      const isBeside = neverWait && (isExhausted(this.#pool) || inTestTransaction(this.#pool));
      const source = isBeside ? this.#spare : this.#pool;
      const client = await this.#awaitClient(source.connect());
      if ((this.#lastUsedIn.get(client) ?? this.#generation) === this.#generation) return client;
      discard(client);
    }
  }

  async #awaitClient(connecting: Promise<PooledClient>): Promise<PooledClient> {
    let abort!: () => void;
    const unlessAborted = new Promise<PooledClient>((resolve, reject) => {
      abort = () => reject(usedAfterClose("postgresAdapter"));
      connecting.then(resolve, reject);
    });
    this.#aborts.add(abort);
    try {
      return await answerWithin(this.#timeout, unlessAborted);
    } catch (error) {
      // The caller has its error; a connection that comes after all must still go back.
      connecting.then(discard, () => {});
      throw cannotConnect(error);
    } finally {
      this.#aborts.delete(abort);
    }
  }
}

function discard(client: PooledClient): void {
  client.release(true);
  dropSocket(client);
}
