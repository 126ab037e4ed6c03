import { COMMITTED_ONLY, escapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { randomId } from "../../../base/randomId.js";
import type { Bounds } from "../StoredMessage.js";
import { CallSequencer } from "./CallSequencer.js";
import { FUNCTION_PREFIX } from "./messageSql.js";
import { postgresTopics } from "./migrations.js";

interface Identity extends Bounds {
  readonly id: number;
  readonly uid: string;
  readonly isUtf8: boolean;
}

interface CallOptions {
  /** What runs the statement. Default: the adapter's pool. */
  readonly client?: PostgresQueryable | undefined;
  /** The SQL type of each value, which the application's data layer may need. */
  readonly types?: readonly string[];
}

/** The statement that calls one of the topics' functions. Its first parameter is `db.schema`. */
export function callSql(
  db: PostgresConnection,
  name: string,
  values: readonly unknown[],
  types?: readonly string[],
): string {
  const parameters = values.map((_, i) => `$${i + 2}${types ? `::${types[i]}` : ""}`);
  return `SELECT line FROM ${db.schema}.${FUNCTION_PREFIX}${name}($1::text, ${parameters}) AS line`;
}

export async function callFunction<Rows extends unknown[]>(
  db: PostgresConnection,
  name: string,
  values: readonly unknown[],
  { client = db, types }: CallOptions = {},
): Promise<Rows> {
  const sql = (name === "cursor_claim" ? COMMITTED_ONLY : "") + callSql(db, name, values, types);
  const { rows } = await client.query<{ line: string }>(sql, [db.schema, ...values]);
  return rows.map(({ line }) => JSON.parse(line)) as Rows;
}

/** Opens one topic, and keeps what its store and its cursors share. */
export class TopicFunctions {
  readonly db: PostgresConnection;
  /** For opening, which whoever holds the pool's last connection may be waiting on. */
  readonly setup: CallOptions;
  /** Publishes, and whatever must see the ones that were made before it. */
  readonly writes = new CallSequencer();
  known: Bounds = { first: 1, last: 0 };
  readonly #name: string;
  #opening: Promise<Identity> | undefined;

  constructor(db: PostgresConnection, name: string) {
    this.db = db;
    this.setup = { client: { query: (db.setupQuery ?? db.query).bind(db) } };
    this.#name = escapeText(name);
  }

  /** After a failure, the next call tries again. */
  identity(): Promise<Identity> {
    this.#opening ??= this.#open().catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  /** Calls a function whose first value is the topic's id. */
  async call<Rows extends unknown[]>(
    name: string,
    values: unknown[],
    options?: CallOptions,
  ): Promise<Rows> {
    return callFunction<Rows>(this.db, name, [(await this.identity()).id, ...values], options);
  }

  /**
   * Results overtake each other, so the higher bounds win. But a result that no other has passed
   * since it was asked for is the latest, even if a test's rollback has lowered the bounds.
   */
  learn({ first, last }: Bounds, knownWhenAsked?: Bounds): void {
    const known = this.known === knownWhenAsked ? { first, last } : this.known;
    this.known = { first: Math.max(first, known.first), last: Math.max(last, known.last) };
  }

  async #open(): Promise<Identity> {
    const { db, setup } = this;
    const { name, scripts, compatibleFrom } = postgresTopics(db.schema);
    await db.migrate(name, scripts, { compatibleFrom });
    const values = [this.#name, randomId()];
    const [identity] = await callFunction<[Identity]>(db, "topic_open", values, setup);
    this.learn(identity);
    return identity;
  }
}
