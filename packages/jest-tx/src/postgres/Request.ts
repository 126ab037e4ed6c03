import { type ControlStatement, nameOf, parseControl } from "../sql/parseControl.js";
import { type Statement, splitStatements } from "../sql/splitStatements.js";
import type { PgResult, Submittable } from "./pg.js";

/** One message to the server, or one control statement that is carried out in its place. */
export interface Request {
  /** What to give `client.query`. */
  readonly config: unknown;
  readonly values: unknown;
  readonly statements: readonly Statement[];
  readonly control?: ControlStatement;
}

interface QueryConfig {
  text?: unknown;
  values?: unknown;
  name?: unknown;
  isPrepared?: boolean;
}

/** A query of another driver than pg. */
export interface DriverQuery {
  readonly text: string;
  readonly values?: unknown[];
  /** Whether the driver sends it as a prepared statement, even without values. */
  readonly isPrepared?: boolean;
  /** Sends the whole query, or one of its statements, on the real connection. */
  send(text: string): Promise<PgResult>;
}

/** Whether SQL uses one of Millrace's tables or functions, which all have one prefix. */
export function namesMillrace(sql: string): boolean {
  return /\bmillrace_/.test(sql);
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
  const isPrepared =
    Boolean(options.name || options.isPrepared) || (Array.isArray(values) && values.length > 0);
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

/** The settings whose name in `SET` is not their name in `set_config`. */
const SPELLINGS: Record<string, string> = {
  "time zone": "timezone",
  "session authorization": "session_authorization",
  "xml option": "xmloption",
  schema: "search_path",
  names: "client_encoding",
};

const SET_CONFIG = /\bset_config\s*\(\s*(?:'([^']+)'|\$(\d+))[\s\S]*?,\s*(true|false|\$\d+)\s*\)/gi;

/** Names the settings that a request changes until the end of its transaction. */
export function localSettings({ statements, values }: Request): string[] {
  const parameter = (position: string | undefined): unknown =>
    Array.isArray(values) ? values[Number(position) - 1] : undefined;
  return statements.flatMap((statement) => {
    const names = setLocal(statement);
    for (const [, name, position, flag = ""] of statement.text.matchAll(SET_CONFIG)) {
      const isLocal = flag.startsWith("$") ? parameter(flag.slice(1)) : flag.toLowerCase();
      if (String(isLocal) === "true") names.push(name ?? String(parameter(position)));
    }
    return names;
  });
}

function setLocal({ tokens }: Statement): string[] {
  if (!/^set local$/i.test(`${tokens[0]} ${tokens[1]}`)) return [];
  const words = tokens.slice(2).map((token) => nameOf(token, "postgres"));
  let name = words[0] ?? "";
  for (let at = 1; words[at] === "."; at += 2) name += `.${words[at + 1]}`;
  const spelling = [`${name} ${words[1]}`, name].find((each) => Object.hasOwn(SPELLINGS, each));
  return [spelling ? (SPELLINGS[spelling] as string) : name];
}
