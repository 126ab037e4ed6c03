import { inject, onTestFinished } from "vitest";
import { openAdapter } from "../processes/openAdapter.js";
import { startProcess } from "../processes/startProcess.js";
import { openQueue } from "./queues.js";
import { closedAfterTest, newSchema, sqliteFile } from "./storages.js";

export const onSqlite = () => ({ place: sqliteFile() });
export const onPostgres = () => ({ place: inject("postgresUrl"), schema: newSchema() });

/** A process of `test/processes` that is killed after the test. */
export function start(script, settings) {
  const started = startProcess(script, settings);
  onTestFinished(started.kill);
  return started;
}

/** The queue that those processes work on, in this one. */
export function open(storage, processor = undefined, options = {}) {
  return openQueue(processor, { persistence: closedAfterTest(openAdapter(storage)), ...options });
}

/** What the workers have said under one key. */
export const said = (workers, key) =>
  workers.flatMap(({ messages }) => messages.flatMap((message) => message[key] ?? []));
