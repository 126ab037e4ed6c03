import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tempFolder } from "@millrace/testing";
import { hasBetterSqlite } from "@millrace/testing/buildBetterSqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import BetterSqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sqliteAdapter } from "../src/sqlite/index.js";
import { adapterSuite } from "./support/adapterSuite.js";
import { runTogether, startNode } from "./support/runNode.js";

const newPath = () => tempFolder(onTestFinished).file("data.db");

function open(...parameters: Parameters<typeof sqliteAdapter>) {
  const adapter = sqliteAdapter(...parameters);
  onTestFinished(adapter.close);
  return adapter;
}

const pragma = ({ connection }: ReturnType<typeof open>, name: string) =>
  Object.values(connection.prepare<object>(`PRAGMA ${name}`).get() ?? {})[0];

describe("on a path", () => {
  adapterSuite(() => open(newPath()));

  test("it uses WAL, at the durability asked for, in a folder that it creates", () => {
    const adapter = open(tempFolder(onTestFinished).file("new/data.db"));
    expect([pragma(adapter, "journal_mode"), pragma(adapter, "synchronous")]).toEqual(["wal", 1]);
    expect(pragma(open(newPath(), { durability: "full" }), "synchronous")).toBe(2);
    expect(open(":memory:").keys()).toEqual([]);
  });

  test("a file that is not a database is named and left untouched", () => {
    const folder = tempFolder(onTestFinished);
    const text = "Dear diary\n".repeat(100);
    writeFileSync(folder.file("diary.txt"), text);
    expect(() => open(folder.file("diary.txt"))).toThrow(/diary\.txt": file is not a database/);
    expect(readFileSync(folder.file("diary.txt"), "utf8")).toBe(text);
    expect(readdirSync(folder.path)).toEqual(["diary.txt"]);
    expect(() => open(folder.path)).toThrow(`cannot open "${folder.path}"`);
  });

  test.each(["wal", "delete"])("a newer database in %s mode is refused untouched", (mode) => {
    const path = newPath();
    const { connection, close } = open(path);
    connection.database.exec(
      `UPDATE millrace_formats SET version = 9; PRAGMA journal_mode = ${mode}`,
    );
    close();
    const before = readFileSync(path);
    expect(() => open(path)).toThrow(/format version 9.*upgrade/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test("bad arguments are refused by name, and a URL's password is not shown", () => {
    expect(() => open("")).toThrow("must be a file's path, or an open SQLite database");
    expect(() => open(newPath(), { durability: "high" as never })).toThrow('"normal", "full"');
    expect(() => open("postgres://me:secret@127.0.0.1/db")).toThrow(/^(?!.*secret).*server's URL/);
  });

  test("a full disk fails the save and keeps what was stored", () => {
    const adapter = open(newPath());
    adapter.save("a", "old");
    adapter.connection.database.exec("PRAGMA max_page_count = 10");
    const save = () => adapter.save("a", "x".repeat(1e6));
    expect(() => adapter.connection.transaction(save)).toThrow("full");
    expect([adapter.connection.inTransaction, adapter.load("a")]).toEqual([false, "old"]);
  });

  test("a transaction takes the write lock at its start", () => {
    const path = newPath();
    const [first, second] = [open(path), open(path, { busyTimeout: 0 })];
    first.connection.transaction(() => expect(() => second.save("a", 1)).toThrow("locked"));
  });

  test("after close, a copy of the main file alone has everything", () => {
    const [path, copy] = [newPath(), newPath()];
    const adapter = open(path);
    for (let n = 0; n < 100; n++) adapter.save(`id ${n}`, n);
    adapter.close();
    copyFileSync(path, copy);
    expect(open(copy).keys()).toHaveLength(100);
  });

  test("the WAL shrinks after a burst", () => {
    const path = newPath();
    const adapter = open(path);
    adapter.save("large", "x".repeat(20e6));
    expect(statSync(`${path}-wal`).size).toBeGreaterThan(20e6);
    adapter.save("small", 1);
    expect(statSync(`${path}-wal`).size).toBeLessThan(10e6);
  });

  test("expired rows do not pile up", () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const adapter = open(":memory:");
    for (let n = 0; n < 100; n++) {
      adapter.save(`id ${n}`, n, { ttl: 1 });
      vi.advanceTimersByTime(1);
    }
    expect(adapter.connection.prepare("SELECT id FROM millrace_entries").all()).toHaveLength(1);
  });

  test("processes that open new files at the same moment all succeed", async () => {
    const folder = tempFolder(onTestFinished);
    const results = await runTogether(
      5,
      (index) => `
        import { sqliteAdapter } from "@millrace/utils/sqlite";
        await together;
        for (let file = 0; file < 20; file++) {
          const adapter = sqliteAdapter(${JSON.stringify(folder.path)} + "/" + file);
          adapter.connection.migrate("test", ["CREATE TABLE once (n)"]);
          adapter.save("${index}", file);
          adapter.close();
        }`,
    );
    expect(results).toEqual(Array(5).fill({ code: 0, errors: "" }));
    for (let file = 0; file < 20; file++)
      expect(open(folder.file(`${file}`)).keys()).toHaveLength(5);
  });

  test("a save that has returned survives SIGKILL", async () => {
    const path = newPath();
    const program = `
      require("@millrace/utils/sqlite").sqliteAdapter(${JSON.stringify(path)}).save("a", 1n);
      process.kill(process.pid, "SIGKILL");`;
    expect(await startNode(program, { type: "commonjs" }).exited).toEqual({
      code: null,
      errors: "",
    });
    expect(open(path).load("a")).toBe(1n);
  });
});

const builtIn = process.getBuiltinModule?.("node:sqlite") as { DatabaseSync: typeof DatabaseSync };

const drivers = Object.entries({
  "@photostructure/sqlite": (path: string) => new DatabaseSync(path, { readBigInts: true }),
  ...(hasBetterSqlite() && {
    "better-sqlite3": (path: string) => new BetterSqlite(path).defaultSafeIntegers(),
  }),
  "a driver that does not tell of open transactions": (path: string) =>
    Object.defineProperty(new DatabaseSync(path), "isTransaction", { value: undefined }),
  ...(builtIn && { "node:sqlite": (path: string) => new builtIn.DatabaseSync(path) }),
});

describe.each(drivers)("on an open database of %s", (_, openDatabase) => {
  function setUp() {
    const database = openDatabase(newPath());
    onTestFinished(() => void database.close());
    return database;
  }

  adapterSuite(() => open(setUp()));

  test("the database stays the application's", () => {
    const database = setUp();
    database.exec("PRAGMA user_version = 42; PRAGMA synchronous = 3");
    const first = open(database);
    first.save("a", 1);
    first.close();
    expect(() => first.connection.prepare("SELECT 1")).toThrow("closed");
    const second = open(database);
    expect([pragma(second, "user_version"), pragma(second, "synchronous")]).toEqual([42, 3]);
    expect(second.load("a")).toBe(1);
  });

  test("transactions nest, and join the application's", () => {
    const database = setUp();
    const { connection, save, keys } = open(database);
    const failing = () => {
      save("inner", 1);
      throw new Error("no");
    };
    connection.transaction(() => {
      save("outer", 1);
      expect(() => connection.transaction(failing)).toThrow("no");
    });
    expect(() => connection.transaction(async () => save("async", 1))).toThrow("promise");
    database.exec("BEGIN");
    connection.transaction(() => save("undone", 1));
    expect(connection.inTransaction).toBe(true);
    database.exec("ROLLBACK");
    expect([connection.inTransaction, keys()]).toEqual([false, ["outer"]]);
  });

  test("an adapter made in a transaction that rolls back goes on working", () => {
    const database = setUp();
    database.exec("BEGIN");
    const adapter = open(database);
    adapter.save("a", 1);
    database.exec("ROLLBACK");
    adapter.save("b", 2);
    expect(adapter.keys()).toEqual(["b"]);
  });

  test("only a transaction on this very database can be joined", () => {
    const database = setUp();
    const { connection } = open(database);
    // The shapes of Drizzle's and Kysely's transactions.
    const drizzle = (client: object) => ({
      selectDistinct() {},
      transaction() {},
      session: { client },
    });
    const kysely = { executeQuery() {}, withoutPlugins() {}, isTransaction: true };
    expect(() => connection.join?.(kysely, "add")).toThrow(
      "give Kysely and sqliteAdapter the same",
    );
    database.exec("BEGIN");
    for (const client of [database, drizzle(database), kysely]) connection.join?.(client, "add");
    expect(() => connection.join?.(drizzle(setUp()), "add")).toThrow("add: client is not");
    expect(() => connection.join?.({ $queryRawUnsafe() {} }, "add")).toThrow(
      "add: a transaction of Prisma can be joined only on PostgreSQL",
    );
    expect(() => connection.join?.({}, "add")).toThrow("add: client must be");
    database.exec("ROLLBACK");
  });

  test("migrations run once, in order, and all or nothing", () => {
    const { connection } = open(setUp());
    const scripts = ["CREATE TABLE t (n)", "INSERT INTO t VALUES (1)"];
    connection.migrate("test", scripts.slice(0, 1));
    expect(() => connection.migrate("test", [...scripts, "nonsense"])).toThrow("syntax");
    connection.migrate("test", scripts);
    connection.migrate("test", scripts);
    expect(connection.prepare("SELECT n FROM t").all()).toEqual([{ n: 1 }]);
    expect(() => connection.migrate("test", scripts.slice(0, 1))).toThrow('"test" data');
  });
});
