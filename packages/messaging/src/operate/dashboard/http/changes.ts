import type { IncomingMessage } from "node:http";
import { editAll } from "../../../queue/bulkEdits.js";
import type { JobRef } from "../../../queue/watch/JobWatchers.js";
import { explain, InputError } from "../../shared/json/InputError.js";
import { applyEdit } from "../../shared/json/jsonForm.js";
import { parseValue } from "../../shared/json/parseRecords.js";
import { type AnyQueue, promote, runtimeOf } from "../../shared/queues.js";
import { workflowOf } from "../../shared/workflows.js";
import { HttpError } from "../HttpError.js";
import { badRequest, filterIn, jobIn, wholeIn } from "../views/query.js";
import { existingJob, LARGEST_EDITED, noSuchJob, tooLargeToEdit } from "../views/readJobs.js";
import { searchFilterIn } from "../views/scans.js";

type Change = (
  queue: AnyQueue,
  query: URLSearchParams,
  request: IncomingMessage,
) => Promise<object>;

/** By path. */
export const CHANGES: Record<string, Change> = {
  async "/api/pause"(queue) {
    await queue.pause();
    return { isPaused: true };
  },
  async "/api/resume"(queue) {
    await queue.resume();
    return { isPaused: false };
  },
  async "/api/limits"(queue, query) {
    const [concurrency, max] = [wholeIn(query, "concurrency", 1), wholeIn(query, "max", 1)];
    const windowMs = wholeIn(query, "windowMs", 1);
    if ((max === undefined) !== (windowMs === undefined)) {
      throw new HttpError(400, "A rate limit needs both max and windowMs");
    }
    const rateLimit = max && windowMs ? { max, windowMs } : undefined;
    await queue.setLimits({ concurrency, rateLimit }, { group: filterIn(query).group });
    return { concurrency, rateLimit };
  },

  async "/api/retry"(queue, query) {
    const job = jobIn(query);
    if (await queue.retry(job)) return { retried: 1 };
    throw await wrongStatus(queue, job, "not failed");
  },
  async "/api/promote"(queue, query) {
    const job = jobIn(query);
    if (await promote(queue, job)) return { promoted: 1 };
    throw await wrongStatus(queue, job, "not scheduled");
  },
  async "/api/remove"(queue, query) {
    await checkHoldsNoRuns(queue);
    const job = jobIn(query);
    if (await queue.remove(job)) return { removed: 1 };
    throw noSuchJob(job);
  },
  async "/api/update"(queue, query, request) {
    const edited = parseData(await dataIn(request));
    await checkHoldsNoRuns(queue);
    const { seq, data } = await existingJob(queue, jobIn(query));
    if (!(await queue.update(seq, { data: applyEdit(data, edited) }))) {
      throw await wrongStatus(queue, seq, "so it cannot be changed");
    }
    return { updated: 1, retried: Number(query.has("retry") && (await queue.retry(seq))) };
  },

  "/api/retry-all": async (queue, query) => ({
    retried: await changeAll(queue, query, "retry", "failed"),
  }),
  "/api/promote-all": async (queue, query) => ({
    promoted: await changeAll(queue, query, "promote", "scheduled"),
  }),
  "/api/remove-all": async (queue, query) => ({ removed: await changeAll(queue, query, "remove") }),
};

async function changeAll(
  queue: AnyQueue,
  query: URLSearchParams,
  change: "retry" | "promote" | "remove",
  onlyStatus?: "failed" | "scheduled",
): Promise<number> {
  const runtime = runtimeOf(queue);
  runtime.checkUsable(`${change}All`);
  if (change === "remove") await checkHoldsNoRuns(queue);
  const { status = onlyStatus, ...filter } = await searchFilterIn(runtime, query);
  if (!status || (onlyStatus && status !== onlyStatus)) {
    throw badRequest("status", status ?? null, onlyStatus ?? "given");
  }
  return editAll(runtime, change, { ...filter, status });
}

async function checkHoldsNoRuns(queue: AnyQueue): Promise<void> {
  if ((await workflowOf(queue)) === undefined) return;
  throw new HttpError(
    409,
    "These jobs are a workflow's runs, which this would strand. Cancel the runs",
  );
}

async function wrongStatus(queue: AnyQueue, job: JobRef, why: string): Promise<HttpError> {
  const { seq, status } = await existingJob(queue, job);
  return new HttpError(409, `Job ${seq} is ${status}, ${why}`);
}

/** The text in the Millrace-Data header, or else in the body. */
export async function dataIn(request: IncomingMessage & { body?: unknown }): Promise<string> {
  const header = request.headers["millrace-data"];
  if (typeof header === "string") return new URLSearchParams(header).get("data") ?? "";
  // The application's body parser may have come first.
  if (request.readableEnded) {
    if (typeof request.body === "string" || Buffer.isBuffer(request.body)) return `${request.body}`;
    throw new HttpError(400, "The application read this request's body before the dashboard could");
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= LARGEST_EDITED) chunks.push(chunk);
  }
  if (size > LARGEST_EDITED) throw tooLargeToEdit();
  return Buffer.concat(chunks).toString();
}

export function parseData(text: string): unknown {
  try {
    return parseValue(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new HttpError(400, `Nothing was changed: ${explain(error, text)}`);
  }
}
