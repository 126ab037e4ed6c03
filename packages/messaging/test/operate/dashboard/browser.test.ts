import { once } from "node:events";
import { createServer } from "node:http";
import { findChromium, startProxy } from "@millrace/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { button, texts, useChromium, visit } from "../../support/browser.js";
import { mixedQueue, served } from "../../support/dashboards.js";
import { manual, openQueue, range } from "../../support/queues.js";

const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

async function tabTo(page, name) {
  const matches = (text) => (typeof name === "string" ? text === name : name.test(text));
  for (let presses = 0; !matches(await focused(page)); presses++) {
    expect(presses).toBeLessThan(60);
    await page.keyboard.press("Tab");
  }
}

describe.skipIf(!findChromium())("in Chromium", () => {
  useChromium();

  test("counts, progress bars and the chart follow the queue", async () => {
    const { processor, call } = manual();
    const queue = openQueue(processor);
    queue.schedule("digest", { every: 3_600_000 }, "all");
    const page = await visit((await served({ queues: [queue], basePath: "/admin" })).url);
    await page.locator(".menu").getByRole("link", { name: "jobs" }).click();
    await texts(page, '[aria-label="Schedules"] td').toContain("Every 1 h");

    await page.getByRole("link", { name: "Minute" }).click();

    queue.addBatch(range(1200));
    (await call(0)).progress(0.42);
    await texts(page, ".tile strong").toEqual(["1", "1,199", "0", "0", "0"]);
    const bar = page.getByRole("progressbar", { name: "Progress of job 1" });
    await expect.poll(() => bar.evaluate(({ value }) => value)).toBe(0.42);
    (await call(0)).resolve("done");
    await page.getByRole("img", { name: "1 completed and 0 failed in the last minute" }).waitFor();

    // Job 2 leaves the list only when it starts, which can be an update after job 1 completes.
    await texts(page, "td .seq").toEqual(range(20, 3).map((seq) => `#${seq}`));
    await page.getByRole("link", { name: "Next" }).click();
    await texts(page, "td .seq").toEqual(range(20, 23).map((seq) => `#${seq}`));
    await page.goBack();
    await texts(page, "td .seq").toEqual(range(20, 3).map((seq) => `#${seq}`));
    await page.getByRole("link", { name: "Completed" }).click();
    await page.getByRole("link", { name: "#1", exact: true }).click();
    await texts(page, "pre").toEqual(["0", '"done"']);
    expect(await page.title()).toBe("Job 1 · Millrace");
  });

  test("every change can be made by keyboard, and updates leave the focus alone", async () => {
    const queue = await mixedQueue();
    const page = await visit(`${(await served({ queues: [queue] })).url}#queue=jobs`);
    const press = async (name) => {
      await tabTo(page, name);
      await page.keyboard.press("Enter");
    };
    await texts(page, "td .seq").toEqual(["#3", "#2"]);
    await press("Skip to content");
    await tabTo(page, "Retry job 2");
    queue.remove(3);
    await texts(page, "td .seq").toEqual(["#2"]);
    expect(await focused(page)).toBe("Retry job 2");
    await page.keyboard.press("Enter");
    await texts(page, ".toast").toEqual(["Job 2 will run again."]);
    await texts(page, ".empty").toContain("No failed jobs.");

    await press(/^Waiting2/);
    await texts(page, "td .seq").toEqual(["#2", "#4"]);
    await press("Remove job 4");
    await page.keyboard.press("Escape");
    await texts(page, "dialog").toEqual([]);
    expect([await focused(page), queue.getJob(4).status]).toEqual(["Remove job 4", "waiting"]);
    await page.keyboard.press("Enter");
    await press("Remove");
    await texts(page, "dialog").toEqual([]);
    await texts(page, "td .seq").toEqual(["#2"]);

    await press("Resume");
    await expect.poll(() => focused(page)).toBe("Pause");
    await page.keyboard.press("Enter");
    await texts(page, ".title .badge").toEqual(["paused"]);
    expect(queue.counts()).toMatchObject({ waiting: 0, failed: 1 });
  });

  test("names, data and errors stay text", async () => {
    const markup = '<img src="x" id="injected"></script>&amp;';
    const names = [markup, "..", "a/b?c#d%e+f&g=h", "__proto__", "nul\0 half\ud800"];
    const queues = await Promise.all(names.map((name) => mixedQueue({}, name)));
    queues[0].resume();
    queues[0].add({ fails: markup }, { group: markup, dedupeKey: markup });
    queues[0].schedule(markup, { every: 1e7 }, markup);
    await queues[0].idle();
    const page = await visit((await served({ queues })).url);

    for (const [index, name] of [...names.entries()].reverse()) {
      await page
        .locator(".menu a")
        .nth(index + 1)
        .click();
      const heading = () =>
        page.evaluate(() => JSON.stringify(document.querySelector("h1").textContent));
      await expect.poll(heading).toBe(JSON.stringify(name));
    }
    await texts(page, "td .bad").toContain(markup);
    expect(await page.locator("#injected").count()).toBe(0);
    await page.getByRole("link", { name: "#6" }).click();
    await texts(page, "dd").toContain(markup);
    await texts(page, "pre").toContain(JSON.stringify({ fails: markup }, null, 2));
    expect(await page.locator("#injected").count()).toBe(0);
  });

  test("nothing is cut off or scrolls sideways at phone width", async () => {
    const long = "long".repeat(60);
    const queue = await mixedQueue({}, long);
    queue.schedule(
      long,
      { cron: "0 9 * * MON-FRI", timezone: "America/Argentina/Buenos_Aires" },
      long,
    );
    queue.add(long, { group: long, id: long });
    queue.setLimits({ concurrency: 1 }, { group: long });
    const { url } = await served({ queues: [queue] });
    for (const hash of [
      "",
      `queue=${long}`,
      `queue=${long}&status=scheduled`,
      `queue=${long}&search=${long}&scope=all`,
      `queue=${long}&job=2`,
      `queue=${long}&job=6`,
    ]) {
      const page = await visit(`${url}#${hash}`, { viewport: { width: 340, height: 700 } });
      await page.locator("h1").waitFor();
      const tooWide = await page.$$eval("html, .card, .tile", (boxes) =>
        boxes
          .filter((box) => box.scrollWidth > box.clientWidth)
          .map((box) => box.ariaLabel ?? box.tagName),
      );
      expect(tooWide).toEqual([]);
    }
  });

  test("the theme follows the system until it is chosen", async () => {
    const page = await visit((await served({})).url, { colorScheme: "dark" });
    const background = () =>
      page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
    expect(await background()).toBe("rgb(13, 17, 23)");
    await button(page, "Use the light theme").click();
    await page.reload();
    await button(page, "Use the dark theme").waitFor();
    expect(await background()).toBe("rgb(244, 246, 249)");
  });

  test("it asks for the token, keeps it out of the address, and hides changes if read-only", async () => {
    const token = "sésame ouvre-toi ✓";
    const { url } = await served({
      queues: [await mixedQueue()],
      token,
      readOnly: true,
      basePath: "/a",
    });
    const page = await visit(`${url}#queue=jobs`);
    await page.getByLabel("Token").fill("wrong");
    await page.keyboard.press("Enter");
    await texts(page, ".toast").toEqual(["The token is missing or wrong"]);
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
    await texts(page, "td .seq").toEqual(["#3", "#2"]);
    await page.reload();
    await texts(page, "td .seq").toEqual(["#3", "#2"]);
    await texts(page, "main button").toEqual([]);

    const linked = await visit(`${url.slice(0, -1)}?${new URLSearchParams({ token })}`);
    await texts(linked, "h1").toEqual(["Overview"]);
    expect(linked.url()).toBe(url.slice(0, -1));
  });

  test("it says when the server is away, comes back by itself, and can be frozen", async () => {
    const queue = openQueue(undefined);
    const { url, port, follow } = await served({ queues: [queue] });
    const proxy = await startProxy(port);
    onTestFinished(proxy.close);
    const page = await visit(proxy.reroute(url));
    await button(page, "Live").waitFor();
    proxy.refuse();
    await texts(page, ".alarm").toEqual([expect.stringMatching(/cannot be reached/)]);
    queue.add(1);
    proxy.restore();
    await texts(page, '.tile[data-status="waiting"] strong').toEqual(["1"]);

    await button(page, "Live").click();
    await button(page, "Frozen").waitFor();
    const feed = await follow();
    for (const waiting of [2, 3]) {
      queue.add(waiting);
      await expect.poll(() => feed.screen.summary?.queues[0].counts.waiting).toBe(waiting);
    }
    await texts(page, '.tile[data-status="waiting"] strong').toEqual(["1"]);
    await button(page, "Frozen").click();
    await texts(page, '.tile[data-status="waiting"] strong').toEqual(["3"]);
  });

  test("a form on a page of another origin changes nothing", async () => {
    const queue = await mixedQueue();
    const { url } = await served({ queues: [queue] });
    const form = `<form method="post" action="${url}api/resume?queue=jobs"><button>Go</button></form>`;
    const other = createServer((_, response) =>
      response.setHeader("Content-Type", "text/html").end(form),
    );
    await once(other.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void other.close().closeAllConnections());
    const page = await visit(`http://127.0.0.1:${other.address().port}/`);
    const [answer] = await Promise.all([
      page.waitForResponse(/resume/),
      button(page, "Go").click(),
    ]);
    expect([answer.status(), queue.isPaused]).toEqual([403, true]);
  });
});
