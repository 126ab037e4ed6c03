import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Makes an empty folder. It goes when `remove` is called, or else when the process exits.
 * In Vitest, pass `onTestFinished` or `afterAll`, since its workers are ended without warning.
 * @param {(remove: () => void) => void} [whenDone] Is given `remove`, to call later.
 * @returns {{ path: string, file(name: string): string, remove(): void }}
 */
export function tempFolder(whenDone) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "millrace-")));
  const remove = () => {
    process.off("exit", remove);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  };
  if (whenDone) whenDone(remove);
  else process.on("exit", remove);
  return { path, file: (name) => join(path, name), remove };
}
