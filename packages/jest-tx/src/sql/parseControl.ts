import type { Dialect, Statement } from "./splitStatements.js";

/** A statement that starts, ends or marks a transaction. */
export type ControlStatement =
  | { verb: "begin" | "setTransaction"; readOnly: boolean }
  | { verb: "commit" | "rollback"; chain: boolean }
  | { verb: "savepoint" | "release" | "rollbackTo"; name: string }
  | { verb: "prepare" };

const MODE =
  "(isolation level (serializable|repeatable read|read (un)?committed)|read (write|only)|(not )?deferrable)";
const MODES = `${MODE}(( ,)? ${MODE})*`;

// Each dialect's whole grammar and no more, so that the database still refuses what is misspelt.
const GRAMMAR: Record<Dialect, Partial<Record<ControlStatement["verb"], RegExp>>> = {
  sqlite: {
    begin: /^begin( deferred| immediate| exclusive)?( transaction( \S+)?)?$/,
    commit: /^(commit|end)( transaction( \S+)?)?$/,
    rollback: /^rollback( transaction( \S+)?)?$/,
    savepoint: /^savepoint \S+$/,
    release: /^release( savepoint)? \S+$/,
    rollbackTo: /^rollback( transaction( \S+)?)? to( savepoint)? \S+$/,
  },
  postgres: {
    begin: new RegExp(`^(begin( work| transaction)?|start transaction)( ${MODES})?$`),
    setTransaction: new RegExp(`^set( local| session)? transaction ${MODES}$`),
    commit: /^(commit|end)( work| transaction)?( and( no)? chain)?$/,
    rollback: /^(rollback|abort)( work| transaction)?( and( no)? chain)?$/,
    savepoint: /^savepoint \S+$/,
    release: /^release( savepoint)? \S+$/,
    rollbackTo: /^rollback( work| transaction)? to( savepoint)? \S+$/,
    prepare: /^prepare transaction \S+$/,
  },
};

const FIRST_WORD = /^(begin|start|set|commit|end|rollback|abort|savepoint|release|prepare)$/i;
const QUOTED = /^["'`[]|\s/;

export function parseControl(
  { tokens }: Statement,
  dialect: Dialect,
): ControlStatement | undefined {
  if (!FIRST_WORD.test(tokens[0] ?? "")) return undefined;
  const words = tokens.map((token) => (QUOTED.test(token) ? "?" : token.toLowerCase())).join(" ");
  const rule = Object.entries(GRAMMAR[dialect]).find(([, pattern]) => pattern.test(words));
  const verb = rule?.[0] as ControlStatement["verb"] | undefined;
  switch (verb) {
    case undefined:
      return undefined;
    case "begin":
    case "setTransaction":
      return { verb, readOnly: words.includes("read only") };
    case "commit":
    case "rollback":
      return { verb, chain: words.endsWith("and chain") };
    case "prepare":
      return { verb };
    default:
      return { verb, name: nameOf(tokens.at(-1) ?? "", dialect) };
  }
}

/** Quotes keep a name's case in PostgreSQL; SQLite never minds it. */
export function nameOf(token: string, dialect: Dialect): string {
  if (!QUOTED.test(token)) return token.toLowerCase();
  const quote = token.charAt(0);
  const name = token.slice(1, -1).replaceAll(quote + quote, quote);
  return dialect === "sqlite" ? name.toLowerCase() : name;
}
