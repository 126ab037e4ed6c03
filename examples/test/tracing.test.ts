import { execFileSync } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { fileURLToPath } from "node:url";
import { jobQueue } from "@millrace/messaging";
import { instrument, STEP_CHANNEL } from "@millrace/messaging/telemetry";
import {
  fromTrigger,
  memoryAdapter,
  pipeline,
  step,
  subPipeline,
  task,
} from "@millrace/orchestrate";
import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { expect, onTestFinished, test, vi } from "vitest";
import { jobId, traceWork } from "../src/tracing/traceWork.js";

vi.setConfig({ testTimeout: 60_000 });

function traced() {
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  onTestFinished(traceWork(provider.getTracer("test")).stop);
  return async () => {
    await provider.forceFlush();
    return exporter.getFinishedSpans();
  };
}

const failsOnce = () => vi.fn().mockRejectedValueOnce(new Error("busy")).mockResolvedValue("ok");
const retry = { maxRetries: 1, backoff: () => 0 };

test("the example prints a job's span above its steps'", () => {
  const main = fileURLToPath(new URL("../dist/tracing/main.js", import.meta.url));
  expect(execFileSync(process.execPath, [main], { encoding: "utf8" })).toBe(
    "process orders > invoice total: completed\n" +
      "process orders > invoice render: completed\n" +
      "process orders: completed\n",
  );
});

test("each attempt is a trace of its own, and a failure marks its spans", async () => {
  const finished = traced();
  const steps = { order: step(fromTrigger()), charge: task(["order"], failsOnce()) };
  const flow = pipeline(steps, { name: "pay" });
  const processor = (_signal, data, _progress, { seq }) =>
    flow.run(data, { id: jobId("orders", seq) });
  const queue = jobQueue("orders", processor, { retry });
  instrument({ queues: [queue], pipelines: [flow] });
  await queue.result(queue.add(1));

  const spans = await finished();
  expect(
    spans.map(({ name, status, attributes }) => [
      name,
      status.code,
      attributes["millrace.outcome"],
    ]),
  ).toEqual([
    ["pay charge", SpanStatusCode.ERROR, "failed"],
    ["process orders", SpanStatusCode.ERROR, "retrying"],
    ["pay charge", SpanStatusCode.UNSET, "completed"],
    ["process orders", SpanStatusCode.UNSET, "completed"],
  ]);
  const traces = spans.map((span) => span.spanContext().traceId);
  expect(traces.map((id) => traces.indexOf(id))).toEqual([0, 0, 2, 2]);
  expect(spans[0].events).toMatchObject([{ attributes: { "exception.message": "busy" } }]);
  expect(spans[3]).toMatchObject({
    kind: SpanKind.CONSUMER,
    attributes: { "millrace.attempt": 2 },
  });
});

test("a job that is removed while it runs leaves no span open", async () => {
  const finished = traced();
  const hang = vi.fn(() => new Promise(() => {}));
  const flow = pipeline({ input: step(fromTrigger()), wait: task(["input"], hang) });
  const queue = jobQueue("slow", (signal) => flow.run(undefined, { signal }));
  instrument({ queues: [queue], pipelines: [flow] });
  const seq = queue.add(1);
  await vi.waitUntil(() => hang.mock.calls.length, 30_000);
  queue.remove(seq);
  await queue.idle();
  const outcomes = (await finished()).map(({ name, attributes }) => [
    name,
    attributes["millrace.outcome"],
  ]);
  expect(outcomes).toContainEqual(["process slow", "aborted"]);
  expect(outcomes).toContainEqual(["pipeline wait", "aborted"]);
});

test("steps are published with their retries, skips, children and restored results", async () => {
  const inner = failsOnce();
  const flow = pipeline(
    {
      input: step(fromTrigger()),
      fetch: task(["input"], failsOnce(), { retry }),
      child: subPipeline(["fetch"], () => ({ steps: { inner: task([], inner) } })),
      extra: task(["child"], () => 1, { skip: () => true }),
    },
    { name: "sync", persistence: memoryAdapter() },
  );
  const messages = [];
  const listener = (message) => messages.push(message);
  subscribe(STEP_CHANNEL, listener);
  onTestFinished(() => void unsubscribe(STEP_CHANNEL, listener));
  instrument({ pipelines: [flow] });
  expect(() => instrument({ pipelines: [flow] })).toThrow("already instrumented");

  await expect(flow.run(1, { id: "a" })).rejects.toThrow("busy");
  await flow.run(1, { id: "a" });
  expect(messages.map(({ step, event }) => `${step} ${event}`)).toEqual([
    ...["fetch started", "fetch retrying", "fetch completed"],
    ...[
      "child started",
      "child/inner started",
      "child/inner failed",
      "child failed",
      "extra skipped",
    ],
    ...["fetch restored", "child started", "child/inner started", "child/inner completed"],
    ...["child completed", "extra skipped"],
  ]);
  expect(messages[2]).toMatchObject({ pipeline: "sync", runId: "a", attempts: 2 });
  expect(messages[2].execution).toBe(messages[0].execution);
});
