import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { tempFolder } from "@millrace/testing";
import { hasBetterSqlite } from "@millrace/testing/buildBetterSqlite";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { usePostgres } from "./support/postgres.js";
import { packageFolder, startNode } from "./support/runNode.js";

const server = await usePostgres();
const hasBuiltInSqlite = process.getBuiltinModule?.("node:sqlite") !== undefined;
const drivers = ["@photostructure/sqlite", ...(hasBetterSqlite() ? ["better-sqlite3"] : [])];

/** A project outside the workspace, with the built package and only these others. */
function install(...others: string[]) {
  const { path } = tempFolder(onTestFinished);
  for (const part of ["dist", "package.json"]) {
    cpSync(join(packageFolder, part), join(path, "node_modules/@millrace/utils", part), {
      recursive: true,
    });
  }
  for (const name of ["@millrace/core", ...others]) {
    const link = join(path, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(packageFolder, "node_modules", name)), link);
  }
  return path;
}

const loaders = {
  module: (name: string) => `(await import("@millrace/utils/${name}"))`,
  commonjs: (name: string) => `require("@millrace/utils/${name}")`,
};

for (const [type, load] of Object.entries(loaders)) {
  test.each(drivers)(`a ${type} program opens SQLite with only %s`, async (driver) => {
    const program = `
      const adapter = ${load("sqlite")}.sqliteAdapter("data.db");
      adapter.save("a", new Set([1n]));
      console.log(adapter.load("a"));`;
    expect(await startNode(program, { type, cwd: install(driver) }).nextLine()).toBe(
      "Set(1) { 1n }",
    );
  });

  test(`a ${type} program with no driver is told what to install`, async () => {
    const cwd = install();
    const postgres = startNode(`${load("postgres")}.postgresAdapter("postgres://127.0.0.1:1/db")`, {
      type,
      cwd,
    });
    expect((await postgres.exited).errors).toContain(
      'no driver is installed; run "npm install pg"',
    );
    const sqlite = await startNode(`${load("sqlite")}.sqliteAdapter("data.db")`, { type, cwd })
      .exited;
    expect(sqlite.errors.includes("npm install @photostructure/sqlite")).toBe(!hasBuiltInSqlite);
    expect(sqlite.code).toBe(hasBuiltInSqlite ? 0 : 1);
  });
}

describe.each([
  ["cjs", "cjs", ""],
  [
    "esm",
    "mjs",
    'import { createRequire } from "module"; const require = createRequire(import.meta.url);',
  ],
] as const)("in a minified %s bundle", (format, extension, banner) => {
  async function run(contents: string, cwd = tempFolder(onTestFinished).path) {
    const outfile = tempFolder(onTestFinished).file(`app.${extension}`);
    const stdin = { contents, resolveDir: install() };
    buildSync({
      stdin,
      outfile,
      format,
      banner: { js: banner },
      bundle: true,
      minify: true,
      platform: "node",
      logLevel: "error",
    });
    const env = { ...process.env, NODE_PATH: "" };
    return (await promisify(execFile)(process.execPath, [outfile], { cwd, env })).stdout;
  }

  test("PostgreSQL and its helper thread need no node_modules", async () => {
    const output = await run(`
      import { postgresAdapter } from "@millrace/utils/postgres";
      const adapter = postgresAdapter("${await server.createDatabase()}");
      adapter.save("a", "saved").then(async () => {
        const sql = "UPDATE millrace.millrace_entries SET key = $1";
        adapter.connection.repeat({ sql, params: ["b"], everyMs: 5, maxBlockMs: 60000, onError: console.log });
        while (!(await adapter.load("b")));
        console.log(await adapter.load("b"));
        await adapter.close();
      });`);
    expect(output).toBe("saved\n");
  });

  test("SQLite finds a driver where it runs, or says what to mark as external", async () => {
    const program = `
      import { sqliteAdapter } from "@millrace/utils/sqlite";
      try { console.log(sqliteAdapter("data.db").keys()) } catch (error) { console.log(error.message) }`;
    expect(await run(program, install("@photostructure/sqlite"))).toBe("[]\n");
    expect(await run(program)).toContain(
      hasBuiltInSqlite ? "[]" : "--external:@photostructure/sqlite",
    );
  });
});

test.each(["jest", "jest29"])(
  "storage works inside %s, on values that Node made outside it",
  async (jest) => {
    const cwd = install("@photostructure/sqlite");
    writeFileSync(join(cwd, "package.json"), "{}");
    writeFileSync(
      join(cwd, "storage.test.js"),
      `const { sqliteAdapter } = require("@millrace/utils/sqlite");
     test("round trip", async () => {
       const adapter = sqliteAdapter(":memory:");
       const error = await require("node:fs/promises").readFile("missing").catch((e) => e);
       adapter.save("a", { error, bytes: Buffer.from("hi"), map: structuredClone(new Map([[1, { d: new Date(5) }]])) });
       const back = adapter.load("a");
       expect(back.error).toBeInstanceOf(Error);
       expect(back.error.code).toBe("ENOENT");
       expect(back.bytes).toEqual(Buffer.from("hi"));
       expect(back.map).toStrictEqual(new Map([[1, { d: new Date(5) }]]));
       adapter.close();
     });
     test("helper thread", () => {
       const { connection, close } = sqliteAdapter("data.db");
       connection.database.exec("CREATE TABLE runs (n)");
       jest.useFakeTimers({ doNotFake: ["Date"] });
       connection.repeat({ sql: "INSERT INTO runs VALUES (?)", params: [1], everyMs: 5, maxBlockMs: 60000, onError() {} });
       while (!connection.prepare("SELECT n FROM runs").get());
       expect(jest.getTimerCount()).toBe(0);
       close();
     });`,
    );
    const bin = createRequire(import.meta.url).resolve(`${jest}/bin/jest`);
    const words = [
      bin,
      "--transform={}",
      `--cacheDirectory=${join(cwd, "cache")}`,
      "--no-watchman",
    ];
    const { stderr } = await promisify(execFile)(process.execPath, words, { cwd });
    expect(stderr).toContain("2 passed");
  },
);

test.each(["index.js", "codec.js"])(
  "%s imports nothing but core, so it bundles for a browser",
  (entry) => {
    const files = new Set([join(packageFolder, "dist", entry)]);
    const outside = new Set<string>();
    for (const file of files) {
      for (const [, name] of readFileSync(file, "utf8").matchAll(
        /^(?:import|export) (?:.* from )?'(.+)';$/gm,
      )) {
        if (name.startsWith(".")) files.add(join(dirname(file), name));
        else outside.add(name);
      }
    }
    expect(files.size).toBeGreaterThan(1);
    expect([...outside].filter((name) => name !== "@millrace/core")).toEqual([]);
  },
);
