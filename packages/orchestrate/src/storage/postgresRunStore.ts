import { escapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresResult } from "@millrace/utils";
import { batchedWrites, type RunWrite } from "./batchedWrites.js";
import { migratorOf } from "./postgresMigrations.js";
import { postgresStatements } from "./postgresStatements.js";
import type { RunStore } from "./RunStore.js";
import { type ListedRunRow, type RunRow, toListedRun, toStoredRun } from "./runRow.js";

const DEADLOCK_DETECTED = "40P01";
const DATA_EXCEPTION = /^22/;

export function postgresRunStore(connection: PostgresConnection, name: string): RunStore {
  const pipeline = escapeText(name);
  const statements = postgresStatements(connection.schema);
  const migrated = migratorOf(connection);

  async function query<Row>(sql: string, ...values: unknown[]): Promise<PostgresResult<Row>> {
    await migrated();
    for (;;) {
      try {
        return await connection.query<Row>(sql, [pipeline, ...values]);
      } catch (error) {
        // Two processes made the same runs in different orders. The loser's statement was undone.
        if ((error as { code?: string }).code !== DEADLOCK_DETECTED) throw error;
      }
    }
  }

  async function writeAll(writes: readonly RunWrite[]): Promise<boolean[]> {
    const batch = JSON.stringify(writes.map(toRecord));
    const { rows } = await query<{ owner: string }>(statements.write, batch);
    // An owner has at most one write under way, so the owner identifies the write.
    const accepted = new Set(rows.map(({ owner }) => owner));
    return writes.map(({ ownership }) => accepted.has(ownership.owner));
  }

  return {
    // Text that the database's encoding cannot hold is the fault of one write.
    ...batchedWrites(writeAll, (error) =>
      DATA_EXCEPTION.test((error as { code?: string }).code ?? ""),
    ),
    async takeOver({ id, owner }) {
      await query(statements.takeOver, escapeText(id), owner);
    },
    read: async (id) => toStoredRun((await query<RunRow>(statements.read, escapeText(id))).rows[0]),
    async entries(id) {
      const { rows } = await query<{ entry: string }>(statements.entries, escapeText(id));
      return rows.map(({ entry }) => entry);
    },
    async list({ statuses, after, limit }) {
      const { rows } = await query<ListedRunRow>(
        statements.list,
        after === undefined ? null : escapeText(after),
        statuses ?? null,
        Number.isFinite(limit) ? limit : null,
      );
      return rows.map(toListedRun);
    },
    remove: async (id) => (await query(statements.remove, escapeText(id))).rowCount === 1,
    async trim(keep) {
      await query(statements.trim, keep);
    },
  };
}

function toRecord(write: RunWrite, ordinal: number): object {
  const { kind, ownership } = write;
  const id = escapeText(ownership.id);
  const { owner } = ownership;
  if (kind === "create")
    return { ordinal, kind, id, owner, body: write.request, details: write.details };
  if (kind === "append") return { kind, id, owner, position: write.position, body: write.entry };
  const { status, output, failure, isFinished } = write;
  return { kind, id, owner, status, body: output, failure, finished: isFinished };
}
