// Runs the guides' programs as they are printed. next.test.ts and postgresSetups.test.ts run the rest.
import { jobQueue, topic, topicBridge, wsMessageTransport } from "@millrace/messaging";
import { freePort } from "@millrace/testing";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expect, onTestFinished, test } from "vitest";
import { application, fromGuide, startNode } from "./support/application.js";
import { createDatabase } from "./support/database.js";

function project(page: string, names: string[], others = {}) {
  const files = names.map((name) => [`${name}.js`, fromGuide(page, `${name}.ts`)]);
  const { path } = application(onTestFinished, { ...Object.fromEntries(files), ...others });
  return { path, start: (name, env?) => startNode(onTestFinished, path, [`${name}.js`], env) };
}

function openQueue(name, persistence) {
  onTestFinished(() => shutdown(persistence));
  return jobQueue(name, undefined, { persistence });
}

test("getting started: one process watches the job that another runs", async () => {
  const { start } = project("getting-started", ["worker", "add"]);
  const worker = start("worker");
  const { code, output } = await start("add").ended;
  expect(code, output).toBe(0);
  expect(output).toMatch(/^active 0\.\d$[\s\S]*^10 pages written$/m);
  worker.child.kill("SIGINT");
  expect((await worker.ended).code).toBe(0);
});

test("deploying: the worker runs a job, and ends at SIGTERM", async () => {
  const url = await createDatabase();
  const worker = project("deploying", ["worker"]).start("worker", { DATABASE_URL: url });
  const greetings = openQueue("greetings", postgresAdapter(url));
  expect(await greetings.result(await greetings.add("Ada"))).toBe("Hello, Ada");
  worker.child.kill("SIGTERM");
  expect(await worker.ended).toEqual({ code: 0, output: "" });
});

test("deploying: the backup of an open SQLite database has all its jobs", async () => {
  const { path, start } = project("deploying", ["backup"]);
  openQueue("jobs", sqliteAdapter(`${path}/jobs.db`)).addBatch([1, 2, 3]);
  expect((await start("backup").ended).code).toBe(0);
  const restored = openQueue("jobs", sqliteAdapter(`${path}/backup.db`));
  expect(restored.list().map(({ data }) => data)).toEqual([1, 2, 3]);
});

test("deploying: the bridge and another WebSocket server share a port", async () => {
  const PORT = await freePort();
  const { start } = project("deploying", ["server"], {
    "chat.js": `
      import WebSocket from "ws";
      new WebSocket("ws://127.0.0.1:${PORT}/chat").on("message", (text) => console.log(String(text)));`,
  });
  await start("server", { PORT, BRIDGE_TOKEN: "secret" }).printed("Listening");
  await start("chat").printed("Welcome");

  const news = topic("news");
  const transport = wsMessageTransport({ url: `ws://127.0.0.1:${PORT}/bridge`, token: "secret" });
  const bridge = topicBridge(transport, { news: { topic: news } });
  onTestFinished(() => bridge.destroy());
  await expect.poll(() => news.latest.get()?.value).toBe("Open for business");
});
