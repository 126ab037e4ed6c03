import type { Control } from "../sql/parseControl.js";
import { CHECK_DEFERRED } from "./deferredConstraints.js";
import type { Journal, Mark } from "./Journal.js";
import { localSettings } from "./localSettings.js";
import { emptyResult, type PgResult, serverError } from "./pg.js";
import { isSubmittable, type Request } from "./Request.js";
import { replayOf } from "./replayOf.js";
import type { Holder } from "./Scheduler.js";
import type { Wire } from "./Wire.js";

/**
 * What a client believes to be its transaction.
 *
 *     none ── statement ──▶ implicit ── end of the query ──▶ none
 *     none, implicit ── BEGIN ──▶ open ── COMMIT, ROLLBACK ──▶ none
 *     open ── error ──▶ failed ── ROLLBACK TO ──▶ open
 *     failed ── COMMIT, ROLLBACK ──▶ none
 */
interface AppTransaction extends Holder {
  state: "implicit" | "open" | "failed";
  readonly start: Mark;
  savepoints: { name: string; mark: Mark }[];
  /** What each setting was before the transaction changed it for itself alone. */
  readonly settings: Map<string, unknown>;
}

const PATIENCE_MS = 200;
/** A lock never stops its own connection, so letting others in early would defeat it. */
const PATIENCE_WITH_LOCKS_MS = 1500;
const TAKES_LOCK = /\bfor\s+(no\s+key\s+)?update\b|^\s*lock\b|\bpg_advisory_xact_lock/i;

/** Carries out each client's queries so that savepoints behave as its own transactions would. */
export class AppTransactions {
  readonly #wire: Wire;
  readonly #journal: Journal;
  readonly #open = new Map<object, AppTransaction>();
  #mayDefer: boolean;

  constructor(wire: Wire, journal: Journal, hasDeferrableConstraints: boolean) {
    this.#wire = wire;
    this.#journal = journal;
    this.#mayDefer = hasDeferrableConstraints;
  }

  get open(): Holder[] {
    return [...this.#open.values()];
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
        else results.push(await this.#execute(this.#usable(client), request));
      }
      if (this.#open.get(client)?.state === "implicit") await this.#commit(this.#usable(client));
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
      transaction.savepoints = transaction.savepoints.filter(({ mark }) => mark.isNeeded);
      if (!transaction.start.isNeeded) this.#close(transaction);
    }
  }

  async #control(client: object, control: Control, request: Request): Promise<PgResult> {
    switch (control.verb) {
      case "begin":
      case "setTransaction": {
        const transaction = this.#usable(client);
        if (control.verb === "begin") transaction.state = "open";
        // A savepoint can be read-only, but cannot have an isolation level of its own.
        if (control.readOnly) await this.#execute(transaction, plain("SET TRANSACTION READ ONLY"));
        // The server answers with the first word: BEGIN, START or SET.
        return emptyResult(request.statements[0]?.tokens[0]?.toUpperCase() ?? "BEGIN");
      }
      case "commit":
      case "rollback": {
        const transaction = control.chain ? this.#explicit(client) : this.#open.get(client);
        const commits = control.verb === "commit" && transaction?.state !== "failed";
        if (transaction) await (commits ? this.#commit(transaction) : this.#rollback(transaction));
        if (control.chain) this.#usable(client).state = "open";
        return emptyResult(commits ? "COMMIT" : "ROLLBACK");
      }
      case "prepare":
        throw serverError("0A000", "jest-tx: PREPARE TRANSACTION cannot run inside a test's own");
      default:
        return this.#savepoint(this.#explicit(client), control.verb, control.name);
    }
  }

  async #savepoint(transaction: AppTransaction, verb: string, name: string): Promise<PgResult> {
    if (verb !== "rollbackTo") this.#usable(transaction.client);
    const { savepoints } = transaction;
    if (verb === "savepoint") {
      savepoints.push({ name, mark: this.#journal.mark() });
      return emptyResult("SAVEPOINT");
    }
    const index = savepoints.findLastIndex((savepoint) => savepoint.name === name);
    const mark = savepoints[index]?.mark;
    if (!mark) throw serverError("3B001", `savepoint "${name}" does not exist`);
    const dropped = savepoints.splice(verb === "release" ? index : index + 1);
    if (verb === "rollbackTo") {
      await this.#journal.undo(mark, transaction);
      transaction.state = "open";
    }
    this.#journal.release(dropped.map((savepoint) => savepoint.mark));
    return emptyResult(verb === "release" ? "RELEASE" : "ROLLBACK");
  }

  /** The client's transaction, or an implicit one if it has none. */
  #usable(client: object): AppTransaction {
    const transaction: AppTransaction = this.#open.get(client) ?? {
      client,
      patience: PATIENCE_MS,
      state: "implicit",
      start: this.#journal.mark(),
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

  #explicit(client: object): AppTransaction {
    const transaction = this.#open.get(client);
    if (transaction && transaction.state !== "implicit") return transaction;
    throw serverError("25P01", "this statement can only be used in transaction blocks");
  }

  async #execute(transaction: AppTransaction, request: Request): Promise<PgResult> {
    for (const { text } of request.statements) {
      this.#mayDefer ||= /\bdeferr(able|ed)\b/i.test(text);
      if (transaction.patience > 0 && TAKES_LOCK.test(text)) {
        transaction.patience = PATIENCE_WITH_LOCKS_MS;
      }
    }
    for (const name of localSettings(request)) {
      if (transaction.settings.has(name)) continue;
      const { rows } = await this.#wire.send("SELECT current_setting($1, true) AS value", [name]);
      transaction.settings.set(name, rows[0]?.value);
    }
    if (this.#open.size === 1) return this.#send(request);

    // The request gets a savepoint of its own, by which its rows can be found.
    const mark = this.#journal.mark();
    try {
      const result = await this.#send(request);
      this.#journal.record(transaction, await replayOf(this.#wire, request, result));
      this.#journal.release([mark]);
      return result;
    } catch (error) {
      mark.isNeeded = false;
      throw error;
    }
  }

  async #send({ config, values }: Request): Promise<PgResult> {
    if (!isSubmittable(config)) return this.#wire.send(config, values);
    await this.#wire.submit(config);
    return emptyResult("SELECT");
  }

  async #commit(transaction: AppTransaction): Promise<void> {
    // A COMMIT that fails ends its transaction, as an implicit one ends at an error.
    transaction.state = "implicit";
    // The check covers the whole connection, so it waits for the last of overlapping transactions.
    if (this.#mayDefer && this.#open.size === 1) await this.#wire.send(CHECK_DEFERRED);
    for (const [name, value] of [...transaction.settings].reverse()) {
      await this.#execute(transaction, plain("SELECT set_config($1, $2, true)", [name, value]));
    }
    this.#close(transaction);
  }

  async #rollback(transaction: AppTransaction): Promise<void> {
    await this.#journal.undo(transaction.start, transaction);
    this.#close(transaction);
    await this.#wire.flush();
  }

  /** The connection must go on working for others, so the failed state is kept here. */
  async #fail(client: object): Promise<void> {
    const transaction = this.#open.get(client);
    if (!transaction || transaction.state === "failed") return;
    if (transaction.state === "implicit") return this.#rollback(transaction);
    transaction.state = "failed";
    await this.#journal.undo(transaction.savepoints.at(-1)?.mark ?? transaction.start, transaction);
  }

  #close({ client, start, savepoints }: AppTransaction): void {
    this.#open.delete(client);
    this.#journal.release([start, ...savepoints.map((savepoint) => savepoint.mark)]);
    if (this.#open.size === 0) this.#journal.forgetReplays();
  }
}

function plain(text: string, values?: unknown[]): Request {
  return { config: text, values, statements: [] };
}
