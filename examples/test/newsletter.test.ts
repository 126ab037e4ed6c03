import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import {
  findChromium,
  freePort,
  launchChromium,
  startPostgres,
  tempFolder,
} from "@millrace/testing";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 60_000 });

const main = fileURLToPath(new URL("../dist/newsletter/main.js", import.meta.url));
const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
const addresses = (count) => Array.from({ length: count }, (_, n) => `${n}@example.com`);

const postgres = await startPostgres({ settings: { fsync: "off" } });
afterAll(postgres.close);
const browser = findChromium() && (await launchChromium());
afterAll(() => browser?.close());

const databases = {
  SQLite: async () => ({ DATABASE_URL: "", SQLITE_FILE: tempFolder(onTestFinished).file("a.db") }),
  PostgreSQL: async () => ({ DATABASE_URL: await postgres.createDatabase() }),
};

async function start(env) {
  const child = spawn(process.execPath, [main], {
    env: { ...process.env, DASHBOARD_TOKEN: "", ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "close");
  const stop = () => {
    child.kill("SIGTERM");
    return ended;
  };
  onTestFinished(stop);
  let output = "";
  child.stdout.on("data", (text) => {
    output += text;
  });
  await eventually(() => output).toMatch(/Dashboard: \S+\n/);
  const [home, board] = output.match(/http:\S+/g);
  const mailed = () => [...output.matchAll(/^Sent .* to "(.*)"$/gm)].map(([, to]) => to);
  return { home, board, mailed, stop };
}

async function submit(home, subject, recipients) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  await page.goto(home);
  await page.getByLabel("Subject").fill(subject);
  await page.getByLabel("Recipients").fill(recipients.join("\n"));
  await page.getByRole("button", { name: "Send" }).click();
  await page.waitForURL("**/newsletters**");
  return { page, status: () => page.getByRole("status").textContent() };
}

describe.skipIf(!browser).each(Object.keys(databases))("on %s", (name) => {
  test("a newsletter is sent, a refused one leaves no job, and the dashboard agrees", async () => {
    const app = await start({ ...(await databases[name]()), PORT: 0 });
    const { page, status } = await submit(app.home, "<b>News</b>", addresses(3));
    await eventually(status).toBe("Sent to all 3");
    expect(await page.getByRole("heading").textContent()).toBe("<b>News</b>");
    await eventually(app.mailed).toEqual(addresses(3));

    const twin = await submit(app.home, "<b>News</b>", addresses(1));
    expect(await twin.page.title()).toBe("A newsletter already has that subject");

    expect((await fetch(`${app.home}admin/jobs/api/screen`)).status).toBe(401);
    await page.goto(app.board);
    await page.getByRole("link", { name: "newsletters" }).first().waitFor();
    const { summary } = await page.evaluate(async () =>
      (await fetch("/admin/jobs/api/screen")).json(),
    );
    expect(summary.queues[0].counts).toMatchObject({
      waiting: 0,
      scheduled: 0,
      active: 0,
      completed: 1,
      failed: 0,
    });
  });

  test("the page follows a long job through a restart, and hears of its removal", async () => {
    const env = { ...(await databases[name]()), PORT: await freePort(), DASHBOARD_TOKEN: "secret" };
    const first = await start(env);
    const { page, status } = await submit(first.home, "Long", addresses(2000));
    const share = () => page.getByRole("progressbar").evaluate((bar) => bar.value);
    await eventually(share).toBeGreaterThan(0);
    expect(await status()).toMatch(/^Sending: \d+%$/);
    expect(await first.stop()).toEqual([0, null]);

    const second = await start(env);
    const sent = first.mailed().length;
    await eventually(share).toBeGreaterThan(sent / 2000);
    await eventually(() => second.mailed().length).toBeGreaterThan(0);
    // The mail that was under way at the stop may be sent twice.
    expect(addresses(sent + 1).slice(-2)).toContain(second.mailed()[0]);

    await fetch(`${second.board}/api/remove?queue=newsletters&job=1`, {
      method: "POST",
      headers: { Authorization: "Bearer secret" },
    });
    await eventually(status).toBe("Its job was removed");
  });
});

test("a bad form or address gets an answer that says so", async () => {
  const { home } = await start({ ...(await databases.SQLite()), PORT: 0 });
  const post = async (fields, headers = {}) => {
    const body = new URLSearchParams({ subject: "News", recipients: "a@example.com", ...fields });
    return (await fetch(`${home}newsletters`, { method: "POST", body, headers })).status;
  };
  expect(await post({ subject: " " })).toBe(400);
  expect(await post({ recipients: ",\n" })).toBe(400);
  expect(await post({ recipients: "a".repeat(1_000_001) })).toBe(413);
  expect(await post({}, { "Sec-Fetch-Site": "cross-site" })).toBe(403);
  expect((await fetch(`${home}newsletters/none`)).status).toBe(404);
  expect(await post({})).toBe(200);
});
