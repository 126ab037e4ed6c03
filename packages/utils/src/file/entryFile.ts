import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { newerFormat } from "@millrace/internal";

// A name is "id-", the id, and ".entry". In the id, each UTF-16 unit outside a-z, 0-9, "-" and "_"
// is written as %XX or %uXXXX, so that names are the same on file systems that fold case or
// normalise Unicode. A long id is cut, and followed by "~" and a hash of the whole.

const LONGEST_STEM = 120;

export const ENTRY_EXTENSION = ".entry";

function escapeId(id: string): string {
  const escaped = id.replace(/[^a-z0-9_-]/g, (unit) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `%${hex.padStart(2, "0")}` : `%u${hex.padStart(4, "0")}`;
  });
  return `id-${escaped}`;
}

export function fileName(id: string): string {
  const stem = escapeId(id);
  if (stem.length <= LONGEST_STEM) return stem + ENTRY_EXTENSION;
  const hash = createHash("sha256").update(stem).digest("hex");
  return `${stem.slice(0, LONGEST_STEM)}~${hash}${ENTRY_EXTENSION}`;
}

/** How the file name of every id that starts with `prefix` begins. */
export function fileNamePrefix(prefix: string): string {
  return escapeId(prefix).slice(0, LONGEST_STEM);
}

// A file has two lines: a header in JSON, and the encoded value.
const VERSION = 1;

export interface Header {
  readonly id: string;
  /** Milliseconds since 1970. Both are absent from an entry that never expires. */
  readonly expiresAt?: number;
  readonly discardAt?: number;
}

export function formatEntry(header: Header, encoded: string): string {
  return `${JSON.stringify({ millrace: VERSION, ...header })}\n${encoded}\n`;
}

export function readEntry(path: string): { header: Header; encoded: string } | undefined {
  const text = unlessMissing(() => readFileSync(path, "utf8"));
  if (text === undefined) return undefined;
  const [line = "", encoded = ""] = text.split("\n", 2);
  return { header: parseHeader(path, line), encoded };
}

export function readHeader(path: string): Header | undefined {
  const line = readFirstLine(path);
  return line === undefined ? undefined : parseHeader(path, line);
}

/** When the file may be deleted. One that cannot be understood is never due: `load` reports it. */
export function readDiscardTime(path: string): number {
  const time = /^\{"millrace":1,.*,"discardAt":(\d+)\}$/s.exec(readFirstLine(path) ?? "")?.[1];
  return Number(time ?? Infinity);
}

/** Throws if a later release wrote the file. A damaged one may be replaced: that is how it is mended. */
export function checkReplaceable(path: string): void {
  checkVersion(path, readFirstLine(path) ?? "");
}

function checkVersion(path: string, line: string): void {
  const version = Number(/^\{"millrace":(\d+)/.exec(line)?.[1]);
  if (version > VERSION)
    throw newerFormat(`fileAdapter: ${JSON.stringify(path)}`, version, VERSION);
}

function parseHeader(path: string, line: string): Header {
  checkVersion(path, line);
  try {
    const header = JSON.parse(line);
    if (header.millrace === VERSION && typeof header.id === "string") return header;
    throw new TypeError("Its first line is not an entry's header");
  } catch (cause) {
    throw new Error(`fileAdapter: ${JSON.stringify(path)} is damaged`, { cause });
  }
}

function readFirstLine(path: string): string | undefined {
  const file = unlessMissing(() => openSync(path, "r"));
  if (file === undefined) return undefined;
  try {
    for (let size = 1024; ; size *= 8) {
      const buffer = Buffer.allocUnsafe(size);
      const bytes = buffer.subarray(0, readSync(file, buffer, 0, size, 0));
      const end = bytes.indexOf("\n");
      if (end >= 0) return bytes.toString("utf8", 0, end);
      if (bytes.length < size) return bytes.toString("utf8");
    }
  } finally {
    closeSync(file);
  }
}

/** Another process may remove a file at any moment. */
export function unlessMissing<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}
