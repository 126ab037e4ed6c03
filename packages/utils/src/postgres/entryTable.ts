import { createHash } from "node:crypto";
import { escapeText, unescapeText } from "@millrace/internal";
import type { AsyncBackend } from "../adapter/asyncAdapter.js";
import type { Lifetime } from "../adapter/shared.js";
import { storedPrefix } from "../adapter/shared.js";
import { decode, encode } from "../codec/codec.js";
import { isConnectionFailure } from "./driver.js";
import { entrySql } from "./entrySql.js";
import type { PooledConnection } from "./PooledConnection.js";
import { WriteBatcher } from "./WriteBatcher.js";

/** A write with no `text` clears the entry. */
interface Write {
  readonly id: string;
  readonly text?: string;
  readonly lifetime?: Lifetime;
}

/** An index entry holds about 2,700 bytes, and an escaped character takes up to 7. */
const LONGEST_KEY = 256;
const SAVES_PER_SWEEP = 100;
const MOST_ATTEMPTS = 5;
/** A deadlock or a serialisation failure: the server has undone the statement. */
const UNDONE = /^(40P01|40001)$/;

/** The server will never take some value in the statement. */
const BAD_DATA = /^22/;

/** The operations on the adapter's own table, which is created at the first of them. */
export function entryTable<T>(connection: PooledConnection): AsyncBackend<T> {
  const sql = entrySql(connection.schema);
  let migrated: Promise<void> | undefined;
  let savesSinceSweep = SAVES_PER_SWEEP;

  /** Each statement here is safe to repeat, and a pooled connection may have died unnoticed. */
  async function query<Row>(text: string, values: unknown[]): Promise<Row[]> {
    for (let attempt = 1; ; attempt++) {
      try {
        migrated ??= connection
          .migrate(sql.component.name, sql.component.scripts)
          .catch((error) => {
            migrated = undefined;
            throw error;
          });
        await migrated;
        return (await connection.query<Row>(text, values)).rows;
      } catch (error) {
        if (!isWorthRepeating(error, attempt)) throw error;
      }
    }
  }

  async function store(writes: Write[]): Promise<void> {
    const clears = writes.filter(({ text }) => text === undefined);
    if (clears.length > 0) await query(sql.clear, [clears.map(({ id }) => keyOf(id))]);
    const saves = writes.filter(({ text }) => text !== undefined);
    if (saves.length === 0) return;
    const expiring = saves.filter(({ lifetime }) => lifetime).length;
    savesSinceSweep += expiring;
    if (expiring > 0 && savesSinceSweep >= SAVES_PER_SWEEP) {
      // More go than were added, so dead entries cannot pile up.
      await query(sql.sweep, [2 * savesSinceSweep]);
      savesSinceSweep = 0;
    }
    await query(sql.save, [
      saves.map(({ id }) => keyOf(id)),
      saves.map(({ id }) => (id.length > LONGEST_KEY ? escapeText(id) : null)),
      saves.map(({ lifetime }) => lifetime?.expiresIn ?? null),
      saves.map(({ lifetime }) => lifetime?.discardIn ?? null),
      saves.map(({ text }) => text),
    ]);
  }

  const batcher = new WriteBatcher<Write>(store, (error) => BAD_DATA.test(codeOf(error)));

  return {
    write(id, value, lifetime) {
      const text = encode(value);
      return batcher.add(id, { id, text, lifetime }, text.length);
    },
    async read(id) {
      await batcher.settled(id);
      const [row] = await query<{ value: string; ttl: number | null }>(sql.read, [keyOf(id)]);
      return row && { value: decode<T>(row.value), ttl: Number(row.ttl ?? Infinity) };
    },
    remove: (id) => batcher.add(id, { id }, 0),
    async list(prefix) {
      await batcher.settled();
      const start = storedPrefix(prefix.slice(0, LONGEST_KEY)).replace(/[\\%_]/g, "\\$&");
      const rows = await query<{ id: string }>(sql.list, [`${start}%`]);
      return rows.map(({ id }) => unescapeText(id));
    },
    close: () => connection.close(),
    abort: () => connection.abort(),
  };
}

function keyOf(id: string): string {
  if (id.length <= LONGEST_KEY) return escapeText(id);
  const hash = createHash("sha256").update(escapeText(id)).digest("hex");
  // No escaped id has the marker followed by "~".
  return `${storedPrefix(id.slice(0, LONGEST_KEY))}\ufffd~${hash}`;
}

function isWorthRepeating(error: unknown, attempt: number): boolean {
  const code = codeOf(error);
  if (UNDONE.test(code)) return attempt < MOST_ATTEMPTS;
  return attempt === 1 && !code.startsWith("MILLRACE_") && isConnectionFailure(error);
}

function codeOf(error: unknown): string {
  return (error as { code?: string }).code ?? "";
}
