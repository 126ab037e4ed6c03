import { refuseTimedOutTest } from "../../base/currentTest.js";
import { unsupportedDbError } from "../../base/handles.js";
import { patchMethod, refCounted } from "../../base/patch.js";
import type { Level, Transactor } from "../../base/Transactor.js";
import { CurrentSession } from "../PgSession.js";
import type { PgClient, PgPoolClient } from "../pg.js";
import { SharedClient } from "./SharedClient.js";

/** The parts of Sequelize 6 that are used here. On PostgreSQL its pool holds `pg` Clients. */
export interface Sequelize {
  getDialect(): string;
  readonly connectionManager: { readonly pool: ResourcePool; close(): Promise<void> };
}

interface ResourcePool {
  /** With read replicas, the arguments choose the server. With none it is the primary. */
  acquire(...args: unknown[]): Promise<PgClient>;
  release(client: PgClient): void;
  destroy(client: PgClient): unknown;
}

/** Makes the pool inside Sequelize hand out virtual clients. */
export class SequelizeTransactor implements Transactor {
  readonly #manager: Sequelize["connectionManager"];
  readonly #current = new CurrentSession();
  readonly #virtualClients = new WeakSet<PgClient>();
  #shared = new SharedClient();
  /** The pool's methods from before they were patched. */
  #real: ResourcePool;

  readonly intercept = refCounted(() => {
    const manager = this.#manager;
    const { pool } = manager;
    const close = manager.close.bind(manager);
    this.#real = {
      acquire: pool.acquire.bind(pool),
      release: pool.release.bind(pool),
      destroy: pool.destroy.bind(pool),
    };
    return [
      patchMethod(pool, "acquire", (...args: unknown[]) => this.#acquire(args)),
      patchMethod(pool, "release", (client: PgClient) => this.#giveBack("release", client)),
      patchMethod(pool, "destroy", (client: PgClient) => this.#giveBack("destroy", client)),
      // The real `close` waits for our connection, which is not given back before the test is over.
      patchMethod(manager, "close", async () => (this.#current.session ? void close() : close())),
    ];
  });

  constructor(caller: string, sequelize: Sequelize) {
    const dialect = sequelize.getDialect();
    if (dialect !== "postgres") {
      throw unsupportedDbError(caller, `it is Sequelize on ${dialect}, and not on PostgreSQL`);
    }
    this.#manager = sequelize.connectionManager;
    this.#real = this.#manager.pool;
  }

  begin(): Level {
    return this.#current.begin(this.intercept, async () => {
      const [shared, real] = [new SharedClient(), this.#real];
      this.#shared = shared;
      const client = await real.acquire();
      return shared.attach(client, (mayBeInTransaction) =>
        mayBeInTransaction ? real.destroy(client) : real.release(client),
      );
    });
  }

  async #acquire(args: unknown[]): Promise<PgClient> {
    refuseTimedOutTest();
    const { session } = this.#current;
    if (!session) return this.#real.acquire(...args);
    const client = this.#shared.checkOut(session);
    this.#virtualClients.add(client);
    return client;
  }

  #giveBack(method: "release" | "destroy", client: PgClient): unknown {
    if (!this.#virtualClients.delete(client)) return this.#real[method](client);
    return (client as PgPoolClient).release();
  }
}
