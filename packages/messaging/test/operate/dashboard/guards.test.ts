import { once } from "node:events";
import { get } from "node:http";
import { state } from "@millrace/core";
import { describe, expect, test } from "vitest";
import { dashboard, serveDashboard } from "../../../src/operate/dashboard/index.js";
import { mixedQueue, served } from "../../support/dashboards.js";

const CHANGES = [
  ...["resume", "pause", "limits", "retry", "promote", "update", "remove"],
  ...["retry-all", "promote-all", "remove-all"],
].map((name) => `api/${name}?queue=jobs&job=2&status=failed`);
const READS = ["screen", "events", "search", "count", "failures", "data"].map(
  (name) => `api/${name}?queue=payroll&job=2`,
);
const token = "correct horse é";
const bearer = { authorization: `Bearer ${encodeURIComponent(token)}` };

function expectUntouched(queue) {
  expect([queue.isPaused, queue.getJob(2).status]).toEqual([true, "failed"]);
}

async function statusWithHost(port, host) {
  const [response] = await once(get({ host: "127.0.0.1", port, headers: { host } }), "response");
  return response.resume().statusCode;
}

describe("a change", () => {
  test.each([
    ["no Origin", {}],
    ["another site's Origin", { origin: "http://elsewhere.example" }],
    ["another port's Origin", { origin: "http://127.0.0.1:1" }],
    ["an opaque Origin", { origin: "null" }],
    ["a browser's word that it is from a sibling site", { "sec-fetch-site": "same-site" }],
  ])("is refused with %s", async (_name, headers) => {
    const queue = await mixedQueue();
    const { post } = await served({ queues: [queue] });
    for (const path of CHANGES) expect((await post(path, headers)).status).toBe(403);
    expectUntouched(queue);
  });

  test("is refused by GET, and by a read-only dashboard", async () => {
    const queue = await mixedQueue();
    const open = await served({ queues: [queue] });
    const readOnly = await served({ queues: [queue], readOnly: true });
    for (const path of CHANGES) {
      expect((await open.get(path, { origin: new URL(open.url).origin })).status).toBe(405);
      expect(await (await readOnly.post(path)).json()).toEqual({
        error: "This dashboard is read-only",
      });
    }
    expectUntouched(queue);
  });

  test("is taken from the page behind a proxy, and from a program with the token", async () => {
    const queue = await mixedQueue();
    const { post } = await served({ queues: [queue], token });
    const proxied = { origin: "https://jobs.example", "sec-fetch-site": "same-origin" };
    await post("api/remove?queue=jobs&job=1", { ...bearer, origin: "http://elsewhere.example" });
    await post("api/remove?queue=jobs&job=2", { ...bearer, ...proxied });
    await post("api/remove?queue=jobs&job=3", bearer);
    expect(queue.list().map(({ seq }) => seq)).toEqual([1, 4, 5]);
  });
});

describe("with a token", () => {
  test("a request without it gets nothing", async () => {
    const queue = await mixedQueue({}, "payroll");
    const { get, post } = await served({ queues: [queue], token });
    for (const headers of [{}, { authorization: "Bearer correct%" }, { cookie: "millrace=1" }]) {
      const answers = await Promise.all([
        ...["", "?token=", "metrics", ...READS].map((path) => get(path, headers)),
        ...["session", ...CHANGES].map((path) => post(path, headers)),
      ]);
      for (const answer of answers) {
        expect([answer.status, answer.headers.get("set-cookie")]).toEqual([401, null]);
        expect(await answer.text()).not.toContain("payroll");
      }
    }
    expectUntouched(queue);
  });

  test("it is taken as a bearer, in the query, or as a cookie that does not hold it", async () => {
    const { get, post } = await served({ queues: [await mixedQueue()], token });
    const setCookie = (await post("session", bearer)).headers.get("set-cookie");
    const cookie = `theme=dark; ${setCookie.split(";")[0]}`;
    expect(setCookie).toMatch(/; HttpOnly; SameSite=Lax$/);
    expect(setCookie).not.toContain("horse");
    expect((await get("metrics", bearer)).status).toBe(200);
    expect((await get(`metrics?${new URLSearchParams({ token })}`)).status).toBe(200);
    expect((await get("metrics", { cookie })).status).toBe(200);
    expect((await post(CHANGES[0], { cookie })).status).toBe(403);
    const other = await served({ token: "another" });
    expect((await other.get("metrics", { cookie })).status).toBe(401);
  });
});

describe("the standalone server", () => {
  test("binds loopback, and answers only to loopback names and allowed ones", async () => {
    const { url, port } = await served({ allowedHosts: ["Jobs.example"] });
    expect(url).toBe(`http://127.0.0.1:${port}/`);
    for (const host of [`localhost:${port}`, "127.0.0.1", `[::1]:${port}`, "jobs.example:443"]) {
      expect(await statusWithHost(port, host)).toBe(200);
    }
    const plain = await served({});
    for (const host of ["jobs.example", "localhost.example", "a@localhost", "not a host"]) {
      expect(await statusWithHost(plain.port, host)).toBe(403);
    }
  });

  test("refuses another address without a token, and a port that is taken", async () => {
    await expect(serveDashboard({ host: "0.0.0.0" })).rejects.toThrow(/needs a token/);
    const { port } = await served({});
    await expect(serveDashboard({ port })).rejects.toMatchObject({ code: "EADDRINUSE" });
  });
});

test.each([
  [{ queues: {} }, "queues must be an array, or a store of one; got an object"],
  [
    { queues: ["emails"] },
    'queues[0] must be a queue made by jobQueue or batchQueue; got "emails"',
  ],
  [{ queues: state(3) }, "queues must be an array; got 3"],
  [{ pipelines: [null] }, "pipelines[0] must be a pipeline"],
  [{ token: "" }, "token must be a string that is not empty"],
  [{ basePath: "admin" }, 'basePath must be a path that starts with "/"'],
  [{ readonly: true }, "unknown option readonly"],
])("bad options are named: %j", (options, message) => {
  expect(() => dashboard(options)).toThrow(message);
});

test.each([
  ["queue=nope", 404, 'There is no queue "nope" here'],
  ["pipeline=__proto__", 404, 'There is no pipeline "__proto__" here'],
  ["queue=jobs&job=99", 404, "There is no job 99"],
  ["queue=jobs&job=1e3", 400, "job must be a job's number"],
  ["queue=jobs&status=constructor", 400, 'status must be one of "waiting"'],
  ["queue=jobs&after=x_1", 400, "after must be a place"],
  ["range=%", 400, "range must be one of"],
])("the bad query %s is explained", async (query, status, message) => {
  const response = await (await served({ queues: [await mixedQueue()] })).get(
    `api/screen?${query}`,
  );
  expect(response.status).toBe(status);
  expect((await response.json()).error).toContain(message);
});
