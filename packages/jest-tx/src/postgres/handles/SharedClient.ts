import { EventEmitter } from "node:events";
import type { BorrowedConnection, PgSession } from "../PgSession.js";
import type { PgClient, PgPoolClient } from "../pg.js";
import { callBack, queryThrough } from "./queryThrough.js";

const FORWARDED_EVENTS = ["error", "notice", "notification"];

/** The real `pg` client that a session takes from a pool, and the virtual clients that share it. */
export class SharedClient {
  readonly #virtualClients = new Set<PgPoolClient>();
  /** What each virtual client inherits from: the real client, once that has connected. */
  readonly #prototype: object = Object.create(EventEmitter.prototype);

  attach(client: PgClient, giveBack: (mayBeInTransaction: boolean) => void): BorrowedConnection {
    Object.setPrototypeOf(this.#prototype, client);
    Object.assign(this.#prototype, { connection: withLastingSocket(client.connection) });
    const stops = FORWARDED_EVENTS.map((event) => {
      // A lost connection also fails each later query, so an error with no listener is still heard.
      const forward = (detail: unknown): void => {
        for (const virtual of [...this.#virtualClients]) {
          if (virtual.listenerCount(event) > 0) virtual.emit(event, detail);
        }
      };
      client.on(event, forward);
      return () => client.off(event, forward);
    });
    return {
      query: client.query.bind(client),
      getTransactionStatus: client.getTransactionStatus?.bind(client),
      release(mayBeInTransaction) {
        giveBack(mayBeInTransaction);
        for (const stop of stops) stop();
      },
    };
  }

  /** A client with its own listeners and transaction, which inherits all else from the real one. */
  checkOut(session: PgSession): PgPoolClient {
    const virtual = Object.setPrototypeOf(new EventEmitter(), this.#prototype);
    this.#virtualClients.add(virtual);
    return Object.assign(virtual, {
      query: (...args: unknown[]) => queryThrough(session, virtual, args),
      getTransactionStatus: () => session.statusOf(virtual),
      release: (): void => {
        if (!this.#virtualClients.delete(virtual)) {
          throw new Error("Release called on client which has already been released to the pool.");
        }
        session.disconnect(virtual);
      },
      end(callback: unknown): unknown {
        session.disconnect(virtual);
        return callBack(Promise.resolve(), callback);
      },
    });
  }
}

/** Code that gives up on its client may destroy the socket, which here is everyone's. */
function withLastingSocket(connection: PgClient["connection"]): PgClient["connection"] {
  if (!connection?.stream) return connection;
  const stream = Object.create(connection.stream, { destroy: { value: () => stream } });
  return Object.create(connection, { stream: { value: stream } });
}
