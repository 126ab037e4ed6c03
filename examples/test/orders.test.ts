import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { startPostgres } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { afterAll, expect, onTestFinished, test } from "vitest";

const postgres = await startPostgres({ settings: { fsync: "off" } });
afterAll(postgres.close);

const program = (name) => fileURLToPath(new URL(`../dist/orders/${name}.js`, import.meta.url));
const eventually = (read) => expect.poll(read, { timeout: 40_000, interval: 20 });

async function openShop() {
  const url = await postgres.createDatabase();
  const { connection, close } = postgresAdapter(url);
  onTestFinished(close);
  return {
    connection,
    place: (...args) =>
      promisify(execFile)(process.execPath, [program("place"), url, ...args], { timeout: 80_000 }),
    rowCounts: () =>
      Promise.all(
        ["reservations", "payments", "shipments"].map(
          async (table) => (await connection.query(`TABLE ${table}`)).rowCount,
        ),
      ),
    startWorker() {
      const child = spawn(process.execPath, [program("worker"), url], {
        stdio: ["ignore", "pipe", "inherit"],
      });
      onTestFinished(() => void child.kill("SIGKILL"));
      const events = [];
      createInterface(child.stdout).on("line", (line) => events.push(line.split(": ")[1]));
      return { child, events };
    },
  };
}

test("a declined order is undone, and the worker stops when interrupted", async () => {
  const shop = await openShop();
  const { child } = shop.startWorker();
  await expect(shop.place("piano", "900000")).rejects.toMatchObject({
    code: 1,
    stderr: 'Step "charge" failed: the card was declined\n',
  });
  expect(await shop.rowCounts()).toEqual([0, 0, 0]);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
}, 90_000);

test.each(["SIGKILL", "SIGSTOP"] as const)(
  "after %s, another worker goes on from the stored steps",
  async (signal) => {
    const shop = await openShop();
    const first = shop.startWorker();
    await shop.place("pen", "150");

    // The lock holds the first worker inside its last step.
    const { placed } = await shop.connection.transaction(async (transaction) => {
      await transaction.query("LOCK shipments");
      const placed = shop.place("lamp", "4000");
      await eventually(() => first.events.filter((event) => event === "ship running").length).toBe(
        2,
      );
      first.child.kill(signal);
      return { placed };
    });

    const second = shop.startWorker();
    expect((await placed).stdout).toBe("lamp shipped\n");
    await eventually(() => second.events).toEqual([
      "reserve restored",
      "charge restored",
      "ship running",
      "ship success",
    ]);
    if (signal === "SIGSTOP") {
      first.child.kill("SIGCONT");
      await eventually(() => first.events.at(-1)).toBe("ship aborted");
    }
    expect(await shop.rowCounts()).toEqual([2, 2, 2]);
  },
  90_000,
);
