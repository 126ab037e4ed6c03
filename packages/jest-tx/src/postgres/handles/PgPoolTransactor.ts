import { TABLES_CHANGED, TEST_TRANSACTION } from "@millrace/internal";
import { currentTest, timedOutTestError } from "../../base/currentTest.js";
import { patch, patchMethod, refCounted } from "../../base/patch.js";
import type { Level, Transactor } from "../../base/Transactor.js";
import { CurrentSession, type PgSession, SESSION_ENDED } from "../PgSession.js";
import type { PgPool, PgPoolClient, PgResult } from "../pg.js";
import { namesMillrace } from "../Request.js";
import { callBack } from "./queryThrough.js";
import { SharedClient } from "./SharedClient.js";

/** Makes a `pg` Pool hand out virtual clients. `pool.query` uses them too. */
export class PgPoolTransactor implements Transactor {
  readonly #pool: PgPool;
  readonly #current = new CurrentSession(() => {
    // What the listeners start belongs to no test, and so is not refused if this one has timed out.
    if (!this.#pool.ending) currentTest.run(undefined, () => this.#pool.emit(TABLES_CHANGED));
  });
  #shared = new SharedClient();
  /** The pool's methods from before they were patched. */
  #real: Pick<PgPool, "connect" | "end">;

  readonly intercept = refCounted(() => {
    const pool = this.#pool;
    this.#real = { connect: pool.connect.bind(pool), end: pool.end.bind(pool) };
    return [
      patch(pool, TEST_TRANSACTION, { get: () => this.#current.session }),
      patchMethod(pool, "connect", (callback: unknown) => this.#connect(callback)),
      patchMethod(pool, "end", (callback: unknown) => this.#end(callback)),
    ];
  });

  constructor(pool: PgPool) {
    this.#pool = pool;
    this.#real = pool;
  }

  begin(): Level {
    return this.#current.begin(this.intercept, async () => {
      const shared = new SharedClient();
      this.#shared = shared;
      const client = await this.#real.connect();
      return shared.attach(client, (mayBeInTransaction) => client.release(mayBeInTransaction));
    });
  }

  #connect(callback: unknown): unknown {
    const refusal = timedOutTestError();
    if (refusal) return callBack(Promise.reject(refusal), callback);
    const { session } = this.#current;
    // A pool that has been ended gives its own refusal.
    if (!session || this.#pool.ending) return this.#real.connect(callback);
    const client = this.#shared.checkOut(session);
    if (typeof callback !== "function")
      return Promise.resolve(this.#outlastingTest(client, session));
    // At once, so that a `pool.query` that nobody awaits is in line before the transaction's end.
    callback(undefined, client, client.release);
    return undefined;
  }

  /** The real `end` waits for our connection, which is not given back before the test is over. */
  #end(callback: unknown): unknown {
    if (!this.#current.session || this.#pool.ending) return this.#real.end(callback);
    this.#real.end();
    return callBack(Promise.resolve(), callback);
  }

  /**
   * A Millrace worker outlives the test, and polls at any time. If the test ends before the first
   * statement of its checkout has run, that statement is sent again on a new checkout.
   */
  #outlastingTest(client: PgPoolClient, session: PgSession): PgPoolClient {
    const { query, release } = client;
    let isFirst = true;
    let next: PgPoolClient | undefined;
    client.query = (...args): Promise<PgResult> => {
      const mayResend = isFirst && typeof args[0] === "string" && namesMillrace(args[0]);
      isFirst = false;
      if (next) return next.query(...args);
      const sent = query(...args);
      // A query with a callback gives no promise.
      if (!mayResend || !sent) return sent;
      return sent.catch(async (error: { code?: string }) => {
        if (error.code !== SESSION_ENDED) throw error;
        await session.closed;
        next = await this.#pool.connect();
        return next.query(...args);
      });
    };
    client.release = (destroy): void => {
      release();
      next?.release(destroy);
    };
    return client;
  }
}
