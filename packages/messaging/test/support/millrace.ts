import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { inject, onTestFinished } from "vitest";
import { closedAfterTest, newSchema, sqliteFile } from "./storages.js";

const bin = fileURLToPath(new URL("../../bin/millrace.js", import.meta.url));

/** Starts the built command. */
export function start(args, { cwd = undefined, env = {} } = {}) {
  const child = spawn(process.execPath, ["--no-warnings", bin, ...args], {
    cwd,
    env: { ...process.env, MILLRACE_TOKEN: undefined, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export async function millrace(args, { input = undefined, ...options } = {}) {
  const child = start(args, options);
  child.stdin.end(input);
  const [out, err, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  return { code, out, err };
}

/** Runs the command on a terminal, through util-linux's `script`, and answers its question. */
export async function answering(answer, args) {
  const words = [process.execPath, "--no-warnings", bin, ...args];
  const line = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  const child = spawn("script", ["-qec", line, "/dev/null"]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let out = "";
  child.stdout.on("data", (chunk) => {
    out += chunk;
    if (out.endsWith("[y/N] ")) child.stdin.write(`${answer}\n`);
  });
  const [code] = await once(child, "close");
  return { code, out };
}

export function onSqlite() {
  const file = sqliteFile();
  return database(sqliteAdapter(file), [file]);
}

export function onPostgres() {
  const [url, schema] = [inject("postgresUrl"), newSchema()];
  return database(postgresAdapter(url, { schema }), [url, "--schema", schema]);
}

function database(adapter, address) {
  const run = (command, ...args) => millrace([command, ...address, ...args]);
  const json = async (...args) => JSON.parse((await run(...args, "--json")).out);
  return { options: { persistence: closedAfterTest(adapter) }, address, run, json };
}
