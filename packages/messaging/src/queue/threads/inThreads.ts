import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import {
  aDuration,
  aWholeNumber,
  type CancelTimer,
  checkOptions,
  invalid,
  startTimer,
  toError,
} from "@millrace/internal";
import { decode, encode } from "@millrace/utils/codec";
import { markUnrecoverable, RetryAfter, UnrecoverableError } from "../../base/errors.js";
import { DroppedResult, storedPayloads } from "../../base/Payloads.js";
import type { Processor } from "../worker/ProcessorRunner.js";
import type { ThreadOutcome, ThreadReport } from "./protocol.js";
import { ThreadPool } from "./ThreadPool.js";
import { fileUrl } from "./thread.file.js";

export interface ThreadOptions {
  /**
   * How many jobs run at once. Default: the number of cores. Give the queue the same `concurrency`:
   * with less, threads stand idle, and with more, a job's `timeout` runs while it waits for one.
   */
  threads?: number;
  /**
   * Milliseconds that an aborted job has to end by itself, before its thread is stopped. Default: 500.
   * Shorter than its cleaning up, it cuts that off.
   */
  abortGraceMs?: number;
}

const CALLER = "inThreads";

/**
 * Makes a processor that runs the default export of the module at `url`, itself a processor, in a pool
 * of worker threads. Threads start when they are needed, and keep no idle process alive.
 */
// biome-ignore lint/suspicious/noExplicitAny: the module's types cannot be known from its URL
export function inThreads<T = any, R = any>(
  url: URL | string,
  options: ThreadOptions = {},
): Processor<T, R> {
  checkOptions(CALLER, options, { threads: aWholeNumber(1), abortGraceMs: aDuration });
  const { threads = availableParallelism(), abortGraceMs = 500 } = options;
  const pool = new ThreadPool(threadFile(), threads);
  const href = moduleUrl(url);

  return async (signal, data, progress, job) => {
    const { seq, attempts, group, id } = job;
    const encoded = encodeData(data, seq);
    const { port1, port2: port } = new MessageChannel();
    const shared = new SharedArrayBuffer(16);
    const unread = new Int32Array(shared, 0, 1);
    const latest = new Float64Array(shared, 8, 1);
    const stopping = new AbortController();
    let cancelStop: CancelTimer | undefined;

    function receive(report: ThreadReport): void {
      if (report[0] === "log") {
        job.log?.(report[1]);
        return;
      }
      progress(report[1]);
      const wasLast = Atomics.sub(unread, 0, 1) === 1;
      if (wasLast && !Object.is(latest[0], report[1])) progress(latest[0] as number);
    }

    function abort(): void {
      port1.postMessage(storedPayloads(CALLER).packError(toError(signal.reason)));
      cancelStop = startTimer(abortGraceMs, () => stopping.abort());
    }

    port1.on("message", receive);
    signal.addEventListener("abort", abort, { once: true });
    try {
      const context = { seq, attempts, group, id };
      const task = { url: href, data: encoded, job: context, port, unread, latest };
      return resultOf(await pool.run(task, signal, stopping.signal)) as R;
    } finally {
      signal.removeEventListener("abort", abort);
      cancelStop?.();
      // The outcome comes on another port, and may have overtaken the last reports.
      for (let left = receiveMessageOnPort(port1); left; left = receiveMessageOnPort(port1)) {
        receive(left.message);
      }
      port1.close();
    }
  };
}

function encodeData(data: unknown, seq: number): string {
  try {
    return encode(data);
  } catch (cause) {
    const message = `${CALLER}: job ${seq} cannot be sent to a thread: ${toError(cause).message}`;
    throw new UnrecoverableError(message, { cause });
  }
}

function resultOf(outcome: ThreadOutcome): unknown {
  if (outcome[0] === "retryAfter") throw new RetryAfter(outcome[1]);
  const value = decode(outcome[1]);
  if (outcome[0] === "completed") return value;
  if (outcome[0] === "dropped") return new DroppedResult(value);
  throw outcome[0] === "unrecoverable" ? markUnrecoverable(value as Error) : value;
}

function moduleUrl(given: URL | string): string {
  const text = String(given);
  if (!isAbsolute(text) && !(text.startsWith("file:") && URL.canParse(text))) {
    const allowed = 'an absolute path or a file URL, such as new URL("./job.js", import.meta.url)';
    throw invalid(CALLER, "url", given instanceof URL ? text : given, allowed);
  }
  const url = isAbsolute(text) ? pathToFileURL(text) : new URL(text);
  if (existsSync(url)) return url.href;
  throw new Error(
    `${CALLER}: there is no file ${fileURLToPath(url)}. A thread loads it as it is, so a bundled ` +
      "application must build it as an entry point of its own",
  );
}

function threadFile(): string {
  let cause: unknown;
  try {
    const file = fileURLToPath(fileUrl());
    // A bundler may have copied the file under another name, without what it imports.
    if (/[\\/]shared[\\/]thread\.c?js$/.test(file) && existsSync(file)) return file;
  } catch (error) {
    cause = error;
  }
  throw new Error(
    `${CALLER}: threads start from files of @millrace/messaging, so that package cannot be bundled. ` +
      "Install it beside the bundle, and mark it as external: --external:@millrace/messaging/threads " +
      'in esbuild, or serverExternalPackages: ["@millrace/messaging"] in Next.js',
    { cause },
  );
}
