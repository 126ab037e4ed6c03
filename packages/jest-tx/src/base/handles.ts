// Handles are known by their methods: this package imports no driver, and Jest loads drivers into
// its own realm.

export function hasMethod(target: object, name: string): boolean {
  return typeof Reflect.get(target, name) === "function";
}

const hasAll = (target: object, ...names: string[]): boolean =>
  names.every((name) => hasMethod(target, name));

const hasAny = (target: object, ...names: string[]): boolean =>
  names.some((name) => hasMethod(target, name));

/** better-sqlite3 has `pragma`; `node:sqlite` and @photostructure/sqlite have `createSession`. */
export function isSqlite(db: object): boolean {
  return hasAll(db, "prepare", "exec") && hasAny(db, "pragma", "createSession");
}

export function isPgPool(db: object): boolean {
  return hasAll(db, "query", "connect") && "totalCount" in db && "idleCount" in db;
}

export function isPgClient(db: object): boolean {
  return hasAll(db, "query", "connect", "escapeIdentifier", "escapeLiteral");
}

/** Sequelize 6. */
export function isSequelize(db: object): boolean {
  if (!hasAll(db, "getDialect", "transaction")) return false;
  return isResourcePool(Object(Reflect.get(db, "connectionManager")?.pool));
}

export function isPostgresJs(db: object): boolean {
  return typeof db === "function" && hasAll(db, "unsafe", "begin", "reserve", "end");
}

export function isPGlite(db: object): boolean {
  return hasAll(db, "query", "exec", "transaction", "execProtocol");
}

/** A handle that has a transactor of its own. */
export function isDatabase(db: object): boolean {
  return [isSqlite, isPgPool, isPgClient, isSequelize, isPGlite].some((is) => is(db));
}

/**
 * The pool inside Sequelize or Knex, or what manages one. While it is empty it holds nothing but
 * arrays and numbers, as in-memory data does.
 */
export function isResourcePool(db: object): boolean {
  if (hasAll(db, "acquire", "release")) return hasAny(db, "destroy", "drain");
  return hasMethod(db, "releaseConnection") && hasAny(db, "getConnection", "acquireConnection");
}

export function isControls(db: object): boolean {
  return hasAll(db, "begin", "commit", "rollback");
}

export function isPlain(target: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(target);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** One of Millrace's adapters. An application's own three functions are not taken for one. */
export function isStorageAdapter(db: object): boolean {
  return hasAll(db, "save", "load", "loadEntry", "clear", "keys", "close");
}

const SENDS = ["query", "execute", "exec", "prepare", "raw", "unsafe", "sendCommand", "$queryRaw"];
const CONNECTS = [
  "connect",
  "getConnection",
  "$connect",
  "end",
  "close",
  "destroy",
  "disconnect",
  "release",
  "quit",
  "beginTransaction",
  "savepoint",
];

/** Something that sends commands and has a connection. A fake with a `query` alone is plain data. */
export function isForeignDriver(db: object): boolean {
  if (hasAll(db, "connect", "startSession")) return true; // MongoDB
  return hasAny(db, ...SENDS) && (hasAny(db, ...CONNECTS) || "$client" in db);
}

/**
 * The error for a `db` that no rollback would reach. `reason` completes "cannot roll back db: …".
 */
export function unsupportedDbError(caller: string, reason: string): TypeError {
  return new TypeError(
    `${caller}: cannot roll back db: ${reason}. Pass in-memory data, a SQLite database ` +
      "(better-sqlite3, node:sqlite or @photostructure/sqlite), a pg Client or Pool (for an ORM, " +
      "the one you gave it), a Sequelize instance, the sql of postgres.js, a PGlite, or your own " +
      "{ begin, commit, rollback }",
  );
}

/** "an instance of Pool", for a message. */
export function instanceName(target: object): string {
  const name: unknown = Object.getPrototypeOf(target)?.constructor?.name;
  return name && name !== "Object" ? `an instance of ${String(name)}` : "an object";
}
