import type { PostgresConnection, SqliteConnection } from "@millrace/utils";
import { workflowsAmong } from "./WorkflowStore.js";

/** Steps through the index from one name to the next, however many runs each has. */
const distinctNames = (runs: string): string => `
  WITH RECURSIVE names (name) AS (
    SELECT min(pipeline) FROM ${runs}
    UNION ALL
    SELECT (SELECT min(pipeline) FROM ${runs} WHERE pipeline > name) FROM names WHERE name IS NOT NULL)
  SELECT name FROM names WHERE name IS NOT NULL`;

/** It creates and changes nothing. */
export async function readWorkflowNames(
  connection: SqliteConnection | PostgresConnection,
): Promise<string[]> {
  let rows: { name: string }[] = [];
  if (connection.dialect === "sqlite") {
    if (connection.prepare("SELECT 1 FROM sqlite_master WHERE name = 'millrace_runs'").get()) {
      rows = connection.prepare<{ name: string }>(distinctNames("millrace_runs")).all();
    }
  } else {
    const runs = `${connection.schema}.millrace_runs`;
    if ((await connection.query("SELECT WHERE to_regclass($1) IS NOT NULL", [runs])).rows[0]) {
      ({ rows } = await connection.query<{ name: string }>(distinctNames(runs)));
    }
  }
  return workflowsAmong(rows.map(({ name }) => name));
}
