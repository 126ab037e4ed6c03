// Messaging does not depend on orchestrate, so its dashboard and command meet real workflows here.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { jobQueue } from "@millrace/messaging";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { workflow } from "@millrace/orchestrate/workflow";
import { findChromium, launchChromium, startPostgres, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { describe, expect, onTestFinished, test, vi } from "vitest";

vi.setConfig({ testTimeout: 240_000, hookTimeout: 60_000 });

const MARKUP = "<b id=injected>";
const HOSTILE = `${MARKUP}\u001b[2J&#%`;
const DAY = 86_400_000;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

function onSqlite() {
  const address = tempFolder(onTestFinished).file("app.db");
  const persistence = sqliteAdapter(address);
  onTestFinished(() => persistence.close());
  return { address, persistence };
}

async function onPostgres() {
  const server = await startPostgres();
  onTestFinished(() => server.close());
  const persistence = postgresAdapter(server.url);
  onTestFinished(() => persistence.close());
  return { address: server.url, persistence };
}

function start(args, cwd = here("..")) {
  const bin = here("../node_modules/@millrace/messaging/bin/millrace.js");
  // pnpm's NODE_PATH would make every package of the workspace look installed.
  const env = { ...process.env, NODE_PATH: undefined, MILLRACE_TOKEN: undefined };
  const child = spawn(process.execPath, ["--no-warnings", bin, ...args], { cwd, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

async function millrace(args, cwd = undefined) {
  const child = start(args, cwd);
  const ends = [text(child.stdout), text(child.stderr), once(child, "exit")];
  const [out, err, [code]] = await Promise.all(ends);
  return { code, out, err };
}

async function dashboardOf(address, cwd = undefined) {
  const child = start(["dashboard", address, "--port=0", "--json"], cwd);
  return { child, url: JSON.parse(await once(child.stdout, "data")).url };
}

function working(flow) {
  const worker = flow.work();
  onTestFinished(() => worker.close());
  return flow;
}

/** Two claims wait for a decision, one has failed, and one is of a version that has no worker. */
async function expenses(persistence = undefined) {
  let isBankDown = true;
  const pay = (_signal, amount, run) => run.step("transfer", () => ({ paid: amount }));
  const payment = working(workflow("payment", pay, { persistence }));
  const approve = async (_signal, claim, run) => {
    await run.step("hold", () => ({ held: claim.by }));
    await run.sleep("settle", 1);
    await run.step("check", () => {
      if (claim.by === "Alan" && isBankDown) throw new Error(`${HOSTILE} bank is down`);
    });
    const decision = await run.waitFor("decision", { timeout: 7 * DAY });
    return { ...decision.value, lines: await run.all("pay", payment, claim.lines) };
  };
  const expense = working(workflow("expense", approve, { persistence }));
  const claims = { "claim-1": "Ada", [HOSTILE]: HOSTILE, "claim-3": "Alan" };
  for (const [id, by] of Object.entries(claims)) {
    await expense.start({ by, lines: [12, 30] }, { id });
  }
  await eventually(async () =>
    (await expense.listRuns()).map(({ status, waitingFor }) => waitingFor[0] ?? status).sort(),
  ).toEqual(["decision", "decision", "failed"]);
  isBankDown = false;
  await workflow("expense", approve, { persistence, version: 2 }).start({}, { id: "stranded" });
  return { expense, payment };
}

async function served(options) {
  const { url, close } = await serveDashboard(options);
  onTestFinished(close);
  const at = (path, query) => `${url}api/${path}?${new URLSearchParams(query)}`;
  const get = async (path, query) => (await fetch(at(path, query))).json();
  const headers = { origin: new URL(url).origin };
  const post = async (path, query, body = undefined) =>
    (await fetch(at(path, query), { method: "POST", headers, body })).status;
  return { url, get, post, view: async (query) => (await get("screen", query)).view };
}

describe.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
])("from %s alone", (_name, open) => {
  test("the command lists, shows, sends, cancels and retries", async () => {
    const { address, persistence } = await open();
    const { expense } = await expenses(persistence);
    const run = (command, ...args) => millrace([command, address, ...args]);
    const json = async (...args) => JSON.parse((await run(...args, "--json")).out);

    const [names, list, found, shown, removal] = await Promise.all([
      json("workflows"),
      run("runs", "expense"),
      json("runs", "expense", "--search=ADA", "--status=waiting"),
      run("show-run", "expense", HOSTILE, "--steps=3"),
      run("remove", "workflow:expense", "--status=scheduled", "--yes"),
    ]);
    expect(names).toMatchObject([{ workflow: "expense", latest: { id: "stranded" } }]);
    expect(list.out).toMatch(/^stranded +queued .* no live worker can take it/m);
    expect(found).toMatchObject([{ id: "claim-1", waitingFor: ["decision"] }]);
    expect(shown.out).toMatch(/steps 1 to 1 are left out.*^4\. wait "decision": waiting/ms);
    expect(shown.out).toContain(`${MARKUP}\\u001b[2J`);
    expect(list.out + shown.out).not.toContain("\u001b");
    expect(removal).toMatchObject({ code: 1, err: expect.stringContaining("millrace cancel") });

    expect(
      await Promise.all([
        json("send", "expense", "claim-1", "decision", '{"approved":true}'),
        json("cancel", "expense", HOSTILE, "--reason=sent twice"),
        json("retry-run", "expense", "claim-3"),
      ]),
    ).toMatchObject([{ sent: true }, { cancelled: true }, { retried: true }]);
    const output = { approved: true, lines: [{ paid: 12 }, { paid: 30 }] };
    expect(await expense.result("claim-1")).toEqual(output);
    await expect(expense.result(HOSTILE)).rejects.toThrow("sent twice");
    await eventually(() => expense.getRun("claim-3")).toMatchObject({ waitingFor: ["decision"] });
    expect(await json("show-run", "expense", "claim-1")).toMatchObject({ output });
  });

  test.skipIf(!findChromium())("in Chromium, runs are found, followed and changed", async () => {
    const { address, persistence } = await open();
    await expenses(persistence);
    const [browser, { url }] = await Promise.all([launchChromium(), dashboardOf(address)]);
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    const click = (role, name) => page.getByRole(role, { name, exact: true }).first().click();
    const texts = (selector) => eventually(() => page.locator(selector).allTextContents());
    const openRun = async (id) => {
      await click("link", "expense");
      await page.locator("td a", { hasText: id }).click();
    };

    await page.goto(url);
    await openRun("stranded");
    await texts(".warning").toEqual([expect.stringMatching(/No live worker.*of version 2/)]);
    await click("link", "expense");
    await page.getByLabel("Search runs").fill("ada");
    await page.keyboard.press("Enter");
    await texts("td a").toEqual(["claim-1"]);
    await click("link", "claim-1");
    await texts(".steps h3").toEqual(["hold", "settle", "check", "decision"]);
    await click("button", "Send a message");
    await page.getByLabel("Value, as JSON").fill("{approved");
    await click("button", "Send");
    await texts("dialog .alarm").toEqual([expect.stringContaining("line 1, column 2")]);
    await page.getByLabel("Value, as JSON").fill('{"approved":true}');
    await click("button", "Send");
    await texts(".heading .badge").toEqual(["completed"]);
    await texts('[aria-label="Output"] pre').toEqual([expect.stringContaining('"paid": 30')]);
    await page.locator(".children a").first().click();
    await texts(".steps h3").toEqual(["transfer"]);
    await click("link", "expense / claim-1");
    await texts("h1").toEqual(["Run claim-1"]);

    await openRun("claim-3");
    await texts(".steps .bad").toEqual([expect.stringContaining(HOSTILE)]);
    await click("button", "Retry");
    await page.getByLabel("Go on from").selectOption("0");
    await click("button", "Retry it");
    await texts(".steps h3").toContain("decision");

    await openRun(MARKUP);
    await click("button", "Cancel run");
    await click("button", "Cancel it");
    await texts(".heading .badge").toEqual(["cancelled"]);
    expect(await page.locator("#injected").count()).toBe(0);

    await page.goto(`${url}#queue=workflow:expense&status=scheduled`);
    await page.getByText("These jobs are the runs of the workflow").waitFor();
    await page.locator("td .seq").first().waitFor();
    expect(await page.getByRole("button", { name: /Remove/ }).count()).toBe(0);
    expect(faults).toEqual([]);
  });
});

test("the command names what is wrong, and changes nothing", async () => {
  const { address, persistence } = onSqlite();
  await expenses(persistence);
  const cases = [
    [1, 'no workflow "expens"', "runs", "expens"],
    [1, 'no run "nobody"', "show-run", "expense", "nobody"],
    [1, "has finished", "send", "expense", "claim-3", "decision"],
    [2, "line 1, column 2", "send", "expense", "claim-1", "decision", "{yes"],
    [1, "does not exist", "cancel", "expense", "nobody"],
  ];
  for (const [code, message, command, ...args] of cases) {
    const err = expect.stringContaining(message);
    expect(await millrace([command, address, ...args])).toEqual({ code, out: "", err });
  }
});

test("where orchestrate is not installed, the command says so and serves the queues", async () => {
  const { address, persistence } = onSqlite();
  await expenses(persistence);
  const elsewhere = tempFolder(onTestFinished).path;
  const err = expect.stringContaining("workflows need @millrace/orchestrate");
  expect(await millrace(["runs", address, "expense"], elsewhere)).toEqual({
    code: 1,
    out: "",
    err,
  });
  const { child, url } = await dashboardOf(address, elsewhere);
  expect(`${await once(child.stderr, "data")}`).toEqual(err);
  const { summary } = await (await fetch(`${url}api/screen`)).json();
  expect(summary.workflows).toEqual([]);
  expect(summary.queues.map((queue) => queue.workflow)).toContain("expense");
});

test("a change is refused under readOnly, and where the run does not allow it", async () => {
  const { expense } = await expenses();
  const locked = await served({ workflows: [expense], readOnly: true });
  const { post } = await served({ workflows: [expense] });
  const to = (run) => ({ workflow: "expense", run, name: "decision" });
  for (const [change, unfit] of [
    ["send", "claim-3"],
    ["cancel", "claim-3"],
    ["retry-run", "claim-1"],
  ]) {
    expect(await locked.post(change, to(unfit === "claim-1" ? "claim-3" : "claim-1"))).toBe(403);
    expect([await post(change, to(unfit)), await post(change, to("nobody"))]).toEqual([409, 404]);
  }
  expect(await expense.getRun("claim-1")).toMatchObject({ status: "waiting" });
  expect(await expense.getRun("claim-3")).toMatchObject({ status: "failed" });
  await expect(serveDashboard({ workflows: [{ name: "expense" }] })).rejects.toThrow(
    "workflows[0]",
  );
});

test("a workflow's jobs cannot be removed or edited, but those of a queue named like one can", async () => {
  const { persistence } = onSqlite();
  await expenses(persistence);
  const names = ["workflow:expense", "workflow@2:expense", "workflow:mine"];
  const queues = names.map((name) => jobQueue(name, undefined, { persistence }));
  onTestFinished(() => Promise.all(queues.map((queue) => queue.close())));
  queues[2].add("mine", { dedupeKey: "key" });
  const { post } = await served({ queues });
  const each = (...args) =>
    Promise.all(names.map((queue) => post(args[0], { queue, job: 1, status: "waiting" }, args[1])));
  expect(await each("update", '"other"')).toEqual([409, 409, 200]);
  expect(await each("remove")).toEqual([409, 409, 200]);
  expect(await each("remove-all")).toEqual([409, 409, 200]);
});

test("long runs, large values and many children are cut, and lists are paged", async () => {
  const item = working(workflow("item", (_signal, n) => n));
  const items = Array.from({ length: 60 }, (_, n) => n);
  const loop = async (_signal, input, run) => {
    for (let n = 0; n < 248; n++) await run.step("turn", () => n);
    await run.all("items", item, items);
    return run.step("echo", () => input);
  };
  const long = working(workflow("long", loop));
  await long.result(await long.start("x".repeat(1_000_000), { id: "one" }));
  const { view, get } = await served({ workflows: [long, item] });

  const { input, output, steps } = await view({ workflow: "long", run: "one" });
  const [all, echo] = steps.rows.slice(-2);
  expect([input.length, output.length, echo.result.length]).toEqual([100_000, 100_000, 2000]);
  expect([steps.total, steps.rows.length, steps.rows[0].index]).toEqual([250, 100, 150]);
  expect([all.children.total, all.children.rows.length]).toEqual([60, 50]);
  const early = await view({ workflow: "long", run: "one", from: 7 });
  expect(early.steps.rows[0]).toMatchObject({ index: 7, result: "7" });

  const ids = new Set();
  for (let after = ""; after !== undefined; ) {
    const page = await get("runs", { workflow: "item", after });
    for (const { id } of page.rows) ids.add(id);
    after = page.after;
  }
  expect(ids.size).toBe(60);
});

test("Prometheus gets runs' ends, steps' times under a bounded set of names, and a lack of workers", async () => {
  const fn = async (_signal, steps, run) => {
    for (let n = 0; n < steps; n++) await run.step(`turn ${n}`, () => n);
    if (steps === 1) await run.step("turn 1", () => Promise.reject(new Error("no")));
  };
  const [counted, unworked] = [working(workflow("counted", fn)), workflow("unworked", fn)];
  const { url } = await served({ workflows: [counted, unworked] });
  for (const steps of [1, 2, 105]) await counted.result(await counted.start(steps)).catch(() => {});
  await unworked.cancel(await unworked.start(0));
  await unworked.start(0);
  const timed = 'millrace_workflow_step_duration_seconds_count{workflow="counted"';
  expect((await (await fetch(`${url}metrics`)).text()).split("\n")).toEqual(
    expect.arrayContaining([
      'millrace_workflow_up{workflow="counted"} 1',
      'millrace_workflow_lacks_worker{workflow="counted"} 0',
      'millrace_workflow_lacks_worker{workflow="unworked"} 1',
      'millrace_workflow_runs_total{workflow="counted",status="completed"} 2',
      'millrace_workflow_runs_total{workflow="counted",status="failed"} 1',
      'millrace_workflow_runs_total{workflow="unworked",status="cancelled"} 1',
      `${timed},step="turn 0",outcome="completed"} 3`,
      `${timed},step="turn 1",outcome="failed"} 1`,
      `${timed},step="(other)",outcome="completed"} 5`,
    ]),
  );
});
