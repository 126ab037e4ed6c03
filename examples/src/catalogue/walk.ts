import { isUtf8 } from "node:buffer";
import { readdirSync, statSync } from "node:fs";

/** Relative to the folder. A name that is not UTF-8 stays as bytes, or it could not be opened. */
export type Path = string | Uint8Array;

export interface File {
  path: Path;
  /** Differs for every file, and whenever a file is changed. */
  version: string;
}

export interface Found {
  files: File[];
  unreadable: { path: Path; error: unknown }[];
  /** Links, pipes, sockets and devices. */
  skipped: number;
}

export function locate(parent: Path, path: Path): Buffer {
  return Buffer.concat([parent, "/", path].map((part) => Buffer.from(part)));
}

/** Lists the regular files below a folder. It follows no link, but reports those that lead nowhere. */
export function walk(folder: string, ignore: (path: string) => boolean): Found {
  const found: Found = { files: [], unreadable: [], skipped: 0 };
  const visit = (parent?: Buffer): void => {
    const where = parent ? locate(folder, parent) : folder;
    for (const entry of readdirSync(where, { withFileTypes: true, encoding: "buffer" })) {
      const bytes = parent ? locate(parent, entry.name) : entry.name;
      const path = isUtf8(bytes) ? bytes.toString() : bytes;
      if (ignore(bytes.toString())) continue;
      try {
        const { size, ctimeNs } = statSync(locate(folder, path), { bigint: true });
        if (entry.isDirectory()) visit(bytes);
        else if (entry.isFile()) {
          found.files.push({ path, version: `${size} ${ctimeNs} ${bytes.toString("latin1")}` });
        } else found.skipped++;
      } catch (error) {
        found.unreadable.push({ path, error });
      }
    }
  };
  visit();
  return found;
}
