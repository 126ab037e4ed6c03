import { escapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { type CountsReply, KnownCounts } from "./KnownCounts.js";
import { postgresQueues } from "./migrations.js";

export interface Identity {
  /** The queue's number. */
  readonly id: number;
  readonly channel: string;
}

export interface Reply<T> extends CountsReply {
  readonly answer: T;
}

/** Opens one queue in its database, and calls the functions there. */
export class QueueFunctions {
  readonly db: PostgresConnection;
  readonly known = new KnownCounts();
  /** Marks this process's notifications, which it need not hear. */
  readonly origin = crypto.getRandomValues(new Uint32Array(2)).join("");
  readonly #name: string;
  #opening: Promise<Identity> | undefined;

  constructor(db: PostgresConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
  }

  /** After a failure, the next call tries again. */
  open(): Promise<Identity> {
    this.#opening ??= this.#open().catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  /** Calls millrace_queue_NAME. `comment` goes before the statement. */
  async reply<T>(name: string, values: unknown[], comment = ""): Promise<Reply<T>> {
    const { id } = await this.open();
    const all = [this.db.schema, id, this.origin, ...values];
    const askedAt = this.known.moment;
    const reply = await selectJson<Reply<T>>(this.db, comment + this.#sql(name, all), all);
    this.known.learn(reply, askedAt);
    return reply;
  }

  async call<T>(name: string, ...values: unknown[]): Promise<T> {
    return (await this.reply<T>(name, values)).answer;
  }

  /** Data layers guess the types of parameters, so each has its own beside it. */
  async callInTransaction<T>(
    transaction: PostgresQueryable,
    name: string,
    typed: [value: unknown, type: string][],
  ): Promise<T> {
    const { id } = await this.open();
    const all = [[this.db.schema, "text"], [id, "integer"], [null, "text"], ...typed];
    const parameters = all.map(([, type], i) => `$${i + 1}::${type}`);
    const sql = `SELECT ${this.db.schema}.millrace_queue_${name}(${parameters})::text AS json`;
    const values = all.map(([value]) => value);
    return (await selectJson<Reply<T>>(transaction, sql, values)).answer;
  }

  /** Runs a query that has the queue's number as $1, and one column of JSON text named `json`. */
  async select<T>(sql: string, ...values: unknown[]): Promise<T[]> {
    const { id } = await this.open();
    const { rows } = await this.db.query<{ json: string }>(sql, [id, ...values]);
    return rows.map(({ json }) => JSON.parse(json));
  }

  async #open(): Promise<Identity> {
    const { db } = this;
    const { name, scripts } = postgresQueues(db.schema);
    await db.migrate(name, scripts);
    // The caller may be in a transaction that holds the pool's last connection.
    const query = (db.setupQuery ?? db.query).bind(db);
    const values = [db.schema, null, this.origin, this.#name];
    const askedAt = this.known.moment;
    const reply = await selectJson<Reply<Identity>>({ query }, this.#sql("open", values), values);
    this.known.learn(reply, askedAt);
    return reply.answer;
  }

  #sql(name: string, values: readonly unknown[]): string {
    const parameters = values.map((_, i) => `$${i + 1}`);
    return `SELECT ${this.db.schema}.millrace_queue_${name}(${parameters})::text AS json`;
  }
}

/** As text, since the application may have set its own parser for any other type. */
export async function selectJson<T>(
  db: PostgresQueryable,
  sql: string,
  values: unknown[],
): Promise<T> {
  const { rows } = await db.query<{ json: string }>(sql, values);
  return JSON.parse((rows[0] as { json: string }).json);
}
