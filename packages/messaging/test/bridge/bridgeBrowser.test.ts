import { once } from "node:events";
import { createServer } from "node:http";
import { findChromium, launchChromium, startProxy } from "@millrace/testing";
import { build } from "esbuild";
import { describe, expect, it, onTestFinished } from "vitest";
import { serve } from "../support/bridges.js";
import { packageFolder } from "../support/programs.js";
import { openQueue } from "../support/queues.js";
import { closedAfterTest } from "../support/storages.js";
import { openTopic, until, values } from "../support/topics.js";

const script = `
  import { subscribe } from "@millrace/core";
  import { jobQueue, topic, topicBridge, wsMessageTransport } from "@millrace/messaging";

  const query = new URLSearchParams(location.search);
  const news = topic("news");
  const jobs = jobQueue("jobs", (signal, text) => text + " in " + typeof document);
  const transport = wsMessageTransport({ url: query.get("url"), token: query.get("token") });
  const bridge = topicBridge(transport, { news: { topic: news }, jobs: { topic: jobs.inner.topic } });
  subscribe(news.latest, ({ value }) => {
    document.querySelector("ul").appendChild(document.createElement("li")).textContent = value;
  });
  subscribe(bridge.error, (error) => (document.querySelector("output").textContent = error.message));
  document.querySelector("button").onclick = () => news.publish("from the page");`;

const html = `<!doctype html><ul></ul><output></output><button>Publish</button>
  <script type="module" src="/page.js"></script>`;

/** Serves the page, with the built package bundled as a user's tools would. */
async function servePage() {
  const stdin = { contents: script, resolveDir: packageFolder };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const server = createServer(({ url }, response) => {
    const isScript = url === "/page.js";
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? outputFiles[0].text : html);
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

describe.skipIf(!findChromium())("a page in Chromium", () => {
  it("follows a topic across a cut link, publishes and runs a job, if it has the token", async () => {
    const [news, jobs] = [openTopic(), openQueue(undefined)];
    const topics = { news: { topic: news }, jobs: { topic: jobs.inner.topic } };
    const { port } = await serve(topics, { token: "secret" });
    const proxy = closedAfterTest(await startProxy(port));
    const address = `${await servePage()}/?url=ws://127.0.0.1:${proxy.port}&token=`;
    const page = await closedAfterTest(await launchChromium()).newPage();
    const crashes = [];
    const shown = () => page.locator("li").allTextContents();
    page.on("pageerror", (error) => crashes.push(error));
    news.publish("one");

    await page.goto(`${address}wrong`);
    await expect.poll(() => page.locator("output").textContent()).toContain("the token is wrong");
    expect(await shown()).toEqual([]);

    await page.goto(`${address}secret`);
    await expect.poll(shown).toEqual(["one"]);
    proxy.refuse();
    news.publish("two");
    news.publish("three");
    proxy.restore();
    await expect.poll(shown).toEqual(["one", "two", "three"]);
    await page.click("button");
    await until(news.depth, 4);
    expect(await jobs.result(jobs.add("ran"))).toBe("ran in object");
    expect([await shown(), crashes]).toEqual([values(news.slice()), []]);
  });
});
