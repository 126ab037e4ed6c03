import type { Change } from "../memory/Change.js";

/** A change to expect. Each value may be an asymmetric matcher, such as `expect.any(Date)`. */
export interface ExpectedChange {
  op: Change["op"];
  /** As in `changes()`, or the same keys joined by dots: `"users.0.name"`. */
  path: readonly unknown[] | string;
  /** Left out, any old value will do. */
  before?: unknown;
  /** Left out, any new value will do. */
  after?: unknown;
}
