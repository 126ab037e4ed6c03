import { closeSync, openSync, readSync, statSync } from "node:fs";

const MAGIC = "SQLite format 3\0";
/** The header's byte that is 2 for a database in WAL mode. */
const WRITE_VERSION = 18;
const OUR_TABLE = "millrace_queues";
const CHUNK_BYTES = 1024 * 1024;

/**
 * Throws unless the path is a database that can be opened without harm. Opening would create a
 * missing file, write a header into an empty one, and put a stranger's database into WAL mode.
 */
export function checkSqliteFile(path: string, mayCreate: boolean): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (mayCreate && (!stats || (stats.isFile() && stats.size === 0))) return;
  if (!stats) throw new Error(`there is no file "${path}" (add --create makes a database)`);
  if (!stats.isFile()) throw new Error(`"${path}" is not a file`);
  const file = openSync(path, "r");
  try {
    const header = readAt(file, 0, 100);
    if (header.toString("latin1", 0, MAGIC.length) !== MAGIC) {
      throw new Error(`"${path}" is not a SQLite database`);
    }
    if (mayCreate || header[WRITE_VERSION] === 2) return;
    // A backup of ours is not in WAL mode either, but its schema names our table.
    for (let at = 0; at < stats.size; at += CHUNK_BYTES) {
      if (readAt(file, at, CHUNK_BYTES + OUR_TABLE.length).includes(OUR_TABLE)) return;
    }
    throw new Error(`"${path}" holds no queues`);
  } finally {
    closeSync(file);
  }
}

function readAt(file: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(file, buffer, 0, length, position));
}
