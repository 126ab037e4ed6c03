import { EventEmitter } from "node:events";
import { patchMethod, shared } from "../handles/patch.js";
import { timedOutTestError } from "../runner/TestRun.js";
import type { Driver, Level } from "../transaction/Driver.js";
import type { Link, PgSession } from "./PgSession.js";
import type { PgPool, PgPoolClient } from "./pg.js";
import { callBack, queryThrough } from "./queryThrough.js";
import { SessionSlot } from "./SessionSlot.js";

/** The real client of a session, and the stand-ins for it that are checked out. */
interface Loan {
  client?: PgPoolClient;
  readonly standIns: Set<PgPoolClient>;
}

const FORWARDED_EVENTS = ["error", "notice", "notification"];

/** Makes a `pg` Pool hand out stand-ins that all share one connection. `pool.query` uses them too. */
export class PoolDriver implements Driver {
  readonly #pool: PgPool;
  readonly #slot = new SessionSlot();
  #loan: Loan = { standIns: new Set() };
  /** The pool's methods from before they were patched. */
  #real: PgPool;

  readonly watch = shared(() => {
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
    return this.#slot.begin(this.watch, () => this.#borrow());
  }

  async #borrow(): Promise<Link> {
    const loan: Loan = { standIns: new Set() };
    this.#loan = loan;
    const client = await this.#real.connect();
    loan.client = client;
    for (const standIn of loan.standIns) Object.setPrototypeOf(standIn, client);

    const stops = FORWARDED_EVENTS.map((event) => {
      // A lost connection also fails each later query, so an error with no listener is still heard.
      const forward = (detail: unknown): void => {
        for (const standIn of [...loan.standIns]) {
          if (standIn.listenerCount(event) > 0) standIn.emit(event, detail);
        }
      };
      client.on(event, forward);
      return () => client.off(event, forward);
    });
    return {
      query: client.query.bind(client),
      getTransactionStatus: client.getTransactionStatus?.bind(client),
      release(isSpoilt) {
        client.release(isSpoilt);
        for (const stop of stops) stop();
      },
    };
  }

  #connect(callback: unknown): unknown {
    const refusal = timedOutTestError();
    if (refusal) return callBack(Promise.reject(refusal), callback);
    const { session } = this.#slot;
    // A pool that has been ended gives its own refusal.
    if (!session || Reflect.get(this.#pool, "ending")) return this.#real.connect(callback);
    const standIn = makeStandIn(session, this.#loan);
    if (typeof callback !== "function") return Promise.resolve(standIn);
    // At once, so that a `pool.query` that nobody awaits is in line before the transaction's end.
    callback(undefined, standIn, standIn.release);
    return undefined;
  }

  /** The real `end` waits for our connection, which is not given back before the test is over. */
  #end(callback: unknown): unknown {
    if (!this.#slot.session || Reflect.get(this.#pool, "ending")) return this.#real.end(callback);
    this.#real.end();
    return callBack(Promise.resolve(), callback);
  }
}

/** A client with its own listeners and transaction, which inherits all else from the real one. */
function makeStandIn(session: PgSession, loan: Loan): PgPoolClient {
  const standIn = Object.setPrototypeOf(new EventEmitter(), loan.client ?? EventEmitter.prototype);
  loan.standIns.add(standIn);
  return Object.assign(standIn, {
    query: (...args: unknown[]) => queryThrough(session, standIn, args),
    getTransactionStatus: () => session.statusOf(standIn),
    release(): void {
      if (!loan.standIns.delete(standIn)) {
        throw new Error("Release called on client which has already been released to the pool.");
      }
      session.disconnect(standIn);
    },
    end(callback: unknown): unknown {
      session.disconnect(standIn);
      return callBack(Promise.resolve(), callback);
    },
  });
}
