// Each page is rendered here, as a server would, and hydrated in Chromium. All use the built package.
import { fileURLToPath } from "node:url";
import { findChromium, launchChromium } from "@millrace/testing";
import { build } from "esbuild";
import { renderToString } from "react-dom/server";
import { compile } from "svelte/compiler";
import { get as svelteGet } from "svelte/store";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { computed, effectScope, reactive, ref, watch } from "vue";
import { renderToString as renderVue } from "vue/server-renderer";
import * as core from "../dist/index.js";
import { toSvelteStore } from "../dist/svelte.js";
import { useStore as useRef } from "../dist/vue.js";
import { boom, fail } from "./helpers.js";
import * as reactPage from "./pages/react.js";
import * as vuePage from "./pages/vue.js";

const inBrowser = test.skipIf(!findChromium());
let browser;
afterAll(async () => (await browser)?.close());

/** Opens a page with `html` in its main element, and runs `script`. Any warning fails the test. */
async function open(html, script) {
  const { outputFiles } = await build({
    stdin: { contents: script, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    write: false,
    define: {
      __VUE_OPTIONS_API__: "true",
      __VUE_PROD_DEVTOOLS__: "false",
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "true",
    },
  });
  browser ??= launchChromium();
  const page = await (await browser).newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error));
  page.on(
    "console",
    (message) => /error|warn/.test(message.type()) && problems.push(message.text()),
  );
  onTestFinished(() => expect(problems).toEqual([]));
  await page.setContent(`<main>${html}</main>`);
  await page.addScriptTag({ content: outputFiles[0].text });
  return page;
}

describe("React", () => {
  const hydrate = (gated = false) =>
    open(
      renderToString(reactPage.app()),
      `import { hydrateRoot } from "react-dom/client";
       import { app, feed, seen, user } from "./pages/react.js";
       const gate = ${gated} && new Promise((resolve) => { window.openGate = resolve; });
       const root = hydrateRoot(document.querySelector("main"), app(gate), { onCaughtError() {} });
       Object.assign(window, { feed, root, seen, user });`,
    );
  const shows = (page, id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();

  test("a server renders the present values, and connects nothing", () => {
    const before = reactPage.user.get();
    onTestFinished(() => reactPage.user.set(before));
    expect(renderToString(reactPage.app())).toContain('<p id="name">Ada</p>');
    reactPage.user.set({ name: "Grace", visits: 2 });
    expect(renderToString(reactPage.app())).toContain('<p id="name">Grace</p>');
    expect(reactPage.seen.connections).toBe(0);
  });

  inBrowser(
    "hydrates under StrictMode, renders only for what is selected, and lets go",
    async () => {
      const page = await hydrate();
      await shows(page, "promised", "kept");
      const { nameRenders, connections } = await page.evaluate("seen");
      await page.evaluate(`user.set({ name: "Ada", visits: 2 }), feed.emit("news")`);
      await shows(page, "visits", "2");
      await shows(page, "feed", "news");
      expect(await page.evaluate("seen")).toEqual({ nameRenders, connections, open: 1 });
      expect(await page.evaluate("root.unmount(), seen.open")).toBe(0);
    },
  );

  inBrowser("a Suspense boundary hydrates although the store has changed by then", async () => {
    const page = await hydrate(true);
    await shows(page, "promised", "kept");
    await page.evaluate(`user.set({ name: "Grace", visits: 1 })`);
    await shows(page, "name", "Grace");
    await page.evaluate("openGate()");
    await shows(page, "late", "Grace");
  });

  inBrowser(
    "a stream's error reaches the boundary, and resetting that connects again",
    async () => {
      const page = await hydrate();
      await page.waitForFunction("seen.open === 1");
      await page.evaluate(`feed.error(new Error("the feed broke"))`);
      await page.getByText("the feed broke").click();
      await page.waitForFunction("seen.open === 1");
      await page.evaluate(`feed.emit("mended")`);
      await shows(page, "feed", "mended");
    },
  );
});

describe("toExternalStore", () => {
  test("gives one object for a store", () => {
    const store = core.state(1);
    expect(core.toExternalStore(store)).toBe(core.toExternalStore(store));
  });

  test("a second subscriber does not take a completed stream's value from the first", async () => {
    const { subscribe, getSnapshot } = core.toExternalStore(core.fromPromise(Promise.resolve(1)));
    await new Promise((resolve) => subscribe((value) => value && resolve(value)));
    const second = vi.fn();
    subscribe(second);
    expect([second.mock.calls, getSnapshot()]).toEqual([[[1]], 1]);
  });
});

describe("Vue", () => {
  inBrowser(
    "renders on a server, hydrates, writes, and hands an error to onErrorCaptured",
    async () => {
      const html = await renderVue(vuePage.app());
      expect([html, vuePage.seen.open]).toEqual(["<button>1 2 quiet</button>", 0]);
      const page = await open(
        html,
        `import { app, count, feed } from "./pages/vue.js";
       app().mount("main");
       Object.assign(window, { count, feed });`,
      );
      await page.getByText("1 2 quiet").click();
      await page.evaluate(`feed.emit("news")`);
      await page.getByText("2 4 news").waitFor();
      expect(await page.evaluate("count.get()")).toBe(2);
      await page.evaluate(`feed.error(new Error("the feed broke"))`);
      await page.getByText("the feed broke").waitFor();
    },
  );

  test("the ref ends with its scope", () => {
    const cleanup = vi.fn();
    const source = core.producer(() => cleanup, { initial: 1 });
    const scope = effectScope();
    const value = scope.run(() => useRef(source));
    const seen = [];
    watch(value, (n) => seen.push(n), { flush: "sync" });
    source.emit(2);
    scope.stop();
    source.emit(3);
    expect([seen, value.value, cleanup.mock.calls.length]).toEqual([[2], 2, 1]);
  });

  test("the ref of a derived store refuses a write, throws its error, and recovers", () => {
    const a = core.state(0);
    const value = effectScope().run(() => useRef(core.derived([a], (n) => n || fail())));
    const double = computed(() => value.value * 2);
    expect(() => value.value).toThrow(boom);
    a.set(2);
    expect(double.value).toBe(4);
    expect(() => Object.assign(value, { value: 1 })).toThrow(/read-only/);
  });

  test.each([reactive, (stores) => ref(stores).value])(
    "stores work inside Vue's proxies (%#)",
    (wrap) => {
      const count = core.state({ n: 1 });
      const mapped = core.pipe(
        count,
        core.map(({ n }) => n * 2),
      );
      const sum = core.derived([count, mapped], ({ n }, twice) => n + twice);
      const held = wrap({
        count,
        mapped,
        sum,
        log: core.reactiveLog(),
        trigger: core.fromTrigger(),
      });
      const heard = [];
      core.subscribe(core.merge(held.sum, held.trigger, held.log.events), (value) =>
        heard.push(value),
      );
      held.count.set({ n: 2 });
      held.trigger.fire("fired");
      held.log.append("entry");
      expect(heard).toEqual([6, "fired", { type: "append", seq: 1, value: "entry" }]);
      expect([held.sum.get(), held.mapped.get(), held.log.tail(1).get().length]).toEqual([6, 4, 1]);
    },
  );
});

describe("Svelte", () => {
  inBrowser("a component reads stores, writes a state, and lets go", async () => {
    const { js } = compile(
      `<script>let { count, double } = $props();</script>
       <button onclick={() => ($count = $count + 1)}>{$count} {$double}</button>`,
      { name: "Counter" },
    );
    const page = await open(
      "",
      `${js.code}
       import { mount, unmount } from "svelte";
       import * as core from "../dist/index.js";
       import { toSvelteStore } from "../dist/svelte.js";
       const source = core.state(1);
       const twice = core.derived([source], (n) => n * 2);
       const props = { count: toSvelteStore(source), double: toSvelteStore(twice) };
       const counter = mount(Counter, { target: document.querySelector("main"), props });
       window.source = source;
       window.leave = async () => (await unmount(counter), core.inspect(twice).nodes[0].status);`,
    );
    await page.getByText("1 2").click();
    await page.getByText("2 4").waitFor();
    await page.evaluate("source.update((n) => n * 10)");
    await page.getByText("20 40").waitFor();
    expect(await page.evaluate("leave()")).toBe("unwatched");
  });

  test.each([toSvelteStore, core.toExternalStore])(
    "only a writable store has set and update (%#)",
    (convert) => {
      const count = core.state(1);
      const { set, update } = convert(count);
      set(2);
      update((n) => n * 10);
      expect(svelteGet(convert(count))).toBe(20);
      expect(convert(core.derived([count], (n) => n))).not.toHaveProperty("set");
    },
  );
});
