// The application's own table, and the queue that lives beside it. Keep the half that you use.
import { type JobQueue, jobQueue, type QueueMode } from "@millrace/messaging";
import type { PostgresAdapter, SqliteAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

export const QUEUE = "newsletters";

export interface Draft {
  id: string;
  subject: string;
  /** One address a line. */
  recipients: string;
}

export interface Newsletter extends Draft {
  /** How many of the recipients have been sent it. */
  sent: number;
  /** The seq of the job that sends it. */
  job: number;
}

export interface Database {
  persistence: SqliteAdapter | PostgresAdapter;
  /** Adds and reads jobs, and runs none. A job's data is the id of a newsletter. */
  queue: JobQueue<string, number, QueueMode>;
  /** Stores the newsletter and adds its job: both, or neither. */
  create(draft: Draft): Promise<void>;
  find(id: string): Promise<Newsletter | undefined>;
  recordSent(id: string, sent: number): Promise<void>;
}

const TABLES = `
  CREATE TABLE newsletters (
    id text PRIMARY KEY,
    subject text NOT NULL UNIQUE,
    recipients text NOT NULL,
    sent integer NOT NULL DEFAULT 0,
    job integer NOT NULL
  )`;

/** Thrown inside the transaction, so that the job which was added is rolled back. */
export class DuplicateSubject extends Error {}

export async function openDatabase(): Promise<Database> {
  const { DATABASE_URL, SQLITE_FILE = ".millrace/newsletter.db" } = process.env;
  return DATABASE_URL ? openPostgres(DATABASE_URL) : openSqlite(SQLITE_FILE);
}

function openSqlite(file: string): Database {
  const persistence = sqliteAdapter(file);
  const db = persistence.connection;
  db.migrate("newsletter", [TABLES]);
  const queue = jobQueue<string, number>(QUEUE, undefined, { persistence });
  return {
    persistence,
    queue,
    create: async ({ id, subject, recipients }) =>
      db.transaction(() => {
        // On SQLite, an add joins the transaction that is open on the adapter's database.
        const job = queue.add(id);
        const { changes } = db
          .prepare("INSERT INTO newsletters VALUES (?, ?, ?, 0, ?) ON CONFLICT DO NOTHING")
          .run(id, subject, recipients, job);
        if (!changes) throw new DuplicateSubject();
      }),
    find: async (id) => db.prepare<Newsletter>("SELECT * FROM newsletters WHERE id = ?").get(id),
    async recordSent(id, sent) {
      db.prepare("UPDATE newsletters SET sent = ? WHERE id = ?").run(sent, id);
    },
  };
}

async function openPostgres(url: string): Promise<Database> {
  const persistence = postgresAdapter(url);
  const db = persistence.connection;
  await db.migrate("newsletter", [TABLES]);
  const queue = jobQueue<string, number>(QUEUE, undefined, { persistence });
  return {
    persistence,
    queue,
    create: ({ id, subject, recipients }) =>
      db.transaction(async (client) => {
        // `client` can also be the transaction of a data layer, such as Drizzle or Prisma.
        const job = await queue.add(id, { client });
        const { rowCount } = await client.query(
          "INSERT INTO newsletters VALUES ($1, $2, $3, 0, $4) ON CONFLICT DO NOTHING",
          [id, subject, recipients, job],
        );
        if (!rowCount) throw new DuplicateSubject();
      }),
    async find(id) {
      const { rows } = await db.query<Newsletter>("SELECT * FROM newsletters WHERE id = $1", [id]);
      return rows[0];
    },
    async recordSent(id, sent) {
      await db.query("UPDATE newsletters SET sent = $1 WHERE id = $2", [sent, id]);
    },
  };
}
