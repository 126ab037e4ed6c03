import type { Component } from "@millrace/utils";
import { CURSOR_FUNCTIONS } from "./cursorSql.js";
import { FORMAT_1 } from "./format1.js";
import { MESSAGE_FUNCTIONS } from "./messageSql.js";

// The index is on an expression so that the planner, whose statistics of this table are always out of
// date, can take no other index for it.
const FORMAT_2_TABLES = `
ALTER TABLE millrace_subscriptions ADD written_at double precision NOT NULL DEFAULT 0;
CREATE INDEX millrace_deliveries_leased ON millrace_deliveries (subscription, (due_at + 0))
  WHERE holder IS NOT NULL;
ALTER TABLE millrace_sources ADD gaps text; -- the ranges below seq that have not arrived, as JSON`;

/**
 * The stored format, functions included: a database keeps the ones it was given. To change one,
 * append a script that replaces it. Format 2 only adds.
 */
export function postgresTopics(schema: string): Component {
  const inSchema = `SET LOCAL search_path = ${schema}, pg_temp;`;
  const format2 = [FORMAT_2_TABLES, MESSAGE_FUNCTIONS, CURSOR_FUNCTIONS].join("\n");
  const scripts = [FORMAT_1, format2].map((script) => `${inSchema}\n${script}`);
  return { name: "topics", scripts, compatibleFrom: 1 };
}
