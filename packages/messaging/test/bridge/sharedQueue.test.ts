import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { startProxy } from "@millrace/testing";
import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { batchQueue, RetryAfter, UnrecoverableError } from "../../src/index.js";
import {
  connected,
  dial,
  link,
  openBridge,
  serve,
  transportPair,
  turn,
} from "../support/bridges.js";
import { startProgram } from "../support/programs.js";
import { collect, managed, manual, next, openQueue, range } from "../support/queues.js";
import { closedAfterTest, everyStorage } from "../support/storages.js";
import { until } from "../support/topics.js";

const named = (queue) => ({ "emails:jobs": { topic: queue.inner.topic } });
const aborted = async (signal) => signal.reason ?? once(signal, "abort").then(() => signal.reason);
const retry = { backoff: constant(0) };

/** An owner with no processor, and a worker whose calls stay open until the test ends them. */
async function lend(ownerOptions = {}, workerOptions = {}) {
  const calls = manual();
  const owner = openQueue(undefined, ownerOptions);
  const worker = openQueue(calls.processor, workerOptions);
  return { ...calls, owner, worker, ...(await link(named(owner), named(worker))) };
}

describe.each(everyStorage)("a shared queue on $name", (storage) => {
  it.each(["owner", "worker"])("runs a job remotely when the %s dials", async (dialler) => {
    const { processor, call } = manual();
    const owner = openQueue(undefined, { persistence: storage.create()() });
    const worker = openQueue(processor);
    await link(...(dialler === "owner" ? [worker, owner] : [owner, worker]).map(named));
    const events = ["started", "progress", "completed"].map((event) => collect(owner, event));
    const seq = await owner.add({ at: new Date(1) }, { group: "g" });
    const { data, job, progress, resolve } = await call(0);
    expect([data, job]).toEqual([{ at: new Date(1) }, { seq, attempts: 1, group: "g" }]);
    progress(0.25);
    progress(0.5);
    await until(owner.progress, 0.5);
    expect(await owner.getJob(seq)).toMatchObject({ status: "active", progress: 0.5 });
    resolve(new Set([1n]));
    expect(await owner.result(seq)).toEqual(new Set([1n]));
    expect([...events.map((jobs) => jobs.length), owner.completed.get()]).toEqual([1, 2, 1, 1]);
    expect([worker.list(), worker.completed.get()]).toEqual([[], 0]);
  });

  it("runs each job once among local and remote workers, within each one's concurrency", async () => {
    const runs = [];
    const loads = range(3).map(() => ({ now: 0, most: 0 }));
    const [owner, ...workers] = loads.map((load, i) =>
      openQueue(
        async (_signal, data) => {
          load.most = Math.max(load.most, ++load.now);
          runs.push(data);
          while (loads.some(({ most }) => most === 0)) await turn();
          await turn();
          load.now--;
        },
        { concurrency: 4, persistence: i === 0 ? storage.create()() : undefined },
      ),
    );
    const { port } = await serve(named(owner));
    for (const worker of workers) dial(port, named(worker));
    await owner.addBatch(range(500));
    await owner.idle();
    expect(runs.sort((a, b) => a - b)).toEqual(range(500));
    expect(loads.map(({ most }) => most)).toEqual([4, 4, 4]);
  });
});

describe("a shared queue", () => {
  it("leases no more than the worker has slots for, in the order of priority", async () => {
    const { owner, call } = await lend({}, { concurrency: 2 });
    for (const priority of [3, 1, 2]) owner.add(priority, { priority });
    expect([(await call(0)).data, (await call(1)).data]).toEqual([1, 2]);
    expect(owner.counts()).toMatchObject({ active: 2, waiting: 1 });
    (await call(0)).resolve();
    expect((await call(2)).data).toBe(3);
  });

  it("retries by the owner's policy, and brings the error back whole", async () => {
    const { owner, call } = await lend(
      { retry: { ...retry, maxRetries: 1 } },
      { retry: { maxRetries: 0 } },
    );
    const error = Object.assign(new RangeError("no", { cause: new Error("why") }), { code: "E" });
    owner.add("a");
    (await call(0)).reject(new RetryAfter(1));
    (await call(1)).reject("text");
    (await call(2)).reject(error);
    const { attempts, error: arrived } = await next(owner, "failed");
    expect([attempts, arrived, arrived.stack, arrived.code]).toEqual([2, error, error.stack, "E"]);
  });

  it("fails a job for good on an UnrecoverableError, or if its data cannot cross", async () => {
    const { owner, call, calls } = await lend();
    owner.addBatch([() => {}, "a"]);
    (await call(0)).reject(new UnrecoverableError("never"));
    await expect(owner.result(1)).rejects.toThrow("job 1 cannot be sent to a worker");
    await expect(owner.result(2)).rejects.toMatchObject({
      name: "UnrecoverableError",
      message: "never",
    });
    expect(calls.length).toBe(1);
  });

  it("completes a job whose result cannot cross, by its toJSON or without it", async () => {
    const { owner, call } = await lend();
    owner.addBatch(["a", "b"]);
    (await call(0)).resolve({ toJSON: () => "1.50" });
    (await call(1)).resolve(new Response("body"));
    const dropped = { code: "MILLRACE_RESULT_DROPPED" };
    expect(await owner.result(1)).toBe("1.50");
    await expect(owner.result(2)).rejects.toMatchObject(dropped);
    expect([owner.getJob(2).status, owner.errors.splice(0)]).toMatchObject([
      "completed",
      [dropped],
    ]);
  });

  it("gives a remote job its id, and brings its log back", async () => {
    const { owner, call } = await lend();
    owner.add("a", { id: "mine" });
    const { job } = await call(0);
    job.log("begun");
    expect(job.id).toBe("mine");
    await expect.poll(() => owner.getJob(1).logs).toMatchObject([{ attempt: 1, text: "begun" }]);
  });

  it("sends a peer of the first release only the rows that it knows", async () => {
    const [near, far] = transportPair();
    const hidingExtensions = (end) => ({
      ...end,
      send: (frame) => end.send(frame.replace(',["\\u0000extensions 1","queue"]', "")),
    });
    const { processor, call } = manual();
    const owner = openQueue(undefined);
    openBridge(hidingExtensions(near), named(owner));
    const worker = openBridge(hidingExtensions(far), named(openQueue(processor)));
    owner.add("a", { id: "mine" });
    const { job, resolve } = await call(0);
    job.log("begun");
    resolve(new Response("body"));
    expect(await owner.result(1)).toBeUndefined();
    expect([...near.sent, ...far.sent].join()).not.toMatch(/mine|"log"|"dropped"/);
    expect(worker.errors).toMatchObject([{ code: "MILLRACE_RESULT_DROPPED" }]);
  });

  it("aborts the remote run on remove, and frees its slot", async () => {
    const { owner, call } = await lend();
    owner.addBatch(["a", "b"]);
    const { signal } = await call(0);
    expect(owner.remove(1)).toBe(true);
    expect(await aborted(signal)).toMatchObject({ name: "AbortError", code: "MILLRACE_NO_JOB" });
    expect((await call(1)).data).toBe("b");
  });

  it("aborts the remote run at the owner's timeout, and at its destroy", async () => {
    const timed = await lend({ timeout: 500, retry: { maxRetries: 0 } });
    timed.owner.add("a");
    expect(await aborted((await timed.call(0)).signal)).toMatchObject({ name: "TimeoutError" });
    const { owner, call } = await lend();
    owner.add("a");
    const { signal } = await call(0);
    owner.destroy();
    expect(await aborted(signal)).toMatchObject({ code: "MILLRACE_CLOSED" });
  });

  it("returns the job when the link drops, and ignores the outcome of the first run", async () => {
    const { owner, call, proxy } = await lend();
    const [stalled, completed] = [collect(owner, "stalled"), collect(owner, "completed")];
    owner.add("a");
    const first = await call(0);
    proxy.cut();
    expect(await aborted(first.signal)).toMatchObject({ code: "MILLRACE_LEASE_LOST" });
    const second = await call(1);
    first.resolve("late");
    second.resolve("in time");
    expect([await owner.result(1), stalled.length, completed.length]).toEqual(["in time", 1, 1]);
  });

  it("fails no job for a link that keeps dropping, while its worker comes back", async () => {
    const { owner, call, proxy } = await lend({}, { concurrency: 2 });
    owner.add("long");
    for (const i of range(8)) await call(i).then(proxy.cut);
    // Nor does it become a last chance, which would keep every other job waiting.
    const { resolve } = await call(8);
    owner.add("other");
    expect((await call(9)).data).toBe("other");
    resolve("done");
    expect(await owner.result(1)).toBe("done");
  });

  it.each([
    ["the owner's lease", { leaseMs: 150 }, 400, 400],
    ["the worker's heartbeat", {}, 60_000, 100],
    ["the owner's heartbeat", {}, 100, 300],
  ])(
    "fails no job for a link that keeps falling silent, seen first by %s",
    async (_, options, ...beats) => {
      const { processor, call, calls } = manual();
      const owner = openQueue(undefined, options);
      const { port } = await serve(named(owner), { heartbeatMs: beats[0] });
      const proxy = closedAfterTest(await startProxy(port));
      dial(proxy.port, named(openQueue(processor)), { heartbeatMs: beats[1] });
      const result = owner.result(owner.add("long"));
      for (const _ of range(4)) {
        await Promise.race([call(0), result]);
        const next = call(calls.length);
        proxy.freeze();
        await Promise.race([next, result]);
      }
      const finishing = setInterval(() => calls.at(-1).resolve("done"), 10);
      expect(await result.finally(() => clearInterval(finishing))).toBe("done");
    },
  );

  it("leaves a job's last chance with a silent worker, and takes its outcome", async () => {
    const { owner, call, proxy } = await lend({ leaseMs: 150, maxStalls: 1 });
    owner.add("a");
    const { resolve } = await call(0);
    proxy.freeze();
    resolve("done");
    await sleep(600);
    proxy.restore();
    expect(await owner.result(1)).toBe("done");
  });

  it("fails a job that loses maxStalls workers for good", async () => {
    const { owner, call, proxy, server } = await lend({ maxStalls: 2, leaseMs: 300 });
    owner.add("poison");
    await call(0).then(proxy.refuse);
    const second = manual();
    const otherProxy = closedAfterTest(await startProxy(server.port));
    dial(otherProxy.port, named(openQueue(second.processor)));
    await second.call(0).then(otherProxy.refuse);
    await expect(owner.result(1)).rejects.toMatchObject({ code: "MILLRACE_STALLED" });
  });

  it("takes a job from a worker that is silent for leaseMs, and refuses its late outcome", async () => {
    const { owner, call, proxy, server } = await lend({ leaseMs: 300 });
    const completed = collect(owner, "completed");
    owner.add("a");
    const frozen = await call(0);
    proxy.freeze();
    frozen.resolve("late");
    dial(
      server.port,
      named(openQueue((_signal, data) => (data === "a" ? "in time" : new Promise(() => {})))),
    );
    expect(await owner.result(1)).toBe("in time");
    proxy.restore();
    owner.addBatch(["b", "c"]);
    await call(1);
    expect(completed.map((job) => job.result)).toEqual(["in time"]);
  });

  it("keeps a slow job with a worker that answers", async () => {
    const [near, far] = transportPair();
    const { processor, call, calls } = manual();
    const owner = openQueue(undefined, { leaseMs: 500 });
    openBridge(near, named(owner));
    openBridge(far, named(openQueue(processor)));
    owner.add("slow");
    await expect
      .poll(() => near.sent.filter((frame) => frame.includes("probe")).length)
      .toBeGreaterThan(8);
    (await call(0)).resolve("done");
    expect([await owner.result(1), calls.length]).toEqual(["done", 1]);
  });

  it.each(["worker", "peer", "bridge"])(
    "hands a job back unspent when the %s is destroyed",
    async (part) => {
      const parts = await lend({ maxStalls: 1 });
      parts.owner.add("a");
      const { signal } = await parts.call(0);
      parts[part].destroy();
      await Promise.all([aborted(signal), until(parts.owner.waiting, 1)]);
      expect(parts.owner.getJob(1)).toMatchObject({ status: "waiting", attempts: 0 });
    },
  );

  it("lets a closing worker finish its job, and gives it no more", async () => {
    const { owner, worker, peer, call, calls } = await lend();
    owner.addBatch(["a", "b"]);
    const { resolve } = await call(0);
    const closed = worker.close().then(() => peer.destroy());
    await turn();
    resolve("done");
    await closed;
    expect([await owner.result(1), owner.getJob(2)?.status, calls.length]).toEqual([
      "done",
      "waiting",
      1,
    ]);
  });

  it("hands the job back when a worker's close times out", async () => {
    const { owner, worker, call } = await lend();
    owner.add("a");
    const { signal } = await call(0);
    await worker.close({ timeout: 1 });
    expect(signal.aborted).toBe(true);
    await until(owner.waiting, 1);
  });

  it("starts nothing on a paused worker until it resumes", async () => {
    const { owner, worker, call, calls } = await lend();
    owner.add("first");
    const { resolve } = await call(0);
    worker.pause();
    owner.add("second");
    resolve();
    await owner.result(1);
    for (const _ of range(20)) await turn();
    expect([calls.length, owner.waiting.get()]).toEqual([1, 1]);
    worker.resume();
    expect(await call(1)).toMatchObject({ data: "second", job: { attempts: 1 } });
  });

  it("shares both ways, and each job stays with the queue that it was added to", async () => {
    const runs = [];
    const work = async (_signal, data) => turn().then(() => runs.push(data) && data);
    const queues = [openQueue(work, { concurrency: 2 }), openQueue(work, { concurrency: 2 })];
    await link(...queues.map(named));
    const items = [range(200), range(20, 200)];
    for (const [i, queue] of queues.entries()) queue.addBatch(items[i]);
    await Promise.all(queues.map((queue) => queue.idle()));
    expect(queues.map((queue) => queue.list({ limit: 999 }).map((job) => job.result))).toEqual(
      items,
    );
    expect(runs.length).toBe(220);
  });

  it("gives one worker's slot to many owners in turn", async () => {
    const runs = [];
    const worker = openQueue((_signal, data) => turn().then(() => runs.push(data)));
    const { port } = await serve(named(worker));
    const owners = range(3).map(() => openQueue(undefined));
    await connected(...owners.map((owner) => dial(port, named(owner))));
    const starts = owners.map((owner) => collect(owner, "started"));
    for (const [i, owner] of owners.entries()) owner.addBatch(Array(100).fill(i));
    await Promise.all(owners.map((owner) => owner.idle()));
    expect([runs.length, new Set(runs.slice(0, 60)).size]).toEqual([300, 3]);
    // An offer that two owners take up at once costs one of them a start, but that must stay rare.
    expect(starts.flat().length).toBeLessThan(400);
  });

  it("feeds a batchQueue", async () => {
    const owner = openQueue(undefined);
    owner.addBatch(range(10));
    const worker = managed(
      batchQueue("jobs", (_signal, jobs) => jobs.map(() => jobs.length), { size: 5 }),
    );
    await link(named(owner), named(worker));
    await owner.idle();
    expect(owner.list().map((job) => job.result)).toEqual(Array(10).fill(5));
  });

  it("thins a flood of progress, and still brings the last value", async () => {
    const { owner, call } = await lend();
    const reports = collect(owner, "progress");
    owner.add("a");
    const { progress } = await call(0);
    for (const i of range(100_000, 1)) progress(i / 200_000);
    await until(owner.progress, 0.5);
    expect(reports.length).toBeLessThan(5000);
  });
});

describe("a shared queue with a worker process", () => {
  const startWorker = (port, processor) =>
    startProgram(`
      import { jobQueue, topicBridge, wsMessageTransport } from "@millrace/messaging";
      const queue = jobQueue("jobs", ${processor}, { concurrency: 4 });
      const transport = wsMessageTransport({ url: "ws://127.0.0.1:${port}" });
      topicBridge(transport, { "emails:jobs": { topic: queue.inner.topic } });`);

  it("fails only the job that kills it", async () => {
    const owner = openQueue(undefined, { leaseMs: 2000 });
    const { port } = await serve(named(owner));
    const processor = `async (_signal, data) => {
      await new Promise((resolve) => setTimeout(resolve, data === "killer" ? 50 : 400));
      if (data === "killer") process.kill(process.pid, "SIGKILL");
    }`;
    owner.addBatch(["a", "killer", "b", "c"]);
    const idle = owner.idle().then(() => true);
    while ((await Promise.race([idle, startWorker(port, processor).exited])) !== true);
    expect(owner.list().map(({ status }) => status)).toEqual([
      "completed",
      "failed",
      "completed",
      "completed",
    ]);
  });

  it("does not run for ever a job that blocks it for longer than the heartbeat", async () => {
    const owner = openQueue(undefined, { leaseMs: 3000, maxStalls: 1 });
    const { port } = await serve(named(owner), { heartbeatMs: 500 });
    startWorker(port, "() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500)");
    await expect(owner.result(owner.add("a"))).rejects.toMatchObject({ code: "MILLRACE_STALLED" });
  });
});
