import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { aName, check, checkOptions, toError } from "@millrace/internal";
import { aDurability, type Durability } from "../adapter/shared.js";
import { syncAdapter } from "../adapter/syncAdapter.js";
import type { StoredValue, SyncAdapter } from "../adapter/types.js";
import { decode, encode } from "../codec/codec.js";
import { flushFolder, removeIfAbandoned, removeIfDead, replaceFile } from "./atomicFiles.js";
import {
  checkReplaceable,
  ENTRY_EXTENSION,
  fileName,
  fileNamePrefix,
  formatEntry,
  readDiscardTime,
  readEntry,
  readHeader,
} from "./entryFile.js";

export interface FileAdapterOptions {
  /**
   * `"normal"` (the default) survives a killed process, but a power cut may lose or damage the last
   * entries written. `"full"` survives that too, and waits for the disk twice at every save.
   */
  durability?: Durability;
}

/** More than one save adds, so that dead entries cannot pile up. */
const SWEPT_PER_SAVE = 2;

/** A synchronous adapter with one file for each id, in a folder that it creates if need be. */
export function fileAdapter<T = StoredValue>(
  dir: string,
  options?: FileAdapterOptions,
): SyncAdapter<NoInfer<T>> {
  check("fileAdapter", "dir", dir, aName);
  checkOptions("fileAdapter", options, { durability: aDurability });
  const folder = resolve(dir);
  const flush = options?.durability === "full";
  const pathOf = (id: string): string => join(folder, fileName(id));
  let unswept: string[] = [];

  function entryNames(prefix: string): string[] {
    const start = fileNamePrefix(prefix);
    return readdirSync(folder).filter(
      (name) => name.startsWith(start) && name.endsWith(ENTRY_EXTENSION),
    );
  }

  function sweep(now: number): void {
    if (unswept.length === 0) unswept = entryNames("");
    for (const name of unswept.splice(-SWEPT_PER_SAVE)) {
      removeIfDead(join(folder, name), (path) => readDiscardTime(path) <= now);
    }
  }

  try {
    mkdirSync(folder, { recursive: true });
    for (const name of readdirSync(folder)) removeIfAbandoned(folder, name);
  } catch (cause) {
    const reason = toError(cause).message;
    throw new Error(`fileAdapter: cannot use ${JSON.stringify(dir)} as a folder: ${reason}`, {
      cause,
    });
  }

  return syncAdapter<T>("fileAdapter", {
    shared: true,
    write(id, value, lifetime) {
      const encoded = encode(value);
      const path = pathOf(id);
      const now = Date.now();
      checkReplaceable(path);
      if (lifetime) sweep(now);
      const times = lifetime && {
        expiresAt: now + lifetime.expiresIn,
        discardAt: now + lifetime.discardIn,
      };
      replaceFile(path, formatEntry({ id, ...times }, encoded), flush);
    },
    read(id) {
      const entry = readEntry(pathOf(id));
      if (!entry) return undefined;
      const { expiresAt = Infinity, discardAt = Infinity } = entry.header;
      const now = Date.now();
      return discardAt > now
        ? { value: decode<T>(entry.encoded), ttl: expiresAt - now }
        : undefined;
    },
    remove(id) {
      const path = pathOf(id);
      checkReplaceable(path);
      rmSync(path, { force: true });
      if (flush) flushFolder(folder);
    },
    list(prefix) {
      const now = Date.now();
      return entryNames(prefix).flatMap((name) => {
        const header = readHeader(join(folder, name));
        return header && (header.expiresAt ?? Infinity) > now ? [header.id] : [];
      });
    },
  });
}
