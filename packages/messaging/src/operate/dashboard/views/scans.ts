// Reads that may go through every job. A request does one step, and the page asks for the next.
import { createHash } from "node:crypto";
import type { SearchFilter } from "../../../queue/JobSearch.js";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import { cut } from "../../shared/describe.js";
import { countJobs, findJobs, groupFailures, messageOf } from "../../shared/searchJobs.js";
import { HttpError } from "../HttpError.js";
import type { CountStep, FailuresStep, ScanStep, SearchStep } from "../PageData.js";
import { filterIn, wholeIn } from "./query.js";
import { rowOf } from "./readJobs.js";

const STEP_MS = 400;
const ROWS_IN_A_STEP = 20;
const GROUPS_IN_A_STEP = 1000;
/** Percent-encoded, a message of this length still fits any server's limit on a URL. */
const MESSAGE_LENGTH = 300;

type Scan = (runtime: QueueRuntime, query: URLSearchParams) => Promise<ScanStep>;

/** By path. */
export const SCANS: Record<string, Scan> = {
  async "/api/search"(runtime, query): Promise<SearchStep> {
    const filter = await searchFilterIn(runtime, query);
    const range = { ...rangeIn(query), limit: ROWS_IN_A_STEP };
    const { found, ...end } = await findJobs(runtime, filter, range);
    return { ...end, rows: found.map((job) => rowOf(runtime, job)) };
  },
  async "/api/count"(runtime, query): Promise<CountStep> {
    const filter = await searchFilterIn(runtime, query);
    const { found, ...end } = await countJobs(runtime, filter, rangeIn(query));
    return { ...end, count: found };
  },
  async "/api/failures"(runtime, query): Promise<FailuresStep> {
    const range = { ...rangeIn(query), limit: GROUPS_IN_A_STEP };
    const { found, ...end } = await groupFailures(runtime, range);
    const groups = found.map(({ message, count, seq }) => {
      const key = createHash("sha256").update(message, "utf16le").digest("base64url");
      const error = forUrl(message);
      return { key, count, error, errorOf: error === message ? undefined : seq };
    });
    return { ...end, groups };
  },
};

export async function searchFilterIn(
  runtime: QueueRuntime,
  query: URLSearchParams,
): Promise<SearchFilter> {
  const { error, errorOf, ...rest } = filterIn(query);
  const filter = { ...rest, upTo: wholeIn(query, "upTo"), errorMessage: error };
  if (errorOf === undefined) return filter;
  const [job] = await runtime.store.get([errorOf]);
  const errorMessage = job && messageOf(runtime, job);
  if (errorMessage !== undefined && forUrl(errorMessage) === error) {
    return { ...filter, errorMessage };
  }
  throw new HttpError(409, "These failures have changed. Choose them from the list again");
}

function forUrl(message: string): string {
  return cut(message, MESSAGE_LENGTH).replace(/\p{Surrogate}/gu, "\ufffd");
}

function rangeIn(query: URLSearchParams) {
  return { after: wholeIn(query, "from"), timeMs: STEP_MS };
}
