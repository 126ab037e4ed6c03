// The parts of `pg` that are used here. The package imports no driver, nor a driver's types.
import type { EventEmitter } from "node:events";

export interface PgResult {
  command: string | null;
  rowCount: number | null;
  rows: Record<string, unknown>[];
  /** The result in the form of another driver than pg, if one gave it. */
  driverResult?: unknown;
}

export interface PgClient extends EventEmitter {
  readonly connection?: { readonly stream?: object };
  query(config: unknown, values?: unknown): Promise<PgResult>;
  getTransactionStatus?(): string | null;
}

export interface PgPoolClient extends PgClient {
  release(destroy?: unknown): void;
}

export interface PgPool extends Pick<EventEmitter, "emit"> {
  readonly ending?: boolean;
  connect(...args: unknown[]): Promise<PgPoolClient>;
  end(...args: unknown[]): Promise<void>;
}

/** A query that drives the protocol by itself: a cursor, a stream, a COPY. */
export interface Submittable {
  text?: unknown;
  callback?: unknown;
  submit(connection: unknown): unknown;
  handleError(error: unknown, connection: unknown): void;
}

/** An error as the server would give it, for the states that are kept here and not there. */
export function serverError(code: string, message: string): Error {
  return Object.assign(new Error(message), { name: "error", severity: "ERROR", code });
}

export function emptyResult(command: string): PgResult {
  const result = { command, rowCount: null, oid: null, rows: [], fields: [] };
  return result;
}
