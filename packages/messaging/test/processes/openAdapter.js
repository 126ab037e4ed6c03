import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

/** `place` is a SQLite file, a PostgreSQL URL, or nothing for memory. */
export function openAdapter({ place, schema, queryTimeout }) {
  if (!place) return undefined;
  if (!place.startsWith("postgres:")) return sqliteAdapter(place);
  return postgresAdapter(place, { schema, queryTimeout });
}
