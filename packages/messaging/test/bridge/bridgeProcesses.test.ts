import { startProxy } from "@millrace/testing";
import { describe, expect, inject, it } from "vitest";
import { startProgram } from "../support/programs.js";
import { range } from "../support/queues.js";
import { closedAfterTest, newSchema, sqliteFile } from "../support/storages.js";

const JOBS = 10_000;
const json = JSON.stringify;

/** Prints its port, each completion, and at the end its counts. It must then exit by itself. */
const owner = () => `
  import { firstValueFrom, filter, pipe } from "@millrace/core";
  import { jobQueue, topicBridge } from "@millrace/messaging";
  import { wsMessageServer } from "@millrace/messaging/ws";
  import { sqliteAdapter } from "@millrace/utils/sqlite";
  const persistence = sqliteAdapter(${json(sqliteFile())});
  const q = jobQueue("emails", undefined, { persistence, leaseMs: 60_000, maxStalls: 100 });
  const server = await wsMessageServer({ token: "secret" });
  const bridge = topicBridge(server, { "emails:jobs": { topic: q.inner.topic } });
  q.on("completed", (job) => console.log("completed", job.data, job.result));
  q.on("stalled", () => console.log("stalled"));
  console.log(server.port);
  await firstValueFrom(pipe(bridge.peers, filter((peers) => peers === 2)));
  q.addBatch(Array.from({ length: ${JOBS} }, (_, i) => i));
  await q.idle();
  console.log(JSON.stringify(q.counts()));
  bridge.destroy();
  await q.close();`;

/** Prints each job that it runs, and must exit by itself once its input ends. */
const worker = (port) => `
  import { jobQueue, topicBridge, wsMessageTransport } from "@millrace/messaging";
  const q = jobQueue("emails", async (signal, n) => {
    console.log(n);
    await new Promise((resolve) => setTimeout(resolve, 2));
    return 2 * n;
  }, { concurrency: 16 });
  const transport = wsMessageTransport({ url: "ws://127.0.0.1:${port}", token: "secret", backoff: () => 10 });
  const bridge = topicBridge(transport, { "emails:jobs": { topic: q.inner.topic } });
  process.stdin.on("end", () => q.close().then(() => bridge.destroy())).resume();`;

const ascending = (lines) => lines.map(Number).sort((a, b) => a - b);

async function startOwner() {
  const program = startProgram(owner());
  await expect.poll(() => program.lines.length).toBeGreaterThan(0);
  return { ...program, port: Number(program.lines[0]) };
}

async function expectEachCompletedOnce({ lines, exited }) {
  expect(await exited).toBe(0);
  const completions = lines.filter((line) => line.startsWith("completed")).sort();
  expect(completions).toEqual(
    range(JOBS)
      .map((n) => `completed ${n} ${2 * n}`)
      .sort(),
  );
  expect(JSON.parse(lines.at(-1))).toMatchObject({ completed: JOBS, failed: 0, waiting: 0 });
}

describe("one owner and two remote workers", { timeout: 180_000 }, () => {
  it("run each of 10,000 jobs once, and exit when they are done", async () => {
    const boss = await startOwner();
    const workers = range(2).map(() => startProgram(worker(boss.port)));
    await expectEachCompletedOnce(boss);
    for (const { child } of workers) child.stdin.end();
    expect(await Promise.all(workers.map(({ exited }) => exited))).toEqual([0, 0]);
    expect(ascending(workers.flatMap(({ lines }) => lines))).toEqual(range(JOBS));
    for (const { lines } of workers) expect(lines.length).toBeGreaterThan(0);
  });

  it("lose none and complete none twice, while workers are killed and links cut", async () => {
    const boss = await startOwner();
    const proxy = closedAfterTest(await startProxy(boss.port));
    const workers = range(2).map(() => startProgram(worker(proxy.port)));
    for (const fault of range(20, 1)) {
      await expect.poll(() => boss.lines.length, { interval: 2 }).toBeGreaterThan(400 * fault);
      if (fault % 5 > 0) proxy.cut();
      else {
        workers.shift().child.kill("SIGKILL");
        workers.push(startProgram(worker(proxy.port)));
      }
    }
    await expectEachCompletedOnce(boss);
    expect(boss.lines).toContain("stalled");
  });
});

describe.each([
  ["SQLite", () => `(await import("@millrace/utils/sqlite")).sqliteAdapter(${json(sqliteFile())})`],
  [
    "PostgreSQL",
    () =>
      `(await import("@millrace/utils/postgres")).postgresAdapter(${json(inject("postgresUrl"))}, { schema: ${json(newSchema())} })`,
  ],
])("processes that share a topic on %s", (_, newAdapter) => {
  it("settle each message of two publishers once, though a consumer is killed", async () => {
    const open = `
      import { subscription, topic } from "@millrace/messaging";
      const persistence = ${newAdapter()};
      const events = topic("events", { persistence });`;
    const consumer = (name, handle) =>
      startProgram(`${open}
        const consumer = subscription(events, { name: "${name}", ackTimeout: 1000 });
        process.stdin.on("end", () => events.destroy()).resume();
        for await (const { seq, value } of consumer) { ${handle} }
        await events.destroy();
        await persistence.close();`);
    const settle = "if (await consumer.ack(seq)) console.log(value);";
    const publishers = [0, 250].map((from) =>
      startProgram(`${open}
        for (let i = 0; i < 250; i++) await events.publish(${from} + i);
        await persistence.close();`),
    );
    const victim = consumer("shared", "console.log(value); await new Promise(() => {});");
    await expect.poll(() => victim.lines.length).toBe(1);
    victim.child.kill("SIGKILL");
    const consumers = ["own", "shared", "shared"].map((name) => consumer(name, settle));
    const settled = () => consumers.flatMap(({ lines }) => lines).length;
    await expect.poll(settled).toBeGreaterThanOrEqual(1000);
    for (const { child } of consumers) child.stdin.end();
    const codes = await Promise.all([...publishers, ...consumers].map(({ exited }) => exited));
    const [own, first, second] = consumers.map(({ lines }) => lines);
    expect(codes).toEqual([0, 0, 0, 0, 0]);
    expect(ascending([...first, ...second])).toEqual(range(500));
    expect(own.map(Number).filter((n) => n < 250)).toEqual(range(250));
    expect(ascending(own)).toEqual(range(500));
  });
});

describe("the built package", () => {
  it("bridges as CommonJS, loads ws only to dial, and lets the process end", async () => {
    const { lines, exited } = startProgram(
      `const { subscribe } = require("@millrace/core");
      const { topic, topicBridge, wsMessageTransport } = require("@millrace/messaging");
      console.log(require.resolve("ws") in require.cache);
      require("@millrace/messaging/ws").wsMessageServer().then((server) => {
        const [a, b] = [topic("a"), topic("b")];
        const transport = wsMessageTransport({ url: "ws://127.0.0.1:" + server.port });
        const bridges = [topicBridge(server, { t: { topic: a } }), topicBridge(transport, { t: { topic: b } })];
        subscribe(b.latest, ({ value }) => {
          console.log(value);
          for (const bridge of bridges) bridge.destroy();
        });
        a.publish("hello");
      });`,
      "commonjs",
    );
    expect([await exited, lines]).toEqual([0, ["false", "hello"]]);
  });
});
