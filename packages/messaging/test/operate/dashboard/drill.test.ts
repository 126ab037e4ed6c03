import { hostname } from "node:os";
import { findChromium } from "@millrace/testing";
import { describe, expect, test } from "vitest";
import { button, texts, useChromium, visit } from "../../support/browser.js";
import { incident, mixedQueue, served } from "../../support/dashboards.js";
import { openQueue, range } from "../../support/queues.js";
import { sqlite } from "../../support/storages.js";

const link = (page, name) => page.getByRole("link", { name, exact: true });
const tile = (page, status) => page.locator(`.tile[data-status="${status}"]`);

async function search(page, text) {
  await page.getByRole("searchbox").fill(text);
  await page.keyboard.press("Enter");
}

async function confirm(page, question, verb) {
  await texts(page, "dialog h2").toEqual([question]);
  await button(page.locator("dialog"), verb).click();
  await page.locator("dialog").waitFor({ state: "detached", timeout: 120_000 });
}

describe.skipIf(!findChromium())("in Chromium", () => {
  useChromium();

  test("the drill, on 50,000 jobs of which 5,000 have failed", { timeout: 300_000 }, async () => {
    const options = { persistence: sqlite.create()() };
    const { queue, emails, delayed } = await incident(50_000, options);
    const page = await visit((await served({ queues: [queue, emails] })).url);

    // Which workers are alive.
    await texts(page, ".warning").toEqual(["No worker is alive for the jobs that wait in orders."]);
    await link(page.locator("main"), "emails").click();
    await texts(page, ".workers li").toEqual([expect.stringMatching(/pid \d+ .*0 of 7 busy/)]);
    await texts(page, ".warning").toEqual([]);
    await page.locator(".menu").getByRole("link", { name: "orders" }).click();
    await texts(page, ".warning").toEqual([expect.stringMatching(/44,999 waiting jobs will not/)]);
    await texts(page, ".tile small").toEqual([expect.stringMatching(/^oldest \d+ (s|min)$/)]);

    // One customer's failed job, and each of its attempts.
    await search(page, "cust-4321-X");
    await texts(page, ".footer").toEqual(["1 job found"]);
    await link(page, "#4321").click();
    await texts(page, ".timeline h3").toEqual(["Attempt 2", "Attempt 1"]);
    await texts(page, ".timeline .bad").toEqual(["Card declined by the bank", "Gateway timeout"]);
    await texts(page, ".logs span").toEqual(["Charging Cust-4321-x", "Charging Cust-4321-x"]);
    const worker = expect.stringContaining(`${hostname()}:${process.pid}`);
    await texts(page, ".timeline code").toEqual([worker, worker]);

    // Retry what a search found, then one message's failures, then all.
    await page.goBack();
    await search(page, "Cust-432");
    await texts(page, ".footer").toEqual(["11 jobs found"]);
    await button(page, "Retry all").click();
    await confirm(page, "Retry 11 failed jobs?", "Retry 11 jobs");
    await texts(page, ".empty").toEqual(["No job matches."]);
    await page.locator(".chip").click();
    await texts(page, ".failures strong").toEqual(["3,991", "998"]);
    await button(page, "Retry those that failed with: Card declined").click();
    await confirm(page, "Retry 998 failed jobs?", "Retry 998 jobs");
    await texts(page, ".failures a").toEqual(["Card declined by the bank"]);
    await button(page, "Retry all").click();
    await confirm(page, "Retry 3,991 failed jobs?", "Retry 3,991 jobs");
    expect(queue.counts()).toMatchObject({ waiting: 49_999, failed: 0 });

    // Empty the backlog, but for a job that comes after the question.
    await tile(page, "waiting").click();
    await page.getByRole("region", { name: "Waiting jobs" }).waitFor();
    await button(page, "Remove all").click();
    await texts(page, "dialog h2").toEqual(["Remove 49,999 waiting jobs?"]);
    const newcomer = queue.add({ customer: "New" });
    await confirm(page, "Remove 49,999 waiting jobs?", "Remove 49,999 jobs");
    await texts(page, "td .seq").toEqual([`#${newcomer}`]);

    // Run a delayed job now.
    const working = openQueue(() => "done", options, "orders");
    await tile(page, "scheduled").click();
    await button(page, `Run now: job ${delayed}`).click();
    expect(await working.result(delayed)).toBe("done");
  });

  test("a search pages on, widens to any status, and cancelling changes nothing", async () => {
    const queue = await mixedQueue();
    queue.addBatch(range(45).map((n) => `refused ${n}`));
    const page = await visit(`${(await served({ queues: [queue] })).url}#queue=jobs`);
    await page.locator("h1").waitFor();
    await page.keyboard.type("/REFUSED\n");
    await texts(page, "td .seq").toEqual(["#3"]);
    queue.update(2, { data: "refused too" });
    await page.keyboard.press("Enter");
    await texts(page, "td .seq").toEqual(["#2", "#3"]);
    await link(page, "Any status").click();
    await texts(page, "td .seq").toHaveLength(20);
    await texts(page, "main header button").toEqual(["Resume"]);
    for (const rows of [40, 47]) {
      await button(page, "Find more").click();
      await texts(page, "td .seq").toHaveLength(rows);
    }
    await tile(page, "waiting").click();
    await button(page, "Remove all").click();
    await texts(page, "dialog h2").toEqual(["Remove 45 waiting jobs?"]);
    await page.keyboard.press("Enter");
    await texts(page, "dialog").toEqual([]);
    expect(queue.counts().waiting).toBe(46);
  });

  test("the search box is filled as it is drawn, and a late answer leaves what is typed", async () => {
    const { url } = await served({ queues: [await mixedQueue()] });
    const page = await visit(`${url}#queue=jobs&search=bounced`);
    const box = page.getByRole("searchbox");
    await link(page, "#2").click();
    await texts(page, "h1").toEqual(["Job 2"]);
    const firstText = page.evaluate(() => {
      history.back();
      return new Promise((resolve) => {
        const look = () => {
          const input = document.querySelector("input");
          if (input) resolve(input.value);
        };
        new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
      });
    });
    expect(await firstText).toBe("bounced");

    const held = [];
    await page.route(/api\/screen.*search=refused/, (request) => held.push(request), { times: 1 });
    await search(page, "refused");
    await expect.poll(() => held).toHaveLength(1);
    await box.fill("half typed");
    await held[0].continue();
    await texts(page, "td .seq").toEqual(["#3"]);
    expect(await box.inputValue()).toBe("half typed");
    await page.goBack();
    await expect.poll(() => box.inputValue()).toBe("bounced");
    await page.locator(".chip").click();
    await expect.poll(() => box.inputValue()).toBe("");
  });

  test("a failed job's data is edited and retried, and bad JSON loses nothing", async () => {
    const queue = await mixedQueue();
    queue.update(2, { data: { fails: "bounced", at: new Date(5), total: 10n } });
    const page = await visit(`${(await served({ queues: [queue] })).url}#queue=jobs&job=2`);
    await button(page, "Edit data").click();
    const field = page.getByLabel("Data, as JSON");
    const json = await field.inputValue();
    await field.fill('{\n  "to": ada }');
    await button(page, "Save").click();
    await texts(page, "dialog .alarm").toEqual([expect.stringMatching(/line 2, column 9/)]);
    expect(await field.inputValue()).toBe('{\n  "to": ada }');

    const to = "é".repeat(5000);
    await field.fill(json.replace('"fails": "bounced"', `"to": "${to}"`));
    await button(page, "Save").click();
    await texts(page, ".title h1 + .badge").toEqual(["waiting"]);
    expect(queue.getJob(2).data).toEqual({ to, at: new Date(5), total: 10n });
  });

  test("limits are set, shown and lifted", async () => {
    const queue = await mixedQueue();
    const page = await visit(`${(await served({ queues: [queue] })).url}#queue=jobs`);
    const set = async (fields) => {
      await button(page, "Limits").click();
      for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(text);
      await button(page, "Save").click();
      await texts(page, "dialog").toEqual([]);
    };
    await set({ "Jobs at a time": "4", "Jobs per window": "100", "Window, seconds": "60" });
    await texts(page, ".limits li").toEqual(["Limit: 4 at a time, 100 per 1 min"]);
    await set({ Group: "acme", "Jobs at a time": "1" });
    await texts(page, ".limits li").toContain("Group acme: 1 at a time");
    await set({ "Jobs at a time": "" });
    expect(queue.limits()).toEqual({
      rateLimit: { max: 100, windowMs: 60_000 },
      groups: { acme: { concurrency: 1 } },
    });
  });

  test("searches, ids, log lines and failure groups stay text", async () => {
    const markup = '<img src="x" id="injected">&amp;%_\\';
    const processor = (_signal, _data, _progress, job) => {
      job.log(markup);
      throw new Error(markup);
    };
    const queue = openQueue(processor, { retry: { maxRetries: 0 } });
    queue.add(1, { id: markup });
    await queue.idle();
    const page = await visit(`${(await served({ queues: [queue] })).url}#queue=jobs`);
    const expectText = async (selector) => {
      await texts(page, selector).toContain(markup);
      expect(await page.locator("#injected").count()).toBe(0);
    };
    await expectText(".failures a");
    await search(page, markup);
    await expectText(".chip code");
    await expectText(".tag");
    await button(page, "Remove all").click();
    await expectText(".condition code");
    await page.keyboard.press("Escape");
    await link(page, "#1").click();
    await expectText(".logs span");
  });
});
