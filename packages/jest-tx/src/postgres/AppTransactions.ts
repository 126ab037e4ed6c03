import type { ControlStatement } from "../sql/parseControl.js";
import type { BatchingConnection } from "./BatchingConnection.js";
import type { LockHolder } from "./ConnectionLock.js";
import { emptyResult, type PgResult, serverError } from "./pg.js";
import type { ReplayLog, Savepoint } from "./ReplayLog.js";
import { isSubmittable, localSettings, namesMillrace, type Request } from "./Request.js";
import { readSequences, replayOf } from "./replayOf.js";

/**
 * What a client believes to be its transaction.
 *
 *     none ── statement ──▶ implicit ── end of the query ──▶ none
 *     none, implicit ── BEGIN ──▶ open ── COMMIT, ROLLBACK ──▶ none
 *     open ── error ──▶ failed ── ROLLBACK TO ──▶ open
 *     failed ── COMMIT, ROLLBACK ──▶ none
 */
interface AppTransaction extends LockHolder {
  state: "implicit" | "open" | "failed";
  readonly start: Savepoint;
  /** Whether it may have added jobs or messages. */
  usesMillrace?: boolean;
  /** Each has the name that the client gave it, and the real savepoint that stands for it. */
  savepoints: { name: string; real: Savepoint }[];
  /** What each setting was before the transaction changed it for itself alone. */
  readonly settings: Map<string, unknown>;
}

const MAX_IDLE_MS = 200;
/** A lock never stops its own connection, so letting others in early would defeat it. */
const MAX_IDLE_WITH_LOCKS_MS = 1500;
const TAKES_LOCK = /\bfor\s+(no\s+key\s+)?update\b|^\s*lock\b|\bpg_advisory_xact_lock/i;

export const HAS_DEFERRABLE = "EXISTS (SELECT FROM pg_constraint WHERE condeferrable)";

/** Checks deferred constraints as COMMIT does, and gives each its initial mode again. */
const CHECK_DEFERRED = `DO $$ DECLARE all_names text; deferred_names text; BEGIN
  SELECT string_agg(name, ', '), string_agg(name, ', ') FILTER (WHERE condeferred)
  INTO all_names, deferred_names
  FROM pg_constraint, format('%s.%I', connamespace::regnamespace, conname) name
  WHERE condeferrable AND has_schema_privilege(connamespace, 'USAGE')
    AND NOT pg_is_other_temp_schema(connamespace);
  IF all_names IS NOT NULL THEN
    EXECUTE 'SET CONSTRAINTS ' || all_names || ' IMMEDIATE';
  END IF;
  IF deferred_names IS NOT NULL THEN
    EXECUTE 'SET CONSTRAINTS ' || deferred_names || ' DEFERRED';
  END IF;
END $$`;

/** Carries out each client's queries so that savepoints behave as its own transactions would. */
export class AppTransactions {
  readonly #connection: BatchingConnection;
  readonly #log: ReplayLog;
  readonly #open = new Map<object, AppTransaction>();
  #mayDefer: boolean;

  constructor(connection: BatchingConnection, log: ReplayLog, hasDeferrableConstraints: boolean) {
    this.#connection = connection;
    this.#log = log;
    this.#mayDefer = hasDeferrableConstraints;
  }

  get open(): LockHolder[] {
    return [...this.#open.values()];
  }

  /** The clients that may have jobs or messages that they have not committed. */
  get usingMillrace(): object[] {
    return [...this.#open.values()].filter((each) => each.usesMillrace).map((each) => each.client);
  }

  /** The letter by which the server would report this client's state. */
  statusOf(client: object): "I" | "T" | "E" {
    const state = this.#open.get(client)?.state;
    return state === "failed" ? "E" : state === "open" ? "T" : "I";
  }

  async run(client: object, requests: readonly Request[]): Promise<PgResult | PgResult[]> {
    const results: PgResult[] = [];
    try {
      for (const request of requests) {
        if (request.control) results.push(await this.#control(client, request.control, request));
        else results.push(await this.#execute(this.#usableTransaction(client), request));
      }
      if (this.#open.get(client)?.state === "implicit")
        await this.#commit(this.#usableTransaction(client));
    } catch (error) {
      // If the clean-up fails too the connection is gone, which the first error says best.
      await this.#fail(client).catch(() => {});
      throw error;
    }
    return results.length === 1 ? (results[0] as PgResult) : results;
  }

  /** Rolls back what a client has left open, as closing its connection would. */
  async abandon(client: object): Promise<void> {
    const transaction = this.#open.get(client);
    if (transaction) await this.#rollback(transaction);
  }

  /** Forgets the transactions and savepoints that began inside a level that has been undone. */
  prune(): void {
    for (const transaction of this.#open.values()) {
      transaction.savepoints = transaction.savepoints.filter(({ real }) => real.isNeeded);
      if (!transaction.start.isNeeded) this.#close(transaction);
    }
  }

  async #control(client: object, control: ControlStatement, request: Request): Promise<PgResult> {
    switch (control.verb) {
      case "begin":
      case "setTransaction": {
        const transaction = this.#usableTransaction(client);
        if (control.verb === "begin") transaction.state = "open";
        // A savepoint can be read-only, but cannot have an isolation level of its own.
        if (control.readOnly) await this.#execute(transaction, plain("SET TRANSACTION READ ONLY"));
        // The server answers with the first word: BEGIN, START or SET.
        return emptyResult(request.statements[0]?.tokens[0]?.toUpperCase() ?? "BEGIN");
      }
      case "commit":
      case "rollback": {
        const transaction = control.chain
          ? this.#explicitTransaction(client)
          : this.#open.get(client);
        const commits = control.verb === "commit" && transaction?.state !== "failed";
        if (transaction) await (commits ? this.#commit(transaction) : this.#rollback(transaction));
        if (control.chain) this.#usableTransaction(client).state = "open";
        return emptyResult(commits ? "COMMIT" : "ROLLBACK");
      }
      case "prepare":
        throw serverError("0A000", "jest-tx: PREPARE TRANSACTION cannot run inside a test's own");
      default:
        return this.#savepoint(this.#explicitTransaction(client), control.verb, control.name);
    }
  }

  async #savepoint(transaction: AppTransaction, verb: string, name: string): Promise<PgResult> {
    if (verb !== "rollbackTo") this.#usableTransaction(transaction.client);
    const { savepoints } = transaction;
    if (verb === "savepoint") {
      savepoints.push({ name, real: this.#log.addSavepoint() });
      return emptyResult("SAVEPOINT");
    }
    const index = savepoints.findLastIndex((savepoint) => savepoint.name === name);
    const real = savepoints[index]?.real;
    if (!real) throw serverError("3B001", `savepoint "${name}" does not exist`);
    const dropped = savepoints.splice(verb === "release" ? index : index + 1);
    if (verb === "rollbackTo") {
      await this.#log.undo(real, transaction);
      transaction.state = "open";
    }
    this.#log.release(dropped.map((savepoint) => savepoint.real));
    return emptyResult(verb === "release" ? "RELEASE" : "ROLLBACK");
  }

  /** The client's transaction, or an implicit one if it has none. */
  #usableTransaction(client: object): AppTransaction {
    const transaction: AppTransaction = this.#open.get(client) ?? {
      client,
      maxIdleMs: MAX_IDLE_MS,
      state: "implicit",
      start: this.#log.addSavepoint(),
      savepoints: [],
      settings: new Map(),
    };
    this.#open.set(client, transaction);
    if (transaction.state !== "failed") return transaction;
    throw serverError(
      "25P02",
      "current transaction is aborted, commands ignored until end of transaction block",
    );
  }

  #explicitTransaction(client: object): AppTransaction {
    const transaction = this.#open.get(client);
    if (transaction && transaction.state !== "implicit") return transaction;
    throw serverError("25P01", "this statement can only be used in transaction blocks");
  }

  async #execute(transaction: AppTransaction, request: Request): Promise<PgResult> {
    for (const { text } of request.statements) {
      transaction.usesMillrace ||= namesMillrace(text);
      this.#mayDefer ||= /\bdeferr(able|ed)\b/i.test(text);
      if (transaction.maxIdleMs > 0 && TAKES_LOCK.test(text)) {
        transaction.maxIdleMs = MAX_IDLE_WITH_LOCKS_MS;
      }
    }
    for (const name of localSettings(request)) {
      if (transaction.settings.has(name)) continue;
      const { rows } = await this.#connection.send("SELECT current_setting($1, true) AS value", [
        name,
      ]);
      transaction.settings.set(name, rows[0]?.value);
    }
    if (this.#open.size === 1) return this.#send(request);

    // The request gets a savepoint of its own, by which its rows can be found.
    const own = this.#log.addSavepoint();
    try {
      const sequences = await readSequences(this.#connection, request);
      const result = await this.#send(request);
      this.#log.record(transaction, await replayOf(this.#connection, request, result, sequences));
      this.#log.release([own]);
      return result;
    } catch (error) {
      own.isNeeded = false;
      throw error;
    }
  }

  async #send({ config, values }: Request): Promise<PgResult> {
    if (!isSubmittable(config)) return this.#connection.send(config, values);
    await this.#connection.submit(config);
    return emptyResult("SELECT");
  }

  async #commit(transaction: AppTransaction): Promise<void> {
    // A COMMIT that fails ends its transaction, as an implicit one ends at an error.
    transaction.state = "implicit";
    // The check covers the whole connection, so it waits for the last of overlapping transactions.
    if (this.#mayDefer && this.#open.size === 1) await this.#connection.send(CHECK_DEFERRED);
    for (const [name, value] of [...transaction.settings].reverse()) {
      await this.#execute(transaction, plain("SELECT set_config($1, $2, true)", [name, value]));
    }
    this.#close(transaction);
  }

  async #rollback(transaction: AppTransaction): Promise<void> {
    await this.#log.undo(transaction.start, transaction);
    this.#close(transaction);
    await this.#connection.flush();
  }

  /** The connection must go on working for others, so the failed state is kept here. */
  async #fail(client: object): Promise<void> {
    const transaction = this.#open.get(client);
    if (!transaction || transaction.state === "failed") return;
    if (transaction.state === "implicit") return this.#rollback(transaction);
    transaction.state = "failed";
    await this.#log.undo(transaction.savepoints.at(-1)?.real ?? transaction.start, transaction);
  }

  #close({ client, start, savepoints }: AppTransaction): void {
    this.#open.delete(client);
    this.#log.release([start, ...savepoints.map((savepoint) => savepoint.real)]);
    if (this.#open.size === 0) this.#log.forgetReplays();
  }
}

function plain(text: string, values?: unknown[]): Request {
  return { config: text, values, statements: [] };
}
