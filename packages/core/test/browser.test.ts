import { fileURLToPath } from "node:url";
import { findChromium, launchChromium } from "@millrace/testing";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";

const app = `
  import { createElement, StrictMode, useSyncExternalStore } from "react";
  import { createRoot } from "react-dom/client";
  import * as core from "../dist/index.js";

  const clicks = core.pipe(core.fromEvent(document.body, "click"), core.scan((n) => n + 1, 0));
  const price = core.state(5);
  const order = core.toExternalStore(core.derived([clicks, price], (count, each) => ({ count, total: count * each })));

  function Order() {
    const { count, total } = useSyncExternalStore(order.subscribe, order.getSnapshot);
    return createElement("button", null, count + " for " + total);
  }

  const root = createRoot(document.querySelector("main"));
  root.render(createElement(StrictMode, null, createElement(Order)));
  Object.assign(window, { price, root, clicksStatus: () => core.inspect(clicks).nodes[0].status });
`;

test.skipIf(!findChromium())(
  "the built package drives a React component in Chromium",
  async () => {
    const resolveDir = fileURLToPath(new URL(".", import.meta.url));
    const { outputFiles } = await build({
      stdin: { contents: app, resolveDir },
      bundle: true,
      write: false,
    });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const problems = [];
    page.on("pageerror", (error) => problems.push(error));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.setContent("<main></main>");
    await page.addScriptTag({ content: outputFiles[0].text });

    await page.waitForFunction("clicksStatus() === 'settled'");
    await page.getByText("0 for 0").click();
    await page.getByText("1 for 5").click();
    await page.evaluate("price.set(7)");
    await page.getByText("2 for 14").waitFor();
    expect(await page.evaluate("root.unmount(), clicksStatus()")).toBe("unwatched");
    expect(problems).toEqual([]);
  },
  120_000,
);
