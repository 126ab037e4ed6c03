import type { PgClient, PgResult, Submittable } from "./pg.js";

/** The cursors and streams that pg has been given, and so tells of errors itself. */
export const submitted = new WeakSet<Submittable>();

/**
 * The one real connection. Savepoint statements are deferred, and sent in one batch before the next
 * query.
 */
export class BatchingConnection {
  readonly #query: PgClient["query"];
  readonly #deferred: string[] = [];

  constructor(query: PgClient["query"]) {
    this.#query = query;
  }

  defer(sql: string): void {
    this.#deferred.push(sql);
  }

  async flush(): Promise<void> {
    if (this.#deferred.length > 0) await this.#query(this.#deferred.splice(0).join("; "));
  }

  async send(config: unknown, values?: unknown): Promise<PgResult> {
    await this.flush();
    return this.#query(config, values);
  }

  /** Resolves when a cursor or stream is done with the connection, and rejects if it failed. */
  async submit(query: Submittable): Promise<void> {
    await this.flush();
    submitted.add(query);
    this.#query(query);
    // pg holds this back until the connection is free, and the server refuses it after an error.
    await this.#query("SELECT");
  }

  /** Runs `work` in a savepoint, so that its failure leaves the transaction usable. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    this.defer("SAVEPOINT millrace_attempt");
    try {
      return await work();
    } catch (error) {
      this.defer("ROLLBACK TO millrace_attempt");
      throw error;
    } finally {
      this.defer("RELEASE millrace_attempt");
    }
  }
}
