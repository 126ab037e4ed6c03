// Messaging does not depend on orchestrate, so the command line loads it where it is installed.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Component, PostgresConnection, SqliteConnection } from "@millrace/utils";
import type { WorkflowLike } from "../shared/workflows.js";

/** Its names when it is installed from the registry, and from git. */
const NAMES = ["@millrace/orchestrate", "millrace/orchestrate"];

export const NO_ORCHESTRATE =
  "workflows need @millrace/orchestrate, and no release that has them is installed here: install it, or run this in your application's folder";

interface Entries {
  "": { storageComponents?(connection: SqliteConnection | PostgresConnection): Component[] };
  "/workflow": {
    workflowNames(persistence: object): Promise<string[]>;
    openWorkflow(name: string, options: { persistence: object }): WorkflowLike;
  };
}

/** From the application's folder first, since a strict package manager hides it from this package. */
export function loadOrchestrate<Entry extends keyof Entries>(
  entry: Entry,
): Entries[Entry] | undefined {
  for (const require of [resolve("index.js"), import.meta.url].map((from) => createRequire(from))) {
    const name = NAMES.find((name) => {
      try {
        return require.resolve(name + entry);
      } catch {
        return false;
      }
    });
    // Outside the `try`: one that is installed but broken must not pass for one that is missing.
    if (name) return require(name + entry);
  }
  return undefined;
}
