import { randomUUID } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { unlessMissing } from "./entryFile.js";

const TEMPORARY_NAME = /^\.millrace-[0-9a-f-]{36}\.tmp$/;
const ABANDONED_AFTER_MS = 3600_000;

function temporaryBeside(path: string): string {
  return join(dirname(path), `.millrace-${randomUUID()}.tmp`);
}

/** Readers, and whoever comes after a crash, find the old content or the new, never a part. */
export function replaceFile(path: string, text: string, flush: boolean): void {
  const temporary = temporaryBeside(path);
  try {
    const file = openSync(temporary, "wx");
    try {
      writeFileSync(file, text);
      if (flush) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  if (flush) flushFolder(dirname(path));
}

/** Makes a rename or a removal in the folder survive a power cut. Windows has no such call. */
export function flushFolder(folder: string): void {
  if (process.platform === "win32") return;
  const handle = openSync(folder, "r");
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}

/** Removes a file if it is dead, but never the fresh one that another process has just put there. */
export function removeIfDead(path: string, isDead: (path: string) => boolean): void {
  if (!isDead(path)) return;
  const temporary = temporaryBeside(path);
  unlessMissing(() => {
    renameSync(path, temporary);
    try {
      if (!isDead(temporary)) linkSync(temporary, path);
    } catch (error) {
      // EEXIST means that a still later save has taken the place.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    rmSync(temporary);
  });
}

/** Removes the file if a process that was killed in mid-write left it behind. */
export function removeIfAbandoned(folder: string, name: string): void {
  if (!TEMPORARY_NAME.test(name)) return;
  const path = join(folder, name);
  const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  if (Date.now() - written > ABANDONED_AFTER_MS) rmSync(path, { force: true });
}
