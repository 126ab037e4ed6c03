import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
// Threads start from built files, so this is the built package.
import { inThreads } from "@millrace/messaging/threads";
import { tempFolder } from "@millrace/testing";
import { constant } from "@millrace/utils";
import { build } from "esbuild";
import { describe, expect, it, onTestFinished } from "vitest";
import { packageFolder, startProgram } from "../../support/programs.js";
import { collect, openQueue } from "../../support/queues.js";
import { memory, sqlite } from "../../support/storages.js";
import { until } from "../../support/topics.js";

const url = new URL("./job.js", import.meta.url);
const noRetry = { maxRetries: 0 };

function open({ threads = 1, abortGraceMs = 50, ...options } = {}) {
  const processor = inThreads(url, { threads, abortGraceMs });
  const queue = openQueue(processor, { concurrency: threads, retry: noRetry, ...options });
  return Object.assign(queue, { run: (data) => queue.result(queue.add(data)) });
}

/** Resolves once a file that was being written over and over no longer is. */
async function stopsBeingWritten(file) {
  const isStill = async () => {
    const wasThere = existsSync(file);
    rmSync(file, { force: true });
    return !wasThere;
  };
  await expect.poll(isStill, { interval: 500 }).toBe(true);
}

describe("inThreads", () => {
  it("runs the module in a thread, with its data, job, progress and log", async () => {
    const queue = open();
    const reports = [];
    queue.on("progress", ({ progress }) => reports.push(progress));
    const data = { kind: "echo", at: new Date(1), big: 1n };
    const seq = queue.add(data, { group: "g", id: "mine" });
    const result = await queue.result(seq);
    expect(result).toMatchObject({ data, job: { seq, attempts: 1, group: "g", id: "mine" } });
    expect(result.threadId).toBeGreaterThan(0);
    expect([...new Set(reports)].sort()).toEqual([0.25, 0.5]);
    expect(queue.getJob(seq).logs.map(({ text }) => text)).toEqual(["begun", "ended"]);
  });

  it("runs busy jobs side by side, on no more threads than it was given", async () => {
    const queue = open({ threads: 2, concurrency: 6 });
    const folder = tempFolder(onTestFinished).path;
    const meetings = ["ab", "ba", "cd", "dc", "ef", "fe"].map(([name, other]) =>
      queue.run({ kind: "meet", folder, name, other }),
    );
    expect(new Set(await Promise.all(meetings)).size).toBe(2);
  });

  it("brings errors back whole, and honours RetryAfter and UnrecoverableError", async () => {
    const queue = open({ retry: { maxRetries: 1, backoff: constant(0) } });
    const failed = collect(queue, "failed");
    expect(await queue.run({ kind: "retryAfter" })).toBe(1);
    await expect(queue.run({ kind: "unrecoverable" })).rejects.toThrow("never");
    await expect(queue.run({ kind: "fail" })).rejects.toMatchObject({
      name: "RangeError",
      code: "E_NO",
      stack: expect.stringContaining("job.js"),
    });
    await expect(queue.run({ run() {} })).rejects.toThrow("cannot be sent to a thread");
    expect(failed.map(({ attempts }) => attempts)).toEqual([1, 2, 1]);
  });

  it.each([memory, sqlite])(
    "completes a job whose result cannot cross, on $name",
    async (storage) => {
      const queue = open({ persistence: storage.create()() });
      expect(await queue.run({ kind: "decimal" })).toBe("1.50");
      const dropped = { code: "MILLRACE_RESULT_DROPPED" };
      await expect(queue.run({ kind: "response" })).rejects.toMatchObject(dropped);
      expect([queue.getJob(2).status, queue.errors.splice(0)]).toMatchObject([
        "completed",
        [dropped],
      ]);
    },
  );

  it("stops a busy loop at a removal, and goes on with the next job", async () => {
    const queue = open();
    const file = tempFolder(onTestFinished).file("spin");
    const seq = queue.add({ kind: "spin", file });
    await expect.poll(() => existsSync(file)).toBe(true);
    queue.remove(seq);
    expect(await queue.run({ kind: "decimal" })).toBe("1.50");
    await stopsBeingWritten(file);
  });

  it("stops a busy loop at its timeout", async () => {
    const queue = open();
    const file = tempFolder(onTestFinished).file("spin");
    await queue.run({ kind: "decimal" });
    const seq = queue.add({ kind: "spin", file }, { timeout: 1000 });
    await expect(queue.result(seq)).rejects.toMatchObject({ name: "TimeoutError" });
    expect(existsSync(file)).toBe(true);
    await stopsBeingWritten(file);
  });

  it("aborts the signal in the thread, with the reason", async () => {
    const queue = open({ abortGraceMs: 30_000 });
    const file = tempFolder(onTestFinished).file("reason");
    const seq = queue.add({ kind: "listen", file });
    await until(queue.progress, 0.5);
    queue.remove(seq);
    await expect.poll(() => readFileSync(file, "utf8")).toBe("MILLRACE_NO_JOB");
  });

  it.each(["exit", "stray"])("fails only the attempt whose thread crashes (%s)", async (kind) => {
    const queue = open({ threads: 2 });
    const folder = tempFolder(onTestFinished).path;
    const neighbour = queue.run({ kind: "meet", folder, name: "a", other: "b" });
    await expect(queue.run({ kind })).rejects.toMatchObject({ code: "MILLRACE_THREAD_CRASHED" });
    await queue.run({ kind: "meet", folder, name: "b", other: "a" });
    expect(await neighbour).toBeGreaterThan(0);
  });

  it("thins a flood of progress, and still brings the last value", async () => {
    const queue = open();
    queue.add({ kind: "flood" });
    expect(await until(queue.progress, 0.5)).toBe(0.5);
  });

  it.each([
    ["module", (name) => `await import("${name}")`],
    ["commonjs", (name) => `require("${name}")`],
  ])("keeps no idle process alive (%s)", async (type, load) => {
    const { lines, exited } = startProgram(
      `(async () => {
        const { jobQueue } = ${load("@millrace/messaging")};
        const { inThreads } = ${load("@millrace/messaging/threads")};
        const queue = jobQueue("jobs", inThreads(${JSON.stringify(fileURLToPath(url))}));
        console.log(await queue.result(queue.add({ kind: "decimal" })));
        setTimeout(() => process.exit(9), 20_000).unref();
      })()`,
      type,
    );
    expect([await exited, lines]).toEqual([0, ["1.50"]]);
  });

  it.each(["esm", "cjs"])("tells a bundle (%s) what to do, and then works", async (format) => {
    const folder = tempFolder(onTestFinished);
    const outfile = folder.file(format === "esm" ? "main.mjs" : "main.cjs");
    writeFileSync(folder.file("double.cjs"), "exports.default = (_signal, n) => 2 * n;");
    const contents = `
      import { jobQueue } from "@millrace/messaging";
      import { inThreads } from "@millrace/messaging/threads";
      const queue = jobQueue("jobs", inThreads(${JSON.stringify(folder.file("double.cjs"))}));
      queue.result(queue.add(21)).then((result) => console.log(String(result)));`;
    const run = async (external) => {
      const stdin = { contents, resolveDir: packageFolder };
      const options = { bundle: true, platform: "node", logLevel: "error" };
      await build({ ...options, stdin, format, outfile, external });
      return promisify(execFile)(process.execPath, [outfile]);
    };
    await expect(run([])).rejects.toThrow("--external:@millrace/messaging/threads");
    mkdirSync(folder.file("node_modules/@millrace"), { recursive: true });
    symlinkSync(packageFolder, folder.file("node_modules/@millrace/messaging"));
    expect((await run(["@millrace/messaging/threads"])).stdout).toBe("42\n");
  });

  it("names a bad argument or module", async () => {
    expect(() => inThreads("./job.js")).toThrow("an absolute path or a file URL");
    expect(() => inThreads(new URL("./none.js", url))).toThrow("there is no file");
    expect(() => inThreads(url, { threads: 0 })).toThrow("threads must be");
    expect(() => inThreads(url, { size: 2 })).toThrow("unknown option size");
    const file = tempFolder(onTestFinished).file("empty.mjs");
    writeFileSync(file, "export const run = () => {};");
    const queue = openQueue(inThreads(file), { retry: noRetry });
    await expect(queue.result(queue.add(1))).rejects.toThrow("must be a processor function");
  });
});
