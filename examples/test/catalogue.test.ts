import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { tempFolder } from "@millrace/testing";
import { expect, onTestFinished, test, vi } from "vitest";

vi.setConfig({ testTimeout: 240_000 });

const main = fileURLToPath(new URL("../dist/catalogue/main.js", import.meta.url));
const sha256 = (content) => createHash("sha256").update(content).digest("hex");

function setUp(files = {}) {
  const temp = tempFolder(onTestFinished);
  const folder = temp.file("files");
  mkdirSync(join(folder, "sub"), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const sums = temp.file("sums");
  const args = [main, folder, "--db", temp.file("catalogue.db"), "--sums", sums];
  return {
    temp,
    folder,
    sums,
    args,
    run: (...more) =>
      spawnSync(process.execPath, [...args, ...more], { encoding: "utf8", maxBuffer: 2 ** 26 }),
    check: () =>
      spawnSync("sha256sum", ["--check", "--strict", "--quiet", sums], { cwd: folder }).status,
  };
}

test("prints totals, duplicates, and what is unreadable with its cause", () => {
  const { folder, run } = setUp({
    a: "one\ntwo\n",
    "sub/b": "one\ntwo\n",
    c: "no line feed",
    empty: "",
  });
  symlinkSync("nowhere", join(folder, "dangling"));
  symlinkSync(".", join(folder, "loop"));
  spawnSync("mkfifo", [join(folder, "pipe")]);
  const { stdout, status } = run();
  expect(status).toBe(0);
  expect(stdout).toContain("4 files, 0 already done");
  expect(stdout).toContain("100% (4/4)\n");
  expect(stdout).toContain(`${sha256("one\ntwo\n")} (8 bytes)\n    a\n    sub/b\n`);
  expect(stdout).toMatch(/Unreadable\n {2}dangling: ENOENT/);
  expect(stdout).toContain("Total: 4 files, 28 bytes, 4 lines");
  expect(stdout).toContain("skipped: 2.");
  expect(stdout).not.toContain("\r");
});

test("a file that cannot be opened is reported, and tried again at the next start", () => {
  const { folder, args } = setUp({ secret: "x", open: "y" });
  chmodSync(join(folder, "secret"), 0);
  // Root can read anything, unless it gives up the right to.
  const asUser =
    process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
  const [command, ...rest] = [...asUser, process.execPath, ...args];
  const run = () => spawnSync(command, rest, { encoding: "utf8" }).stdout;
  expect(run()).toMatch(/secret: EACCES.*Total: 1 files/s);
  chmodSync(join(folder, "secret"), 0o644);
  expect(run()).toMatch(/1 already done.*Total: 2 files.*Unreadable: 0/s);
});

test("any name is hashed, and none reaches the terminal raw", () => {
  const { folder, run, check, sums } = setUp({
    "\u001b[31mred": "same",
    "new\nline": "same",
    "back\\slash": "b",
    "日本語 🙂": "c",
  });
  if (process.platform === "linux")
    writeFileSync(Buffer.from(`${folder}/latin-\xe9`, "latin1"), "d");
  const { stdout } = run();
  expect(stdout).toContain("\\u{1b}[31mred\n    new\\u{a}line");
  expect(stdout).toContain("Unreadable: 0");
  expect(readFileSync(sums, "latin1").split("\n")).toHaveLength(
    process.platform === "linux" ? 6 : 5,
  );
  expect(check()).toBe(0);
});

test("a later start reads only what has changed", () => {
  const { folder, run, check } = setUp({ kept: "1", changed: "2", deleted: "3" });
  run();
  writeFileSync(join(folder, "changed"), "4");
  writeFileSync(join(folder, "added"), "55");
  rmSync(join(folder, "deleted"));
  expect(run().stdout).toMatch(/3 files, 1 already done.*Total: 3 files, 4 bytes/s);
  expect(check()).toBe(0);
});

test("its own database is not catalogued, and an empty folder is no error", () => {
  const { folder, run } = setUp();
  expect(run("--db", join(folder, "inside.db")).stdout).toContain("Total: 0 files");
});

test("a missing folder, a bad option or a file that is no database gets one line and a failure", () => {
  const { temp, folder, run } = setUp({
    notes: "These are my notes, not a database.\n".repeat(50),
  });
  const results = [run("--colour"), run("--db", join(folder, "notes"))];
  rmSync(folder, { recursive: true });
  results.push(run());
  expect(results.map(({ status, stdout, stderr }) => [status, stdout, stderr])).toEqual([
    [1, "", expect.stringMatching(/^Unknown option '--colour'.*\n$/)],
    [1, "", expect.stringMatching(/^.*not a.* database.*\n$/)],
    [1, "", `No such folder: ${folder}\n`],
  ]);
  expect(existsSync(temp.file("catalogue.db"))).toBe(false);
});

test("killed again and again on 20,500 files, it goes on, and agrees with sha256sum", async () => {
  const count = 20_500;
  const files = Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`sub/${i}`, `${i}\n`.repeat(1 + (i % 50))]),
  );
  const { args, run, check, sums } = setUp(files);
  const alreadyDone = (text) => Number(/(\d+) already done/.exec(text)?.[1]);

  let reached = 0;
  for (const killAt of [0, 20, 60]) {
    const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
    onTestFinished(() => void child.kill("SIGKILL"));
    const exited = once(child, "exit");
    for await (const line of createInterface(child.stdout)) {
      if (line.startsWith("Cataloguing")) expect(alreadyDone(line)).toBeGreaterThanOrEqual(reached);
      const [, percent, done] = /^(\d+)% \((\d+)/.exec(line) ?? [];
      if (Number(percent) >= killAt) {
        reached = Number(done);
        break;
      }
    }
    child.kill("SIGKILL");
    expect(await exited).toEqual([null, "SIGKILL"]);
  }

  const { stdout } = run();
  expect(alreadyDone(stdout)).toBeGreaterThanOrEqual(count * 0.6);
  expect(alreadyDone(stdout)).toBeLessThan(count);
  expect(stdout).toContain(`Total: ${count} files`);
  expect(new Set(readFileSync(sums, "utf8").trim().split("\n")).size).toBe(count);
  expect(check()).toBe(0);
});

test("--dashboard shows the queue and the pipeline, and stays after the report", async () => {
  const { args } = setUp({ a: "one\n", b: "two\n" });
  const child = spawn(process.execPath, [...args, "--dashboard"]);
  onTestFinished(() => void child.kill());
  let url;
  for await (const line of createInterface(child.stdout)) {
    url ??= /http:[^\s#]+/.exec(line)?.[0];
    if (line.startsWith("Total: 2 files")) break;
  }
  expect((await (await fetch(`${url}api/screen`)).json()).summary).toMatchObject({
    queues: [{ counts: { completed: 2 } }],
    pipelines: [{ status: "completed" }],
  });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});
