/** One difference in in-memory data. */
export interface Change {
  op: "INSERT" | "UPDATE" | "DELETE";
  /** The way from `db`: property names, array indexes, Map keys, Set members and log seqs. */
  path: unknown[];
  /** A copy of the old value; `undefined` for an INSERT. */
  before: unknown;
  /** A copy of the new value; `undefined` for a DELETE. */
  after: unknown;
}
