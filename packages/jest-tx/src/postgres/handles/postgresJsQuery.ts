import type { Duplex } from "node:stream";
import { finished } from "node:stream/promises";
import { refuseTimedOutTest } from "../../base/currentTest.js";
import type { PgSession } from "../PgSession.js";
import type { PgResult } from "../pg.js";
import { type DriverQuery, toRequests } from "../Request.js";

/** Takes a query that has been awaited, and settles it. */
export type Handler = (query: Query) => void;

/** The parts of a query that versions 3 and 4 of postgres.js have in common. */
export interface Query extends Promise<Result> {
  handler: Handler;
  strings: readonly string[];
  args: unknown[];
  tagged: boolean;
  options: { simple?: boolean; prepare?: boolean };
  active: boolean;
  /** The queries of `sql.batch`. */
  parts?: Query[];
  streaming?: boolean;
  cursorRows?: number;
  cursorFn?(rows: Result): unknown;
  forEachFn?(row: unknown, result: Result): void;
  /** Calls the handler, once. */
  handle(): void;
  cancel(): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export interface Result extends Array<Record<string, unknown>> {
  command: string | null;
  count: number | null;
  columns?: unknown[] | null;
}

export interface Sql {
  (...args: unknown[]): unknown;
  unsafe(text: string, values?: unknown[]): Query;
}

/** A session, and the `sql` of the real connection that it has reserved. */
export interface Target {
  readonly session: PgSession;
  readonly reserved: Promise<Sql>;
  /** The client that may not send BEGIN: a pool of several connections. */
  readonly pool: object | undefined;
  /** What a cursor's callback returns to stop it. */
  readonly CLOSE: unknown;
}

/** The fields that say what a query sends, and in which form it wants its rows. */
const COPIED_FIELDS = [
  ...["strings", "args", "tagged", "parts", "streaming"],
  ...["isRaw", "onlyDescribe", "untransformed", "ownParsers"],
];

export function isQuery(value: unknown): value is Query {
  return typeof (value as Partial<Query> | null)?.handle === "function";
}

/** Runs `query` in the session as `client`, and settles it. */
export function sendThrough(target: Target, client: object, query: Query): void {
  const run = async (): Promise<Result> => {
    refuseTimedOutTest();
    query.active = true;
    const requests = toRequests(toDriverQuery(target, query), undefined);
    if (client === target.pool && requests.some(({ control }) => control?.verb === "begin")) {
      throw driverError("UNSAFE_TRANSACTION", "use sql.begin, sql.reserve or max: 1");
    }
    const results = await target.session.query(client, requests);
    return deliverRows(query, fromPgResults([results].flat()), target.CLOSE);
  };
  run().then(
    (result) => query.resolve(result),
    (error: unknown) => query.reject(error),
  );
}

/** An error with one of the codes of postgres.js. */
export function driverError(code: string, message: string): Error {
  return Object.assign(new Error(`${code}: ${message}`), { code });
}

export function toPgResult(result: Result): PgResult {
  return { command: result.command, rowCount: result.count, rows: result, driverResult: result };
}

/** A query settles only once, and may have to be replayed, so what is sent is always a copy. */
function toDriverQuery({ reserved }: Target, query: Query): DriverQuery {
  const values: unknown[] = [];
  const text = textOf(query, values);
  let isSent = false;
  const send = async (part: string): Promise<PgResult> => {
    const copy = (await reserved).unsafe(part);
    if (part !== text) return toPgResult(await copy);
    if (isSent && query.streaming) throw new Error("it is a stream");
    isSent = true;
    for (const field of COPIED_FIELDS) Reflect.set(copy, field, Reflect.get(query, field));
    // postgres.js repeats a prepared statement whose tables have changed, but not in a transaction.
    copy.options = { ...query.options, prepare: false };
    query.cancel = () => copy.cancel();
    const result = await copy;
    if (!query.streaming) return toPgResult(result);
    // The stream of a COPY has the connection until it ends.
    query.resolve(result);
    await finished(result as unknown as Duplex);
    return { command: "COPY", rowCount: null, rows: [] };
  };
  return { text, values, isPrepared: !query.options.simple, send };
}

/** The query's SQL, exact enough to tell what it does. Its parameters are added to `values`. */
function textOf(query: Query, values: unknown[]): string {
  if (query.parts) return query.parts.map((part) => textOf(part, values)).join(";\n");
  if (!query.tagged) {
    values.push(...query.args);
    return query.strings[0] ?? "";
  }
  const spell = (value: unknown): string => {
    if (isQuery(value)) return textOf(value, values);
    const isName = (value as object | null)?.constructor?.name === "Identifier";
    return isName ? (value as { value: string }).value : `$${values.push(value)}`;
  };
  return query.strings.reduce((text, next, at) => text + spell(query.args[at - 1]) + next);
}

/** A script gives one result for each statement that has columns, as it does in postgres.js. */
function fromPgResults(pgResults: PgResult[]): Result {
  const results = pgResults.map(
    ({ command, driverResult }) =>
      (driverResult as Result | undefined) ?? resultOf([], { command, count: null }),
  );
  const withColumns = results.filter((result) => result.columns?.length);
  if (withColumns.length > 1) return withColumns as unknown as Result;
  return (withColumns[0] ?? results.at(-1)) as Result;
}

/** Rows are read whole and handed over afterwards, so that their reader can make other queries. */
async function deliverRows(query: Query, result: Result, CLOSE: unknown): Promise<Result> {
  if (!query.forEachFn && !query.cursorFn) return result;
  if (query.forEachFn) for (const row of result) query.forEachFn(row, result);
  const size = query.cursorRows || result.length;
  for (let at = 0; query.cursorFn && at < result.length; at += size) {
    if ((await query.cursorFn(resultOf(result.slice(at, at + size), result))) === CLOSE) break;
  }
  return resultOf([], result);
}

function resultOf(rows: unknown[], from: Pick<Result, "command" | "count" | "columns">): Result {
  return Object.defineProperties(rows, {
    command: { value: from.command },
    count: { value: from.count },
    columns: { value: from.columns ?? null },
  }) as Result;
}
