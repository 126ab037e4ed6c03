import { TIMED_OUT } from "../timing/withTimeout.js";
import {
  answerWithin,
  cannotConnect,
  type DriverPool,
  type DriverResult,
  dropSocket,
  isConnectionFailure,
  type PooledClient,
} from "./driver.js";

/** One connection, borrowed for a statement or a transaction. */
export interface BorrowedClient {
  query<Row>(sql: string, values?: unknown[], timeout?: number): Promise<DriverResult<Row>>;
}

/** Lends out a pool's connections, and keeps those that may be dead from being lent again. */
export class ClientLender {
  readonly #pool: DriverPool;
  readonly #timeout: number;
  /**
   * What kills one connection has usually killed the idle ones too, and each would cost a timeout to
   * find out. So a failure starts a new generation, and connections last used in an earlier one are dropped.
   */
  #generation = 0;
  readonly #lastUsedIn = new WeakMap<PooledClient, number>();

  constructor(pool: DriverPool, timeout: number) {
    this.#pool = pool;
    this.#timeout = timeout;
  }

  async borrow<T>(use: (client: BorrowedClient) => Promise<T>): Promise<T> {
    const client = await this.#checkOut();
    const generation = this.#generation;
    let failure: unknown;
    let isReturned = false;
    const fail = (error: unknown): void => {
      failure ??= error;
    };
    // While a client is out of the pool, an error on its socket would otherwise end the process.
    client.on("error", fail);
    try {
      return await use({
        query: async <Row>(sql: string, values?: unknown[], timeout = this.#timeout) => {
          if (isReturned) throw new Error("postgresAdapter: this transaction has already ended");
          if (failure) throw failure;
          try {
            return await answerWithin(timeout, client.query<Row>(sql, values));
          } catch (error) {
            if (isConnectionFailure(error)) fail(error);
            throw error;
          }
        },
      });
    } finally {
      isReturned = true;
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

  async #checkOut(): Promise<PooledClient> {
    for (;;) {
      const connecting = this.#pool.connect();
      const client = await answerWithin(this.#timeout, connecting).catch((error) => {
        // The caller has its error; a connection that comes after all must still go back.
        if (error.code === TIMED_OUT) connecting.then(discard, () => {});
        throw cannotConnect(error);
      });
      if ((this.#lastUsedIn.get(client) ?? this.#generation) === this.#generation) return client;
      discard(client);
    }
  }
}

function discard(client: PooledClient): void {
  client.release(true);
  dropSocket(client);
}
