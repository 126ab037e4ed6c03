import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { tempFolder } from "@millrace/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { DAY, expenseWorkflows } from "../src/expenses/expense.js";

const main = fileURLToPath(new URL("../dist/expenses/main.js", import.meta.url));

async function claimInMemory() {
  vi.useFakeTimers();
  const calls = [];
  const start = Date.now();
  const call = (name) => async () =>
    void calls.push(`${name} on day ${(Date.now() - start) / DAY}`);
  const pay = (_, { payee }) => call("pay")().then(() => payee);
  const accounts = { hold: call("hold"), release: call("release"), remind: call("remind"), pay };
  const { expense, payment } = expenseWorkflows(accounts);
  const workers = [expense.work(), payment.work()];
  onTestFinished(async () => {
    await Promise.all(workers.map((worker) => worker.close()));
    vi.useRealTimers();
  });
  const lines = ["hotel", "taxi"].map((payee) => ({ payee, cents: 100 }));
  return { expense, calls, id: await expense.start({ lines }) };
}

test("a claim that is approved after a reminder is paid three days later", async () => {
  const { expense, calls, id } = await claimInMemory();
  await vi.advanceTimersByTimeAsync(4 * DAY);
  await expense.send(id, "decision", { approved: true });
  await vi.advanceTimersByTimeAsync(3 * DAY);
  expect(await expense.result(id)).toEqual(["hotel", "taxi"]);
  expect(calls).toEqual(["hold on day 0", "remind on day 2", "pay on day 7", "pay on day 7"]);
}, 60_000);

test("a claim that nobody decides on is released after a week", async () => {
  const { expense, calls, id } = await claimInMemory();
  await vi.advanceTimersByTimeAsync(7 * DAY);
  await expect(expense.result(id)).rejects.toThrow("Nobody decided in a week");
  expect(calls).toEqual(["hold on day 0", "remind on day 2", "release on day 7"]);
}, 60_000);

test("other processes claim, approve and cancel while a worker runs", async () => {
  const file = tempFolder(onTestFinished).file("expenses.db");
  const command = async (...args) =>
    (await promisify(execFile)(process.execPath, [main, file, ...args])).stdout;
  const eventually = (read) => expect.poll(read, { timeout: 40_000 });
  expect(await command("claim", "trip", "900")).toBe("trip: queued\n");
  await command("approve", "trip");
  const worker = spawn(process.execPath, [main, file, "work"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void worker.kill("SIGKILL"));
  let printed = "";
  worker.stdout.on("data", (text) => {
    printed += text;
  });
  await eventually(() => command("show", "trip")).toContain("cooling off: waiting");
  await command("cancel", "trip");
  await eventually(() => printed).toBe("trip: held 900\ntrip: released\n");
  worker.kill("SIGINT");
  expect(await once(worker, "exit")).toEqual([0, null]);
}, 90_000);
