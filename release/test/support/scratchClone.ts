import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "@millrace/testing";
import { repository } from "../../src/workspace.js";
import { run } from "./run.js";

/** A repository of its own whose one commit is this checkout, uncommitted changes included. */
export async function scratchClone(whenDone: (remove: () => void) => void): Promise<string> {
  const { path } = tempFolder(whenDone);
  const files = await run(repository, "git", "ls-files", "-z", "-co", "--exclude-standard");
  for (const file of files.split("\0")) {
    const source = join(repository, file);
    if (file && existsSync(source)) cpSync(source, join(path, file));
  }
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgSign=false"];
  await run(path, "git", "init", "--initial-branch=main");
  await run(path, "git", "add", "--all");
  await run(path, "git", ...settings.flatMap((each) => ["-c", each]), "commit", "-qm", "Scratch");
  return path;
}
