import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { afterAll, describe, expect, test } from "vitest";
import { runStoreFor } from "../src/storage/runStoreFor.js";
import { foldEntries } from "../src/storage/StepRecord.js";
import { usePostgres } from "./support/storages.js";

const postgres = await usePostgres();
const folder = tempFolder(afterAll);
const worker = fileURLToPath(new URL("fixtures/worker.js", import.meta.url));
const recoverer = fileURLToPath(new URL("fixtures/recoverer.js", import.meta.url));

const OUTPUT = "230,240,250";
const ITEMS = ["each/0", "each/1", "each/2"];
/** Each piece of work, with what must be stored before it starts. */
const NEEDS = {
  first: [],
  left: ["first"],
  right: ["first"],
  join: ["left", "right"],
  "child/one": ["join"],
  "child/two": ["child/one"],
  ...Object.fromEntries(ITEMS.map((item) => [item, ["child/two"]])),
  last: ITEMS,
};
const WORK = Object.keys(NEEDS);
const STEPS = [...WORK.filter((name) => !ITEMS.includes(name)), "child", "each"];
const UNDOS = ["undo child/one", "undo join", "undo first"];

const points = (moments, names) => names.flatMap((name) => moments.map((moment) => [moment, name]));

let trails = 0;

function runWorker(orders): Promise<{ output: string; signal: string; did: string[] }> {
  const trail = folder.file(`trail-${trails++}`);
  writeFileSync(trail, "");
  return new Promise((resolve, reject) => {
    execFile(
      process.execPath,
      [worker, JSON.stringify({ ...orders, trail })],
      { timeout: 50_000 },
      (error, stdout) => {
        if (error && error.signal !== "SIGKILL") return reject(error);
        const did = readFileSync(trail, "utf8").split("\n").filter(Boolean);
        resolve({ output: stdout.trim(), signal: error?.signal, did });
      },
    );
  });
}

describe.concurrent.each([
  ["SQLite", folder.file("runs.db"), sqliteAdapter],
  ["PostgreSQL", postgres.url, postgresAdapter],
])("real processes on %s", (_, database, open) => {
  const adapter = open(database);
  afterAll(() => adapter.close());

  async function storedWork(id) {
    const records = foldEntries(await runStoreFor(adapter, id).entries(id)).values();
    return [...records].flatMap(({ path, status }) => [
      path.join("/"),
      ...(status === "compensated" ? [`undo ${path.join("/")}`] : []),
    ]);
  }

  test("a run that kills its process at each recovery fails, alone, and says why", async () => {
    const boot = (n) => promisify(execFile)(process.execPath, [recoverer, database, n]);
    for (const n of ["0", "1", "2", "3"]) {
      await expect(boot(n)).rejects.toMatchObject({ signal: "SIGKILL" });
    }
    expect(JSON.parse((await boot("4")).stdout)).toEqual({
      before: "completed",
      after: "completed",
      killer: expect.stringMatching(
        /^Step "resize" failed: The process ended in each of the last 3/,
      ),
    });
  });

  test("an undisturbed run does everything once", async () => {
    const { output, did } = await runWorker({ database, id: "undisturbed" });
    expect([output, did]).toEqual([OUTPUT, WORK]);
  });

  test.each([...points(["before", "inside"], WORK), ...points(["after"], STEPS)])(
    "killed %s %s, it gives the same output and repeats no stored step",
    async (moment, name) => {
      const id = `${moment} ${name}`;
      expect((await runWorker({ database, id, dieAt: id })).signal).toBe("SIGKILL");
      const stored = await storedWork(id);
      expect(stored).toEqual(expect.arrayContaining(moment === "after" ? [name] : NEEDS[name]));
      const { output, did } = await runWorker({ database, id, recovers: moment === "inside" });
      expect(output).toBe(OUTPUT);
      expect(did.filter((work) => stored.includes(work))).toEqual([]);
      expect(await storedWork(id)).toEqual(expect.arrayContaining(WORK));
    },
  );

  test.each(points(["inside", "after"], UNDOS))(
    "killed %s %s, it undoes the rest in order",
    async (moment, name) => {
      const id = `${moment} ${name}`;
      expect((await runWorker({ database, id, dieAt: id, fails: true })).signal).toBe("SIGKILL");
      const { output, did } = await runWorker({ database, id, fails: true, recovers: true });
      expect(output).toBe('Step "last" failed: boom');
      expect(did).toEqual(UNDOS.slice(UNDOS.indexOf(name) + (moment === "after" ? 1 : 0)));
    },
  );
});
