import { EventEmitter } from "node:events";
import { timedOutTestError } from "../base/currentTest.js";
import { patchMethod, refCounted } from "../base/patch.js";
import type { Level, Transactor } from "../base/Transactor.js";
import { type BorrowedConnection, CurrentSession, type PgSession } from "./PgSession.js";
import type { PgPool, PgPoolClient } from "./pg.js";
import { callBack, queryThrough } from "./queryThrough.js";

/** The real client of a session, and the virtual clients that share it. */
interface Checkout {
  client?: PgPoolClient;
  readonly virtualClients: Set<PgPoolClient>;
}

const FORWARDED_EVENTS = ["error", "notice", "notification"];

/**
 * Makes a `pg` Pool hand out virtual clients that all share one connection. `pool.query` uses them
 * too.
 */
export class PgPoolTransactor implements Transactor {
  readonly #pool: PgPool;
  readonly #current = new CurrentSession();
  #checkout: Checkout = { virtualClients: new Set() };
  /** The pool's methods from before they were patched. */
  #real: PgPool;

  readonly intercept = refCounted(() => {
    const pool = this.#pool;
    this.#real = { connect: pool.connect.bind(pool), end: pool.end.bind(pool) };
    return [
      patchMethod(pool, "connect", (callback: unknown) => this.#connect(callback)),
      patchMethod(pool, "end", (callback: unknown) => this.#end(callback)),
    ];
  });

  constructor(pool: PgPool) {
    this.#pool = pool;
    this.#real = pool;
  }

  begin(): Level {
    return this.#current.begin(this.intercept, () => this.#borrow());
  }

  async #borrow(): Promise<BorrowedConnection> {
    const checkout: Checkout = { virtualClients: new Set() };
    this.#checkout = checkout;
    const client = await this.#real.connect();
    checkout.client = client;
    for (const virtualClient of checkout.virtualClients)
      Object.setPrototypeOf(virtualClient, client);

    const stops = FORWARDED_EVENTS.map((event) => {
      // A lost connection also fails each later query, so an error with no listener is still heard.
      const forward = (detail: unknown): void => {
        for (const virtualClient of [...checkout.virtualClients]) {
          if (virtualClient.listenerCount(event) > 0) virtualClient.emit(event, detail);
        }
      };
      client.on(event, forward);
      return () => client.off(event, forward);
    });
    return {
      query: client.query.bind(client),
      getTransactionStatus: client.getTransactionStatus?.bind(client),
      release(mayBeInTransaction) {
        client.release(mayBeInTransaction);
        for (const stop of stops) stop();
      },
    };
  }

  #connect(callback: unknown): unknown {
    const refusal = timedOutTestError();
    if (refusal) return callBack(Promise.reject(refusal), callback);
    const { session } = this.#current;
    // A pool that has been ended gives its own refusal.
    if (!session || Reflect.get(this.#pool, "ending")) return this.#real.connect(callback);
    const virtualClient = makeVirtualClient(session, this.#checkout);
    if (typeof callback !== "function") return Promise.resolve(virtualClient);
    // At once, so that a `pool.query` that nobody awaits is in line before the transaction's end.
    callback(undefined, virtualClient, virtualClient.release);
    return undefined;
  }

  /** The real `end` waits for our connection, which is not given back before the test is over. */
  #end(callback: unknown): unknown {
    if (!this.#current.session || Reflect.get(this.#pool, "ending"))
      return this.#real.end(callback);
    this.#real.end();
    return callBack(Promise.resolve(), callback);
  }
}

/** A client with its own listeners and transaction, which inherits all else from the real one. */
function makeVirtualClient(session: PgSession, checkout: Checkout): PgPoolClient {
  const virtualClient = Object.setPrototypeOf(
    new EventEmitter(),
    checkout.client ?? EventEmitter.prototype,
  );
  checkout.virtualClients.add(virtualClient);
  return Object.assign(virtualClient, {
    query: (...args: unknown[]) => queryThrough(session, virtualClient, args),
    getTransactionStatus: () => session.statusOf(virtualClient),
    release(): void {
      if (!checkout.virtualClients.delete(virtualClient)) {
        throw new Error("Release called on client which has already been released to the pool.");
      }
      session.disconnect(virtualClient);
    },
    end(callback: unknown): unknown {
      session.disconnect(virtualClient);
      return callBack(Promise.resolve(), callback);
    },
  });
}
