// Checked by `tsc`: the real libraries' handles give asynchronous transactions.
import type { PGlite } from "@electric-sql/pglite";
import { beginTransaction } from "@millrace/jest-tx";
import type postgres4 from "postgres";
import type postgres3 from "postgres3";
import type { Sequelize } from "sequelize";

export function commits(
  a: Sequelize,
  b: postgres3.Sql,
  c: postgres4.Sql,
  d: PGlite,
): Promise<void>[] {
  return [
    beginTransaction(a).commit(),
    beginTransaction(b).commit(),
    beginTransaction(c).commit(),
    beginTransaction(d).commit(),
  ];
}
