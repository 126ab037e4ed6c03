// Messaging does not depend on orchestrate, so the dashboard meets real pipelines here.
import { map, pipe } from "@millrace/core";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { forEach, fromTrigger, pipeline, step, subPipeline, task } from "@millrace/orchestrate";
import { findChromium, launchChromium, tempFolder } from "@millrace/testing";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expect, onTestFinished, test, vi } from "vitest";

vi.setConfig({ testTimeout: 120_000 });

const MARKUP = "<b id=injected>";

function shipping(persistence = undefined) {
  const held = [];
  const charge = (_signal, [order]) => {
    if (order === "declined") throw new Error(`${MARKUP} declined`);
  };
  const pack = (_signal, item) => item === "slow" && new Promise((resolve) => held.push(resolve));
  const steps = {
    order: step(fromTrigger()),
    items: step(["order"], (order) =>
      pipe(
        order,
        map((kind) => [kind, "box"]),
      ),
    ),
    charge: task(["order"], charge, { name: MARKUP }),
    pack: forEach("items", pack, { concurrency: 2 }),
    ship: subPipeline(["charge", "pack"], () => ({ steps: { label: task([], () => "sent") } })),
  };
  const flow = pipeline(steps, { name: "shipping", persistence });
  onTestFinished(() => flow.destroy());
  return { flow, held };
}

async function serve(flow) {
  const { url, close } = await serveDashboard({ pipelines: [flow] });
  onTestFinished(close);
  const view = async (query) =>
    (await (await fetch(`${url}api/screen?pipeline=shipping&${new URLSearchParams(query)}`)).json())
      .view;
  return { url, view };
}

const statusesOf = ({ steps }) => steps.map(({ name, status }) => `${name} ${status}`).sort();

test("another process's stored runs are paged, filtered and shown step by step", async () => {
  const file = tempFolder(onTestFinished).file("runs.db");
  const [theirs, ours] = [sqliteAdapter(file), sqliteAdapter(file)];
  onTestFinished(() => [theirs.close(), ours.close()]);
  const { flow } = shipping(theirs);
  for (let n = 0; n < 25; n++) await flow.run("plain", { id: `run ${n}` });
  await expect(flow.run("declined", { id: "bad" })).rejects.toThrow();
  const { view } = await serve(shipping(ours).flow);

  const first = (await view({})).runs;
  const second = (await view({ after: first.after })).runs;
  expect([first.rows.length, second.rows.length, second.after]).toEqual([20, 6, undefined]);
  expect(new Set([...first.rows, ...second.rows].map(({ id }) => id)).size).toBe(26);
  expect((await view({ status: "failed" })).runs.rows).toMatchObject([{ id: "bad" }]);
  expect(statusesOf(await view({ run: "run 3" }))).toContain("ship/label success");
  expect(statusesOf(await view({ run: "bad" }))).toEqual(
    expect.arrayContaining(["order success", "charge error", "ship skipped"]),
  );
  expect(await view({ run: "unheard of" })).toBeUndefined();
});

test("steps are timed for Prometheus", async () => {
  const { flow } = shipping();
  const { url } = await serve(flow);
  await Promise.allSettled([flow.run("plain"), flow.run("plain"), flow.run("declined")]);
  const metrics = await (await fetch(`${url}metrics`)).text();
  const count = 'millrace_step_duration_seconds_count{pipeline="shipping",step="charge",outcome=';
  expect(metrics).toContain(`${count}"completed"} 2\n`);
  expect(metrics).toContain(`${count}"failed"} 1\n`);
  expect(metrics).toContain('millrace_pipeline_active_runs{pipeline="shipping"} 0\n');
});

test.skipIf(!findChromium())("in Chromium, the graph is coloured as a run goes on", async () => {
  const { flow, held } = shipping();
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${(await serve(flow)).url}#pipeline=shipping`);
  const node = (name, status) => page.locator(`.node[data-key="${name}"][data-status="${status}"]`);
  const colourOf = (name, status) =>
    node(name, status)
      .locator(".box")
      .evaluate((box) => getComputedStyle(box).stroke);

  const colours = [await colourOf("pack", "idle")];
  expect([await page.locator(".node").count(), await page.locator(".edge").count()]).toEqual([
    5, 5,
  ]);
  const run = flow.run("slow", { id: "first" });
  await node("pack", "running").getByText("running · 50%").waitFor();
  colours.push(await colourOf("pack", "running"), await colourOf("items", "success"));
  held[0]();
  await run;
  await node("ship", "success").waitFor();

  await expect(flow.run("declined", { id: MARKUP })).rejects.toThrow();
  colours.push(await colourOf("charge", "error"));
  expect(new Set(colours).size).toBe(4);
  await page.getByRole("link", { name: "first" }).click();
  await node("charge", "success").waitFor();
  await page.getByRole("link", { name: MARKUP }).click();
  await page.getByRole("heading", { name: `Run ${MARKUP}` }).waitFor();
  expect(await page.locator("#injected").count()).toBe(0);
});
