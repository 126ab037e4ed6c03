// Runs one job that is a pipeline, and prints its spans. A real program would export them instead.
import { jobQueue } from "@millrace/messaging";
import { instrument } from "@millrace/messaging/telemetry";
import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { jobId, traceWork } from "./traceWork.js";

const exporter = new InMemorySpanExporter();
const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
traceWork(provider.getTracer("millrace"));

const invoice = pipeline(
  {
    amounts: step(fromTrigger<number[]>()),
    total: task(["amounts"], (_signal, [amounts]: [number[]]) => amounts.reduce((a, b) => a + b)),
    render: task(["total"], (_signal, [total]: [number]) => `Total: ${total}`),
  },
  { name: "invoice" },
);
const orders = jobQueue<number[], unknown>("orders", (signal, amounts, _progress, job) =>
  invoice.run(amounts, { id: jobId("orders", job.seq), signal }),
);
instrument({ queues: [orders], pipelines: [invoice] });

await orders.result(orders.add([12, 30]));
await provider.forceFlush();

const spans = exporter.getFinishedSpans();
for (const { name, attributes, parentSpanContext } of spans) {
  const parent = spans.find((span) => span.spanContext().spanId === parentSpanContext?.spanId);
  console.log(`${parent ? `${parent.name} > ` : ""}${name}: ${attributes["millrace.outcome"]}`);
}
