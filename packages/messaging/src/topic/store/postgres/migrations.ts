import { CURSOR_FUNCTIONS } from "./cursorSql.js";
import { MESSAGE_FUNCTIONS } from "./messageSql.js";

export const COMPONENT = "topics";

// Times are milliseconds since 1970.
const TABLES = `
CREATE TABLE millrace_topics (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL UNIQUE,
  uid text NOT NULL, -- what other topics know it by
  first_seq bigint NOT NULL DEFAULT 1,
  last_seq bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 20);

CREATE TABLE millrace_messages (
  topic integer NOT NULL,
  seq bigint NOT NULL,
  published_at double precision NOT NULL,
  origin text, -- these three are null unless it came over a bridge
  origin_seq bigint,
  via text,
  envelope text,
  value text NOT NULL,
  PRIMARY KEY (topic, seq)
);

CREATE TABLE millrace_sources (
  topic integer NOT NULL,
  uid text NOT NULL,
  seq bigint NOT NULL, -- the highest of that topic's to have reached this one
  heard_at double precision NOT NULL,
  PRIMARY KEY (topic, uid)
);

CREATE TABLE millrace_subscriptions (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  topic integer NOT NULL,
  name text NOT NULL,
  next_seq bigint NOT NULL, -- the first that has never been delivered
  missed bigint NOT NULL DEFAULT 0,
  unsettled bigint NOT NULL DEFAULT 0, -- how many deliveries it has
  UNIQUE (topic, name)
) WITH (fillfactor = 20);

CREATE TABLE millrace_deliveries (
  subscription integer NOT NULL,
  seq bigint NOT NULL,
  attempts integer NOT NULL,
  due_at double precision NOT NULL,
  holder text, -- null once it has been given back
  PRIMARY KEY (subscription, seq)
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
CREATE INDEX millrace_deliveries_due ON millrace_deliveries (subscription, due_at, seq);
CREATE INDEX millrace_deliveries_returned ON millrace_deliveries (subscription, due_at)
  WHERE holder IS NULL;`;

/**
 * The stored format, functions included: a database keeps the ones it was given. To change one,
 * append a script that replaces it.
 */
export function migrations(schema: string): string[] {
  const inSchema = `SET LOCAL search_path = ${schema}, pg_temp;`;
  return [[inSchema, TABLES, MESSAGE_FUNCTIONS, CURSOR_FUNCTIONS].join("\n")];
}
