import type { Component, PostgresConnection, SqliteConnection } from "@millrace/utils";
import { queueComponent } from "../../../queue/store/openStore.js";
import { topicComponent } from "../../../topic/store/SharedStore.js";
import { loadOrchestrate } from "../orchestrate.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

type Connection = SqliteConnection | PostgresConnection;

export const migrate: Command = {
  summary: "Bring Millrace's tables up to date",
  operands: [],
  details: `It covers entries, queues, topics and, where @millrace/orchestrate is installed, runs.
Tables that are missing are made.`,
  options: {
    sql: { help: "Print the script, and change nothing" },
    create: { help: "Create the SQLite file, or add the tables to another program's, if need be" },
  },
  async run({ database, options, terminal }) {
    if (options.has("sql")) {
      const connection = database.connectionForScript();
      const sql = connection.migrationScript?.(componentsOf(connection));
      if (sql === undefined) throw utilsTooOld();
      if (terminal.isJson) terminal.print({ sql }, () => []);
      else terminal.write(sql.trimEnd() || "-- The tables are up to date.");
      return;
    }
    const connection = database.connection;
    const results = await connection.migrateAll?.(componentsOf(connection));
    if (!results) throw utilsTooOld();
    terminal.print(results, () =>
      table(results.map(({ name, from, to }) => [`${name}:`, describe(from, to)])),
    );
  },
};

function describe(from: number, to: number): string {
  if (from === to) return `up to date, at format ${to}`;
  return from === 0 ? `created at format ${to}` : `migrated from format ${from} to ${to}`;
}

function utilsTooOld(): Error {
  return new Error("this needs a newer @millrace/utils");
}

function componentsOf(connection: Connection): Component[] {
  const runs = loadOrchestrate("")?.storageComponents?.(connection) ?? [];
  return [queueComponent(connection), topicComponent(connection), ...runs];
}
