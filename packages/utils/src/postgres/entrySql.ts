const MILLISECOND = "interval '1 millisecond'";

/** The adapter's own table. `schema` is quoted. Expiry goes by the server's clock. */
export function entrySql(schema: string) {
  const table = `${schema}.millrace_entries`;
  return {
    // `key` is the id, unless that is too long for an index; then `long_id` has it.
    component: {
      name: "entries",
      scripts: [
        `CREATE TABLE ${table} (
         key text COLLATE "C" PRIMARY KEY,
         long_id text,
         expires_at timestamptz,
         discard_at timestamptz,
         value text NOT NULL
       );
       CREATE INDEX millrace_entries_discard ON ${table} (discard_at) WHERE discard_at IS NOT NULL`,
      ],
    },
    // Both lock rows in the order of their keys, so that two processes cannot deadlock. One
    // statement that did both could not keep to that order.
    clear: `
      DELETE FROM ${table} WHERE key = ANY (ARRAY(
        SELECT key FROM ${table} WHERE key = ANY ($1::text[]) ORDER BY key FOR UPDATE))`,
    save: `
      INSERT INTO ${table} (key, long_id, expires_at, discard_at, value)
      SELECT key, long_id, statement_timestamp() + expires_in * ${MILLISECOND},
             statement_timestamp() + discard_in * ${MILLISECOND}, value
      FROM unnest($1::text[], $2::text[], $3::float8[], $4::float8[], $5::text[])
        AS saved (key, long_id, expires_in, discard_in, value)
      ORDER BY key COLLATE "C"
      ON CONFLICT (key) DO UPDATE
      SET expires_at = excluded.expires_at, discard_at = excluded.discard_at, value = excluded.value`,
    read: `
      SELECT value, (extract(epoch FROM expires_at - statement_timestamp()) * 1000)::float8 AS ttl
      FROM ${table} WHERE key = $1 AND (discard_at IS NULL OR discard_at > statement_timestamp())`,
    list: `
      SELECT coalesce(long_id, key) AS id FROM ${table}
      WHERE key LIKE $1 AND (expires_at IS NULL OR expires_at > statement_timestamp())`,
    sweep: `
      DELETE FROM ${table} WHERE key = ANY (ARRAY(
        SELECT key FROM ${table} WHERE discard_at <= statement_timestamp()
        LIMIT $1 FOR UPDATE SKIP LOCKED))`,
  };
}
