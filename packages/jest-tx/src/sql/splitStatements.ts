export type Dialect = "sqlite" | "postgres";

export interface Statement {
  readonly text: string;
  /** Its first tokens as written, without comments. */
  readonly tokens: readonly string[];
}

/** Enough for the longest statement that controls a transaction. */
const MAX_TOKENS = 32;

const WORD = /[\w$\u0080-\uffff]+/y;
const SPACE = /\s+/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const LINE_COMMENT = { sqlite: /--[^\n]*/y, postgres: /--[^\n\r]*/y };
const TRIGGER = /^(explain (query plan )?)?create (temp |temporary )?trigger$/i;

/**
 * Splits a script at the semicolons that end statements: not those in strings, comments,
 * parentheses, or the `BEGIN … END` body of a trigger or function.
 */
export function splitStatements(sql: string, dialect: Dialect): Statement[] {
  const statements: Statement[] = [];
  const lastSemicolon = sql.lastIndexOf(";");
  let tokens: string[] = [];
  let [start, depth, inBody, previous] = [0, 0, false, ""];

  for (let at = skipBlanks(sql, 0, dialect); at < sql.length; ) {
    if (tokens.length === MAX_TOKENS && at > lastSemicolon) break;
    const end = endOfToken(sql, at, dialect);
    const token = sql.slice(at, end);
    const word = token.length <= 7 ? token.toLowerCase() : "";
    if (word === ";" && depth <= 0 && !inBody) {
      if (tokens.length > 0) statements.push({ text: sql.slice(start, at), tokens });
      [tokens, start, depth] = [[], end, 0];
    } else if (tokens.length < MAX_TOKENS) tokens.push(token);

    if (word === "(") depth++;
    else if (word === ")") depth--;
    else if (word === "trigger" && dialect === "sqlite") inBody ||= TRIGGER.test(tokens.join(" "));
    else if (word === "atomic" && previous === "begin") inBody = dialect === "postgres";
    // The END of a CASE never follows a semicolon.
    else if (word === "end" && (previous === ";" || previous === "atomic")) inBody = false;
    previous = word;
    at = skipBlanks(sql, end, dialect);
  }
  if (tokens.length > 0) statements.push({ text: sql.slice(start), tokens });
  return statements;
}

function endOfMatch(pattern: RegExp, sql: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

/** Where `closer` ends; whatever is left open runs to the end, for the database to complain of. */
function after(sql: string, closer: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

function skipBlanks(sql: string, from: number, dialect: Dialect): number {
  for (let at = from; ; ) {
    const end = sql.startsWith("/*", at)
      ? endOfComment(sql, at, dialect)
      : (endOfMatch(SPACE, sql, at) ?? endOfMatch(LINE_COMMENT[dialect], sql, at));
    if (end === undefined) return at;
    at = end;
  }
}

/** PostgreSQL's comments nest; SQLite's do not. */
function endOfComment(sql: string, start: number, dialect: Dialect): number {
  if (dialect === "sqlite") return after(sql, "*/", start + 2);
  let at = start + 2;
  for (let depth = 1; depth > 0 && at < sql.length; ) {
    const step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
    depth += step;
    at += step === 0 ? 1 : 2;
  }
  return at;
}

function endOfToken(sql: string, at: number, dialect: Dialect): number {
  const first = sql.charAt(at);
  if (first === "'" || first === '"') return endOfQuoted(sql, at);
  if (dialect === "sqlite") {
    if (first === "`") return endOfQuoted(sql, at);
    if (first === "[") return after(sql, "]", at);
  } else {
    if ((first === "e" || first === "E") && sql[at + 1] === "'") return endOfEscaped(sql, at + 2);
    const opened = first === "$" && endOfMatch(DOLLAR_QUOTE, sql, at);
    if (opened) return after(sql, sql.slice(at, opened), opened);
  }
  return endOfMatch(WORD, sql, at) ?? at + 1;
}

/** A quote that is written twice stands for itself. */
function endOfQuoted(sql: string, start: number): number {
  const quote = sql.charAt(start);
  let at = start;
  while (sql[at] === quote) at = after(sql, quote, at + 1);
  return at;
}

function endOfEscaped(sql: string, from: number): number {
  for (let at = from; at < sql.length; at++) {
    if (sql[at] === "\\" || sql.startsWith("''", at)) at++;
    else if (sql[at] === "'") return at + 1;
  }
  return sql.length;
}
