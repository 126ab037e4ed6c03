import { escapedTransactionError, unfinishedTransactionError } from "../sql/errors.js";
import type { Level } from "../transaction/Driver.js";
import type { Ending } from "../transaction/Ledger.js";
import { combine } from "../transaction/steps.js";
import { AppTransactions } from "./AppTransactions.js";
import { HAS_DEFERRABLE } from "./deferredConstraints.js";
import { Journal, type Mark } from "./Journal.js";
import type { PgClient, PgResult } from "./pg.js";
import type { Request } from "./Request.js";
import { Scheduler } from "./Scheduler.js";
import { startRealTimer } from "./startRealTimer.js";
import { Wire } from "./Wire.js";

/** A real connection, on loan to a session. */
export interface Link extends Pick<PgClient, "query" | "getTransactionStatus"> {
  /** Gives it back. `isSpoilt` says that it may still be in a transaction. */
  release?(isSpoilt: boolean): void;
}

interface Connected {
  readonly link: Link;
  readonly wire: Wire;
  readonly journal: Journal;
  readonly apps: AppTransactions;
  /** False if the client was in a transaction already. That one is not ours to end. */
  readonly ownsTransaction: boolean;
}

/** How long a rollback waits for a query or cursor before it drops a pool's connection. */
const STUCK_MS = 2000;

/** The server's codes for "no transaction" and "no such savepoint". */
const ESCAPED = ["25P01", "3B001"];

/** One real transaction, from the start of the outermost level to its end. */
export class PgSession {
  /** Resolves when the outermost level has ended, in whichever way. */
  readonly closed: Promise<void>;
  readonly #connecting: Promise<Connected>;
  readonly #scheduler = new Scheduler(() => this.#connected?.apps.open ?? []);
  #connected: Connected | undefined;
  #hasBegun = false;
  #isEnding = false;
  #isReleased = false;
  #onClosed = (): void => {};

  constructor(link: Promise<Link>) {
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve;
    });
    this.#connecting = link.then(connect).then(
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
    const marked = this.#schedule(undefined, async ({ journal, wire }) => {
      const mark = journal.mark();
      await wire.flush();
      return mark;
    });
    const end = (ending: Ending) => async (): Promise<void> => {
      if (isOutermost) return this.#close(marked, ending);
      await this.#schedule(undefined, async (connected) => {
        await endLevel(connected, await marked, ending);
      });
    };
    const started = marked.then(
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
    if (this.#isEnding) {
      throw new Error("jest-tx: refused a query, because the transaction it belongs to has ended");
    }
    return this.#schedule(client, ({ apps }) => apps.run(client, requests));
  }

  disconnect(client: object): void {
    if (this.#isEnding) return;
    const rollBack = ({ apps, journal }: Connected): Promise<unknown> =>
      apps.abandon(client).catch((error: unknown) => journal.failures.push(error));
    // This can only fail to connect, which the level that is beginning reports.
    this.#schedule(client, rollBack).catch(() => {});
  }

  statusOf(client: object): string {
    return this.#connected?.apps.statusOf(client) ?? "I";
  }

  #schedule<T>(client: object | undefined, work: (on: Connected) => Promise<T>): Promise<T> {
    return this.#scheduler.schedule(client, () => this.#connecting.then(work));
  }

  async #close(marked: Promise<Mark>, ending: Ending): Promise<void> {
    this.#isEnding = true;
    const canDrop = ending === "rollback" && this.#connected?.link.release;
    const cancel = canDrop ? startRealTimer(STUCK_MS, () => this.#release(true)) : undefined;
    const ended = this.#schedule(undefined, async (connected) => {
      await endTransaction(connected, await marked, ending);
    });
    try {
      await Promise.race([ended, this.closed]);
      this.#release(false);
    } finally {
      cancel?.();
      this.#release(true);
    }
  }

  #release(isSpoilt: boolean): void {
    if (this.#isReleased) return;
    this.#isReleased = this.#isEnding = true;
    this.#connected?.link.release?.(isSpoilt);
    this.#onClosed();
  }
}

async function connect(link: Link): Promise<Connected> {
  const wire = new Wire(link.query);
  try {
    // The two times are equal only in a transaction's first statement.
    const { rows } = await wire.send(
      `SELECT (now() = statement_timestamp())::text AS idle, ${HAS_DEFERRABLE}::text AS deferrable`,
    );
    const status = link.getTransactionStatus?.();
    const ownsTransaction = status ? status === "I" : rows[0]?.idle === "true";
    if (ownsTransaction) wire.defer("BEGIN");
    const journal = new Journal(wire);
    const apps = new AppTransactions(wire, journal, rows[0]?.deferrable === "true");
    return { link, wire, journal, apps, ownsTransaction };
  } catch (error) {
    link.release?.(true);
    throw error;
  }
}

/** Puts off the SQL that ends a level, and gives the errors that its caller has to hear of. */
function settle({ journal, apps }: Connected, mark: Mark, ending: Ending): unknown[] {
  const errors = journal.failures.splice(0);
  if (ending === "rollback" || errors.length > 0) {
    journal.undoAll(mark);
    apps.prune();
  }
  journal.release([mark]);
  return errors;
}

async function endLevel(connected: Connected, mark: Mark, ending: Ending): Promise<void> {
  const errors = settle(connected, mark, ending);
  await connected.wire.flush();
  if (errors.length > 0) throw combine(errors);
}

async function endTransaction(connected: Connected, mark: Mark, ending: Ending): Promise<void> {
  const { wire, journal, apps, ownsTransaction } = connected;
  if (ending === "commit" && apps.open.length > 0) {
    journal.failures.push(unfinishedTransactionError());
  }
  const errors = settle(connected, mark, ending);
  if (ownsTransaction)
    wire.defer(ending === "commit" && errors.length === 0 ? "COMMIT" : "ROLLBACK");
  try {
    await wire.flush();
  } catch (error) {
    const isAlive = await wire.send(ownsTransaction ? "ROLLBACK" : "").then(Boolean, () => false);
    if (ESCAPED.includes((error as { code: string }).code)) throw escapedTransactionError(error);
    // The server rolls back when it loses the connection.
    if (ending === "rollback" && !isAlive) return;
    throw error;
  }
  if (errors.length > 0) throw combine(errors);
}
