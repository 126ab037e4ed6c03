import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import express from "express";
import fastify from "fastify";
import { describe, expect, onTestFinished, test } from "vitest";
import { dashboard } from "../../../src/operate/dashboard/index.js";
import { clientOf, mixedQueue } from "../../support/dashboards.js";

async function listen(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const hello = (_request, response) => response.end("the application");
const withParsers = () => express().use(express.json(), express.urlencoded());
const basePath = "/admin/jobs";
const DATA_TYPE = "application/vnd.millrace.data";

const hosts = [
  {
    name: "node:http",
    basePath,
    mount: (handler) => listen((req, res) => handler(req, res, () => hello(req, res))),
  },
  {
    name: "Express, at a path",
    mount: (handler) => listen(withParsers().use(basePath, handler).use(hello)),
  },
  {
    name: "Express, at a path that basePath repeats",
    basePath,
    mount: (handler) => listen(withParsers().use(basePath, handler).use(hello)),
  },
  {
    name: "Express, at a path that basePath goes on from",
    basePath: "/jobs/",
    mount: (handler) => listen(withParsers().use("/admin", handler).use(hello)),
  },
  {
    name: "Fastify",
    basePath,
    mount(handler) {
      const app = fastify({ forceCloseConnections: true });
      app.addContentTypeParser(DATA_TYPE, (_request, _body, done) => done(null));
      for (const path of [basePath, `${basePath}/*`]) {
        app.all(path, (request, reply) => handler(request.raw, reply.hijack().raw));
      }
      app.get("/*", async () => "the application");
      onTestFinished(() => app.close());
      return app.listen({ port: 0, host: "127.0.0.1" });
    },
  },
];

describe.each(hosts)("in $name", (host) => {
  test("serves its page, metrics, changes and events, and leaves other paths alone", async () => {
    const queue = await mixedQueue();
    const handler = dashboard({ queues: [queue], basePath: host.basePath });
    onTestFinished(handler.close);
    const origin = await host.mount(handler);
    const client = clientOf(`${origin}${basePath}/`);
    const text = async (path) => (await fetch(origin + path)).text();

    for (const path of [basePath, `${basePath}/`, `${basePath}?from=menu`]) {
      expect(await text(path)).toContain("<title>Millrace</title>");
    }
    for (const path of ["/", "/metrics", `${basePath}-old`]) {
      expect(await text(path)).toBe("the application");
    }
    expect(await text(`${basePath}/metrics`)).toContain('{queue="jobs",status="failed"} 2');

    const feed = await client.follow();
    expect((await client.post("api/retry?queue=jobs&job=2")).status).toBe(200);
    await expect.poll(() => feed.screen.summary?.queues[0].counts.waiting).toBe(2);
    const data = { origin, "Millrace-Data": `${new URLSearchParams({ data: '"é"' })}` };
    await client.post("api/update?queue=jobs&job=3", data);
    expect(queue.getJob(3).data).toBe("é");
    await client.post("api/update?queue=jobs&job=3", { origin, "Content-Type": DATA_TYPE }, "[1]");
    expect(queue.getJob(3).data).toEqual([1]);
    handler.close();
    expect(await feed.ended).toBe("ended");
    expect((await client.get("metrics")).status).toBe(503);
  });
});

test("with nothing after it, another path gets a 404", async () => {
  const handler = dashboard({ basePath: "/tâches en cours" });
  onTestFinished(handler.close);
  const origin = await listen(handler);
  expect((await fetch(`${origin}/tâches en cours/`)).status).toBe(200);
  expect((await fetch(`${origin}/metrics`)).status).toBe(404);
});

test.each([
  ["module", (name) => `await import("${name}")`],
  ["commonjs", (name) => `require("${name}")`],
])("the built %s has the page inside, and keeps no process alive", async (type, load) => {
  const program = `(async () => {
    const { jobQueue } = ${load("@millrace/messaging")};
    const { dashboard, serveDashboard } = ${load("@millrace/messaging/dashboard")};
    const { instrument } = ${load("@millrace/messaging/telemetry")};
    const queues = [jobQueue("jobs")];
    dashboard({ queues });
    instrument({ queues });
    const server = await serveDashboard({ queues });
    await fetch(server.url + "api/events");
    console.log(await (await fetch(server.url)).text());
    await server.close();
  })()`;
  const run = promisify(execFile)(process.execPath, [`--input-type=${type}`, "-e", program]);
  expect((await run).stdout).toMatch(/<style>.*\.tile.*<script.*EventSource/s);
});
