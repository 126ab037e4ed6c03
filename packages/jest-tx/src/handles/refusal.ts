/** The error for a `db` that no rollback would reach. `reason` completes "cannot roll back db: …". */
export function refusal(caller: string, reason: string): TypeError {
  return new TypeError(
    `${caller}: cannot roll back db: ${reason}. Pass in-memory data, a SQLite database ` +
      "(better-sqlite3, node:sqlite or @photostructure/sqlite), a pg Client or Pool (for an ORM, " +
      "the one you gave it), or your own { begin, commit, rollback }",
  );
}

/** "an instance of Pool", for a message. */
export function instanceName(target: object): string {
  const name: unknown = Object.getPrototypeOf(target)?.constructor?.name;
  return name && name !== "Object" ? `an instance of ${String(name)}` : "an object";
}
