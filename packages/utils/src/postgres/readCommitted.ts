import type { DriverClient, DriverResult } from "./driver.js";

// Sent in the same implicit transaction as the statement, it lasts only as long as that does, so it
// is safe on the application's pool and behind a pooler. BEGIN and COMMIT would take three round
// trips, and a blocked event loop would hold the statement's locks between them.
const SET_LEVEL = "SET transaction_isolation = 'read committed'";

/** The statement must be sent alone: it is a VACUUM, say, or a procedure that commits. It was undone. */
const MUST_BE_ALONE = /^(25001|2D000)$/;

interface Wire {
  parse(message: { text: string }): void;
  bind(message: object): void;
  execute(message: object): void;
}

/** pg's Query, which is its way of extending the protocol (pg-cursor is another such). */
interface DriverQuery {
  prepare(wire: Wire): void;
  handleCommandComplete(message: unknown, wire: Wire): void;
}

type QueryClass = new (
  sql: string,
  values: unknown[],
  callback: (error: unknown, result: never) => void,
) => DriverQuery;

/** Runs one statement at READ COMMITTED, whatever the session's default, and leaves no setting behind. */
export async function queryReadCommitted<Row>(
  client: DriverClient,
  sql: string,
  values?: unknown[],
): Promise<DriverResult<Row>> {
  try {
    return await (values?.length ? withValues<Row>(client, sql, values) : asText<Row>(client, sql));
  } catch (error) {
    if (!MUST_BE_ALONE.test((error as { code?: string }).code ?? "")) throw error;
    return client.query(sql, values);
  }
}

async function asText<Row>(client: DriverClient, sql: string): Promise<DriverResult<Row>> {
  const results = [await client.query<Row>(`${SET_LEVEL}; ${sql}`)].flat();
  // As pg does, it gives an array for several statements.
  return (results.length > 2 ? results.slice(1) : results.at(-1)) as DriverResult<Row>;
}

function withValues<Row>(
  client: DriverClient,
  sql: string,
  values: unknown[],
): Promise<DriverResult<Row>> {
  const { Query } = client.constructor as { Query?: QueryClass };
  if (!Query?.prototype.prepare) return inTransaction(client, sql, values);
  return new Promise((resolve, reject) => {
    const query = new Query(sql, values, (error, result) =>
      error ? reject(error) : resolve(result),
    );
    const { prepare, handleCommandComplete } = query;
    query.prepare = (wire) => {
      wire.parse({ text: SET_LEVEL });
      wire.bind({});
      wire.execute({});
      prepare.call(query, wire);
    };
    // The first command to complete is the SET.
    query.handleCommandComplete = () => {
      query.handleCommandComplete = handleCommandComplete;
    };
    (client as unknown as { query(query: DriverQuery): unknown }).query(query);
  });
}

/** For pg-native, which gives no access to the protocol. */
async function inTransaction<Row>(
  client: DriverClient,
  sql: string,
  values: unknown[],
): Promise<DriverResult<Row>> {
  await client.query("BEGIN ISOLATION LEVEL READ COMMITTED");
  try {
    return await client.query<Row>(sql, values);
  } finally {
    // After a failed statement, COMMIT rolls back.
    await client.query("COMMIT");
  }
}

// The times differ inside an open transaction, whose level can no longer change.
const IS_STRICTER = `
  SELECT 1 WHERE current_setting('transaction_isolation') IN ('repeatable read', 'serializable')
             AND transaction_timestamp() = statement_timestamp()`;

const SERIALIZATION_FAILURE = "40001";

/** Runs a pool's statements at READ COMMITTED. Where that is the default, they go as they are. */
export class IsolationGuard {
  readonly #isStricter = new WeakMap<DriverClient, boolean>();

  async query<Row>(
    client: DriverClient,
    sql: string,
    values?: unknown[],
  ): Promise<DriverResult<Row>> {
    if (!this.#isStricter.has(client)) {
      this.#isStricter.set(client, (await client.query(IS_STRICTER)).rows.length > 0);
    }
    if (this.#isStricter.get(client)) return queryReadCommitted(client, sql, values);
    try {
      return await client.query<Row>(sql, values);
    } catch (error) {
      if ((error as { code?: string }).code !== SERIALIZATION_FAILURE) throw error;
      // The default may have changed since it was read. The server has undone the statement.
      const isStricter = await client.query(IS_STRICTER).then(
        ({ rows }) => rows.length > 0,
        () => false,
      );
      if (!isStricter) throw error;
      this.#isStricter.set(client, true);
      return queryReadCommitted(client, sql, values);
    }
  }
}
