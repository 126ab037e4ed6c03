import { COMMITTED_ONLY } from "@millrace/internal";
import type { Undo } from "../base/patch.js";
import { combineErrors } from "../base/runAll.js";
import type { Ending, Level } from "../base/Transactor.js";
import { escapedTransactionError, unfinishedTransactionError } from "../sql/errors.js";
import { AppTransactions, HAS_DEFERRABLE } from "./AppTransactions.js";
import { BatchingConnection } from "./BatchingConnection.js";
import { ConnectionLock } from "./ConnectionLock.js";
import type { PgClient, PgResult } from "./pg.js";
import { ReplayLog, type Savepoint } from "./ReplayLog.js";
import type { Request } from "./Request.js";
import { startRealTimer } from "./startRealTimer.js";

/** A real connection, which a session has to itself. */
export interface BorrowedConnection extends Pick<PgClient, "query" | "getTransactionStatus"> {
  /** Gives it back. `mayBeInTransaction` says that it may still be in a transaction. */
  release?(mayBeInTransaction: boolean): void;
}

interface SessionState {
  readonly borrowed: BorrowedConnection;
  readonly connection: BatchingConnection;
  readonly log: ReplayLog;
  readonly transactions: AppTransactions;
  /** False if the client was in a transaction already. That one is not ours to end. */
  readonly ownsTransaction: boolean;
}

/** How long a rollback waits for a query or cursor before it drops a pool's connection. */
const STUCK_MS = 2000;

/** The server's codes for "no transaction" and "no such savepoint". */
const ESCAPED = ["25P01", "3B001"];

export const SESSION_ENDED = "MILLRACE_TRANSACTION_ENDED";

/** One real transaction, from the start of the outermost level to its end. */
export class PgSession {
  /** Resolves when the outermost level has ended, in whichever way. */
  readonly closed: Promise<void>;
  readonly #connecting: Promise<SessionState>;
  readonly #lock = new ConnectionLock(() => this.#connected?.transactions.open ?? []);
  #connected: SessionState | undefined;
  #hasBegun = false;
  #isEnding = false;
  /** True from when the real transaction ends. A query that was held back may come later still. */
  #hasEnded = false;
  #isReleased = false;
  #onClosed = (): void => {};

  readonly #onTablesChanged: () => void;

  /** `onTablesChanged` hears when an inner level ends, or a client's transaction on Millrace's tables. */
  constructor(borrowed: Promise<BorrowedConnection>, onTablesChanged: () => void) {
    this.#onTablesChanged = onTablesChanged;
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve;
    });
    this.#connecting = borrowed.then(connect).then(
      (connected) => {
        this.#connected = connected;
        return connected;
      },
      (error: unknown) => {
        this.#isEnding = true;
        this.#onClosed();
        throw error;
      },
    );
  }

  get isEnding(): boolean {
    return this.#isEnding;
  }

  begin(): Level {
    const isOutermost = !this.#hasBegun;
    this.#hasBegun = true;
    const savepointSet = this.#schedule(undefined, async ({ log, connection }) => {
      const savepoint = log.addSavepoint();
      await connection.flush();
      return savepoint;
    });
    const end = (ending: Ending) => async (): Promise<void> => {
      if (isOutermost) return this.#close(savepointSet, ending);
      await this.#schedule(undefined, async (connected) => {
        await endLevel(connected, await savepointSet, ending);
      });
      this.#onTablesChanged();
    };
    const started = savepointSet.then(
      () => {},
      (error: unknown) => {
        if (isOutermost) this.#release(true);
        throw error;
      },
    );
    return { started, commit: end("commit"), rollback: end("rollback") };
  }

  /** `client` is any object that stands for one connection of the code under test. */
  async query(client: object, requests: readonly Request[]): Promise<PgResult | PgResult[]> {
    if (this.#isEnding) throw sessionEndedError();
    const isCommittedOnly = requests.some(({ statements }) =>
      statements[0]?.text.startsWith(COMMITTED_ONLY),
    );
    const isHeldBack = (): boolean =>
      !this.#hasEnded &&
      Boolean(this.#connected?.transactions.usingMillrace.some((other) => other !== client));
    const run = ({ transactions }: SessionState): Promise<PgResult | PgResult[]> => {
      if (this.#hasEnded) throw sessionEndedError();
      const usedMillrace = transactions.usingMillrace.includes(client);
      const running = transactions.run(client, requests);
      if (!usedMillrace) return running;
      return running.finally(
        () => transactions.statusOf(client) === "I" && this.#onTablesChanged(),
      );
    };
    return this.#schedule(client, run, isCommittedOnly ? isHeldBack : undefined);
  }

  disconnect(client: object): void {
    if (this.#isEnding) return;
    const rollBack = ({ transactions, log }: SessionState): Promise<unknown> =>
      transactions.abandon(client).catch((error: unknown) => log.failures.push(error));
    // This can only fail to connect, which the level that is beginning reports.
    this.#schedule(client, rollBack).catch(() => {});
  }

  statusOf(client: object): string {
    return this.#connected?.transactions.statusOf(client) ?? "I";
  }

  #schedule<T>(
    client: object | undefined,
    work: (on: SessionState) => Promise<T>,
    isHeldBack?: () => boolean,
  ): Promise<T> {
    return this.#lock.schedule(client, () => this.#connecting.then(work), isHeldBack);
  }

  async #close(savepointSet: Promise<Savepoint>, ending: Ending): Promise<void> {
    this.#isEnding = true;
    const canDrop = ending === "rollback" && this.#connected?.borrowed.release;
    const cancel = canDrop ? startRealTimer(STUCK_MS, () => this.#release(true)) : undefined;
    const ended = this.#schedule(undefined, async (connected) => {
      this.#hasEnded = true;
      await endTransaction(connected, await savepointSet, ending);
    });
    try {
      await Promise.race([ended, this.closed]);
      this.#release(false);
    } finally {
      cancel?.();
      this.#release(true);
    }
  }

  #release(mayBeInTransaction: boolean): void {
    if (this.#isReleased) return;
    this.#isReleased = this.#hasEnded = this.#isEnding = true;
    this.#connected?.borrowed.release?.(mayBeInTransaction);
    this.#onClosed();
  }
}

/** Holds the present session of a client or pool, and starts one when a level needs it. */
export class CurrentSession {
  session: PgSession | undefined;
  readonly #onTablesChanged: () => void;

  constructor(onTablesChanged = (): void => {}) {
    this.#onTablesChanged = onTablesChanged;
  }

  /** `connect` is given the session before, if that is still ending. */
  begin(
    intercept: () => Undo,
    connect: (previous: PgSession | undefined) => Promise<BorrowedConnection>,
  ): Level {
    if (this.session && !this.session.isEnding) return this.session.begin();
    const stopIntercepting = intercept();
    const session = new PgSession(connect(this.session), this.#onTablesChanged);
    this.session = session;
    session.closed.then(() => {
      if (this.session === session) this.session = undefined;
      stopIntercepting();
      this.#onTablesChanged();
    });
    return session.begin();
  }
}

function sessionEndedError(): Error {
  const message = "jest-tx: refused a query, because the transaction it belongs to has ended";
  return Object.assign(new Error(message), { code: SESSION_ENDED });
}

async function connect(borrowed: BorrowedConnection): Promise<SessionState> {
  const connection = new BatchingConnection(borrowed.query);
  try {
    // The two times are equal only in a transaction's first statement.
    const { rows } = await connection.send(
      `SELECT (now() = statement_timestamp())::text AS idle, ${HAS_DEFERRABLE}::text AS deferrable`,
    );
    const status = borrowed.getTransactionStatus?.();
    const ownsTransaction = status ? status === "I" : rows[0]?.idle === "true";
    // At a stricter level, the transaction would not see what Millrace sets up outside it.
    if (ownsTransaction) connection.defer("BEGIN ISOLATION LEVEL READ COMMITTED");
    const log = new ReplayLog(connection);
    const transactions = new AppTransactions(connection, log, rows[0]?.deferrable === "true");
    return { borrowed, connection, log, transactions, ownsTransaction };
  } catch (error) {
    borrowed.release?.(true);
    throw error;
  }
}

/** Puts off the SQL that ends a level, and gives the errors that its caller has to hear of. */
function deferLevelEnd(
  { log, transactions }: SessionState,
  savepoint: Savepoint,
  ending: Ending,
): unknown[] {
  const errors = log.failures.splice(0);
  if (ending === "rollback" || errors.length > 0) {
    log.undoAll(savepoint);
    transactions.prune();
  }
  log.release([savepoint]);
  return errors;
}

async function endLevel(
  connected: SessionState,
  savepoint: Savepoint,
  ending: Ending,
): Promise<void> {
  const errors = deferLevelEnd(connected, savepoint, ending);
  await connected.connection.flush();
  if (errors.length > 0) throw combineErrors(errors);
}

async function endTransaction(
  connected: SessionState,
  savepoint: Savepoint,
  ending: Ending,
): Promise<void> {
  const { connection, log, transactions, ownsTransaction } = connected;
  if (ending === "commit" && transactions.open.length > 0) {
    log.failures.push(unfinishedTransactionError());
  }
  const errors = deferLevelEnd(connected, savepoint, ending);
  if (ownsTransaction)
    connection.defer(ending === "commit" && errors.length === 0 ? "COMMIT" : "ROLLBACK");
  try {
    await connection.flush();
  } catch (error) {
    const isAlive = await connection
      .send(ownsTransaction ? "ROLLBACK" : "")
      .then(Boolean, () => false);
    if (ESCAPED.includes((error as { code: string }).code)) throw escapedTransactionError(error);
    // The server rolls back when it loses the connection.
    if (ending === "rollback" && !isAlive) return;
    throw error;
  }
  if (errors.length > 0) throw combineErrors(errors);
}
