// What each thread of the pool runs.
import { aString, check, invalid, toError } from "@millrace/internal";
import { decode, encode } from "@millrace/utils/codec";
import { isRetryAfter, isUnrecoverable } from "../../base/errors.js";
import { storableForm, storedPayloads } from "../../base/Payloads.js";
import type { JobContext, Processor } from "../worker/ProcessorRunner.js";
import type { ThreadOutcome, ThreadReport, ThreadTask } from "./protocol.js";

const CALLER = "inThreads";
/** A loop that reports faster than the main thread reads would otherwise fill the memory. */
const MOST_UNREAD = 100;

export async function runTask(task: ThreadTask): Promise<ThreadOutcome> {
  const { port, unread, latest } = task;
  const controller = new AbortController();
  const send = (report: ThreadReport): void => port.postMessage(report);
  port.on("message", (reason: string) => controller.abort(decode(reason)));

  function progress(value: number): void {
    if (typeof value !== "number") throw invalid(CALLER, "progress", value, "a number from 0 to 1");
    latest[0] = value;
    if (Atomics.load(unread, 0) >= MOST_UNREAD) return;
    Atomics.add(unread, 0, 1);
    send(["progress", value]);
  }

  function log(text: string): void {
    check(CALLER, "what job.log is given", text, aString);
    send(["log", text]);
  }

  let result: unknown;
  try {
    const processor = await loadProcessor(task.url);
    // As on the main thread, a copy of the context leaves `log` out.
    const job = Object.defineProperty(task.job, "log", { value: log }) as JobContext;
    result = await processor(controller.signal, decode(task.data), progress, job);
  } catch (thrown) {
    const error = toError(thrown);
    if (isRetryAfter(error)) return ["retryAfter", error.ms];
    return [isUnrecoverable(error) ? "unrecoverable" : "failed", encodeError(error)];
  }
  try {
    return ["completed", encode(storableForm(result))];
  } catch (error) {
    return ["dropped", encodeError(toError(error))];
  }
}

function encodeError(error: Error): string {
  return storedPayloads(CALLER).packError(error) as string;
}

async function loadProcessor(url: string): Promise<Processor<unknown, unknown>> {
  // The CommonJS build would turn a visible `import()` into a `require`, which takes no URL.
  const exported = (await new Function("url", "return import(url)")(url)).default;
  // A module that was compiled to CommonJS has its default export one level down.
  const processor = typeof exported === "function" ? exported : exported?.default;
  if (typeof processor === "function") return processor;
  throw invalid(CALLER, `the default export of ${url}`, exported, "a processor function");
}
