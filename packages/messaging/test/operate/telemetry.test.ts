import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { describe, expect, onTestFinished, test } from "vitest";
import { batchQueue } from "../../src/index.js";
import { instrument, JOB_CHANNEL } from "../../src/operate/telemetry/index.js";
import { managed, manual, openQueue } from "../support/queues.js";
import { everyStorage } from "../support/storages.js";

function record(queue) {
  const messages = [];
  const listener = (message) => messages.push(message);
  const stop = instrument({ queues: [queue] });
  subscribe(JOB_CHANNEL, listener);
  onTestFinished(() => void unsubscribe(JOB_CHANNEL, listener));
  const lines = () => messages.map(({ event, job }) => `${event} ${job.seq}`);
  return { messages, lines, stop };
}

describe.each(everyStorage)("on $name", (storage) => {
  test("each attempt is started, and ended once under the same execution", async () => {
    const processor = (_signal, data, progress, { attempts }) => {
      if (data === "doomed" || attempts === 1) throw new Error(`attempt ${attempts}`);
      progress(0.5);
      return "done";
    };
    const retry = { maxRetries: 1, backoff: () => 0 };
    const queue = openQueue(processor, { persistence: storage.create()(), retry });
    const { messages, lines } = record(queue);
    await queue.result(await queue.add("flaky"));
    await queue.add("doomed");
    await queue.idle();

    expect(lines()).toEqual([
      ...["started 1", "retrying 1", "started 1", "progress 1", "completed 1"],
      ...["started 2", "retrying 2", "started 2", "failed 2"],
    ]);
    const executions = messages.map(({ execution }) => execution);
    expect(executions.map((one) => executions.indexOf(one))).toEqual([0, 0, 2, 2, 2, 5, 5, 7, 7]);
    expect(messages[4]).toMatchObject({ queue: "jobs", job: { data: "flaky", result: "done" } });
    expect(messages[8].job.error.message).toBe("attempt 2");
  });

  test("an attempt that is removed or handed back is aborted", async () => {
    const { processor, call } = manual();
    const queue = openQueue(processor, { persistence: storage.create()() });
    const { lines } = record(queue);
    await queue.addBatch(["removed", "handed back"]);
    await call(0);
    await queue.remove(1);
    await call(1);
    await queue.destroy();
    await expect.poll(lines).toEqual(["started 1", "aborted 1", "started 2", "aborted 2"]);
  });
});

test("a silent job is stalled and goes on", async () => {
  const { processor, call } = manual();
  const queue = openQueue(processor, { ackTimeout: 5 });
  const { lines, messages } = record(queue);
  queue.add("slow");
  await expect.poll(lines).toEqual(["started 1", "stalled 1"]);
  (await call(0)).resolve();
  await queue.idle();
  expect(messages[2].event).toBe("completed");
  expect(messages[2].execution).toBe(messages[0].execution);
});

test("a batch queue's jobs are published one by one, until it is stopped", async () => {
  const queue = managed(batchQueue("rows", (_signal, jobs) => jobs.map(() => 1), { size: 2 }));
  const { lines, stop } = record(queue);
  expect(() => instrument({ queues: [queue] })).toThrow('"rows" is already instrumented');
  queue.addBatch([1, 2]);
  await queue.idle();
  stop();
  queue.addBatch([3, 4]);
  await queue.idle();
  expect(lines()).toEqual(["started 1", "started 2", "completed 1", "completed 2"]);
  instrument({ queues: [queue] });
  stop();
  queue.addBatch([5, 6]);
  await queue.idle();
  expect(lines()).toHaveLength(8);
});

test("bad options are named", () => {
  expect(() => instrument({ queues: [{}] })).toThrow("instrument: queues[0] must be a queue");
  expect(() => instrument({ queue: [] })).toThrow("unknown option queue");
  expect(() => instrument([])).toThrow("options must be an object");
});
