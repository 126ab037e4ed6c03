import { type Control, parseControl } from "../sql/parseControl.js";
import { type Statement, splitStatements } from "../sql/splitStatements.js";
import type { Submittable } from "./pg.js";

/** One message to the server, or one control statement that is carried out in its place. */
export interface Request {
  /** What to give `client.query`. */
  readonly config: unknown;
  readonly values: unknown;
  readonly statements: readonly Statement[];
  readonly control?: Control;
}

interface QueryConfig {
  text?: unknown;
  values?: unknown;
  name?: unknown;
}

export function isSubmittable(config: unknown): config is Submittable {
  return typeof (config as Partial<Submittable> | undefined)?.submit === "function";
}

/** A query stays whole unless it controls transactions; then each statement is a request. */
export function toRequests(config: string | QueryConfig, givenValues: unknown): Request[] {
  const options = typeof config === "string" ? { text: config } : config;
  const values = givenValues ?? (isSubmittable(config) ? undefined : options.values);
  const text = typeof options.text === "string" ? options.text : "";
  const statements = splitStatements(text, "postgres");
  const controls = statements.map((statement) => parseControl(statement, "postgres"));

  // The server refuses a prepared script, without running any of it.
  const isPrepared = Boolean(options.name) || (Array.isArray(values) && values.length > 0);
  if (!controls.some(Boolean) || (isPrepared && statements.length > 1)) {
    return [{ config, values, statements }];
  }
  if (isSubmittable(config)) {
    throw new TypeError("jest-tx: send BEGIN, COMMIT and ROLLBACK as text, not as a Query object");
  }
  return statements.map((statement, index) => ({
    config: { ...options, text: statement.text },
    values: undefined,
    statements: [statement],
    control: controls[index],
  }));
}
