import { retryFailed } from "../../observe/retryFailed.js";
import type { AnyQueue } from "../../observe/subjects.js";
import { seqIn } from "../screen/query.js";
import { noSuchJob } from "../screen/readJobs.js";
import { Refusal } from "./Refusal.js";

type Change = (queue: AnyQueue, query: URLSearchParams) => Promise<object>;

/** By path. They take no body, so an application's body parser cannot get in their way. */
export const CHANGES: Record<string, Change> = {
  async "/api/pause"(queue) {
    await queue.pause();
    return { isPaused: true };
  },
  async "/api/resume"(queue) {
    await queue.resume();
    return { isPaused: false };
  },
  async "/api/retry"(queue, query) {
    const seq = seqIn(query);
    if (await queue.retry(seq)) return { retried: 1 };
    const job = await queue.getJob(seq);
    throw job ? new Refusal(409, `Job ${seq} is ${job.status}, not failed`) : noSuchJob(seq);
  },
  async "/api/retry-all"(queue) {
    return { retried: await retryFailed(queue) };
  },
  async "/api/remove"(queue, query) {
    const seq = seqIn(query);
    if (await queue.remove(seq)) return { removed: 1 };
    throw noSuchJob(seq);
  },
};
