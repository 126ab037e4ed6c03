import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from "node:fs";

const MAGIC = "SQLite format 3\0";
const HEADER_BYTES = 100;
const INTERIOR_PAGE = 5;
/** Every database that an adapter has opened has this table. */
const OUR_TABLE = "millrace_formats";
const CHUNK_BYTES = 1024 * 1024;

/**
 * Throws unless the path is a database that can be opened without harm. An adapter would create a
 * missing file, and add its tables to an empty one or to another program's, so the bytes are read.
 */
export function checkSqliteFile(path: string, mayCreate: boolean): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (mayCreate && (!stats || (stats.isFile() && stats.size === 0))) return;
  if (!stats) throw new Error(`there is no file "${path}" (add --create makes a database)`);
  if (!stats.isFile()) throw new Error(`"${path}" is not a file`);
  if (withFile(path, (file) => readAt(file, 0, MAGIC.length).toString("latin1")) !== MAGIC) {
    throw new Error(`"${path}" is not a SQLite database`);
  }
  if (!mayCreate && !hasOurTables(path)) {
    throw new Error(`"${path}" holds no queues (add --create makes one)`);
  }
}

export function hasOurTables(path: string): boolean {
  if (!existsSync(path)) return false;
  // The log first, since pages only ever move from there into the database.
  const isInLog = withFile(`${realpathSync(path)}-wal`, logNamesOurTable);
  return Boolean(isInLog || withFile(path, schemaNamesOurTable));
}

function logNamesOurTable(file: number): boolean {
  for (let at = 0; ; at += CHUNK_BYTES) {
    const chunk = readAt(file, at, CHUNK_BYTES + OUR_TABLE.length);
    if (chunk.includes(OUR_TABLE)) return true;
    if (chunk.length < CHUNK_BYTES) return false;
  }
}

/** The schema is the b-tree whose root is page 1, so a large database costs no more than a small one. */
function schemaNamesOurTable(file: number): boolean {
  const header = readAt(file, 0, HEADER_BYTES);
  if (header.length < HEADER_BYTES) return false;
  const pageSize = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  const pages = new Set([1]);
  for (const number of pages) {
    const page = readAt(file, (number - 1) * pageSize, pageSize);
    if (page.includes(OUR_TABLE)) return true;
    const start = number === 1 ? HEADER_BYTES : 0;
    if (page.length < pageSize || page[start] !== INTERIOR_PAGE) continue;
    // Its header has the count of cells and the last child. Each cell begins with another child.
    pages.add(page.readUInt32BE(start + 8));
    for (let cell = 0; cell < page.readUInt16BE(start + 3); cell++) {
      pages.add(page.readUInt32BE(page.readUInt16BE(start + 12 + 2 * cell)));
    }
  }
  return false;
}

/** Gives undefined if there is no such file. */
function withFile<T>(path: string, use: (file: number) => T): T | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    return use(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function readAt(file: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(file, buffer, 0, length, position));
}
