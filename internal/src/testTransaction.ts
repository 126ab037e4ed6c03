// What the adapters and their stores agree on with jest-tx, which keeps a transaction open around
// each test.

/**
 * Starts a PostgreSQL statement that hands out jobs or messages. A test's clients share one
 * connection, so jest-tx holds the statement back while another client has uncommitted ones.
 */
export const COMMITTED_ONLY = "/* millrace: committed only */ ";

/** The property by which jest-tx marks a `pg` Pool or a SQLite database during a test. */
export const TEST_TRANSACTION: unique symbol = /* @__PURE__ */ Symbol.for(
  "millrace.testTransaction",
);

/**
 * The event by which jest-tx tells a Pool's adapters that their tables may have changed. Inside a
 * test's transaction no NOTIFY is sent, and a rollback sends none either.
 */
export const TABLES_CHANGED = "millrace.tablesChanged";

interface Handle {
  /** On SQLite it says whether the code under test has a transaction of its own open. */
  readonly [TEST_TRANSACTION]?: { readonly inAppTransaction?: boolean };
}

/** Whether all that is written through this pool or database now may be undone by jest-tx. */
export function inTestTransaction(handle: object): boolean {
  return (handle as Handle)[TEST_TRANSACTION] !== undefined;
}

/**
 * Whether a SQLite connection is in a transaction that background work must wait for. A test's own
 * transaction is not one, since it lasts until the test is over.
 */
export function inApplicationTransaction(connection: {
  readonly database: object;
  readonly inTransaction: boolean;
}): boolean {
  const test = (connection.database as Handle)[TEST_TRANSACTION];
  return test?.inAppTransaction ?? connection.inTransaction;
}
