import { timedOutTestError } from "../../base/currentTest.js";
import { patchMethod, refCounted } from "../../base/patch.js";
import type { Level, Transactor } from "../../base/Transactor.js";
import { CurrentSession } from "../PgSession.js";
import type { PgClient } from "../pg.js";
import { queryThrough } from "./queryThrough.js";

/** Sends a `pg` Client's queries through a session on that same client. */
export class PgClientTransactor implements Transactor {
  readonly #client: PgClient;
  readonly #current = new CurrentSession();
  /** The client's methods from before they were patched. */
  #real: Pick<PgClient, "query" | "getTransactionStatus">;

  readonly intercept = refCounted(() => {
    const client = this.#client;
    const real = {
      query: client.query.bind(client),
      getTransactionStatus: client.getTransactionStatus?.bind(client),
    };
    this.#real = real;
    const query = (...args: Parameters<PgClient["query"]>): unknown => {
      const { session } = this.#current;
      return session || timedOutTestError()
        ? queryThrough(session, client, args)
        : real.query(...args);
    };
    const status = (): unknown =>
      this.#current.session?.statusOf(client) ?? real.getTransactionStatus?.();
    const undos = [patchMethod(client, "query", query)];
    if (real.getTransactionStatus) undos.push(patchMethod(client, "getTransactionStatus", status));
    return undos;
  });

  constructor(client: PgClient) {
    this.#client = client;
    this.#real = client;
  }

  begin(): Level {
    // pg would keep our first query waiting for ever.
    const isFalse = (field: string): boolean => Reflect.get(this.#client, field) === false;
    if (isFalse("_connected") && isFalse("_connecting")) {
      throw new Error("jest-tx: the pg Client is not connected; await client.connect() first");
    }
    return this.#current.begin(this.intercept, async (previous) => {
      await previous?.closed;
      return this.#real;
    });
  }
}
