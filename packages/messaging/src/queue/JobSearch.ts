import { isError, isThenable } from "@millrace/internal";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { Payload, Payloads } from "../base/Payloads.js";
import { type JobStatus, STATUS_OF } from "./store/JobState.js";
import { type JobStore, MOST_CONTAINED } from "./store/JobStore.js";
import type { StoredJob } from "./store/records.js";

/** Which jobs. Those that match have all that is given. */
export interface JobFilter {
  /** Default: jobs of every status. */
  status?: JobStatus;
  /** Default: jobs of every group, and of none. */
  group?: string;
  /** Text, never a pattern, to find in any letter case in a job's id, data or last error. */
  search?: string;
}

export interface SearchFilter extends JobFilter {
  /** The whole message of its last error. */
  errorMessage?: string;
  /** The highest seq. */
  upTo?: number;
}

interface Searched {
  readonly store: JobStore;
  readonly payloads: Payloads;
}

/** A step looks at no more jobs than this, or reads no more whole, so that it takes a few milliseconds. */
const MOST_SCANNED = 8192;
const MOST_SEARCHED_IN_MEMORY = 500;
const MOST_READ = 500;
/** NaN, the infinities and -0 as text and as JSON. The codec stores none of them in these letters. */
const STORED_AS_CODES = "nan infinity null 0";

/** Finds a queue's jobs in the order of their seqs, in short steps, any of which may find none. */
export class JobSearch {
  /** Every job up to this seq has been given or ruled out. */
  after: number;
  /** The highest seq to look at. It is known after the first step. */
  lastSeq: number;
  readonly #queue: Searched;
  readonly #filter: SearchFilter;
  readonly #needle: string | undefined;
  /** Seqs that the store could not rule out, last first, and how far it has looked. */
  #candidates: number[] = [];
  #scannedTo: number;
  /** Doubled at each scan, so that a page costs no more than twice the walk to its last job. */
  #rows = 0;

  constructor(queue: Searched, filter: SearchFilter, after = 0) {
    this.after = this.#scannedTo = after;
    this.lastSeq = filter.upTo ?? Infinity;
    this.#queue = queue;
    this.#filter = filter;
    this.#needle = filter.search ? fold(filter.search) : undefined;
  }

  get isDone(): boolean {
    return this.after >= this.lastSeq;
  }

  nextJobs(limit: number): MaybePromise<StoredJob[]> {
    return andThen(this.#nextCandidates(Math.min(limit, MOST_READ)), (seqs) =>
      andThen(seqs.length > 0 ? this.#queue.store.get(seqs) : [], (jobs) =>
        jobs.filter((job) => this.#matches(job)).sort((a, b) => a.seq - b.seq),
      ),
    );
  }

  nextSeqs(limit: number): MaybePromise<number[]> {
    if (!this.#readsValues) return this.#nextCandidates(limit);
    return andThen(this.nextJobs(limit), (jobs) => jobs.map(({ seq }) => seq));
  }

  get #readsValues(): boolean {
    return this.#needle !== undefined || this.#filter.errorMessage !== undefined;
  }

  #nextCandidates(limit: number): MaybePromise<number[]> {
    const take = (): number[] => {
      const seqs = this.#candidates.splice(-limit).reverse();
      this.after = this.#candidates.length > 0 ? (seqs.at(-1) as number) : this.#scannedTo;
      return seqs;
    };
    if (this.#candidates.length > 0 || this.isDone) return take();
    const { store } = this.#queue;
    const { status, group } = this.#filter;
    const most = this.#readsValues && !store.database ? MOST_SEARCHED_IN_MEMORY : MOST_SCANNED;
    this.#rows = Math.min(Math.max(2 * this.#rows, limit), most);
    const contains = this.#readsValues ? plainRuns(this.#needle ?? "") : undefined;
    const request = { status, group, contains, after: this.#scannedTo, rows: this.#rows };
    return andThen(store.scan(request), ({ seqs, scannedTo, lastSeq }) => {
      // Jobs that are added meanwhile are left out, or a search of a busy queue might never end.
      this.lastSeq = Math.min(this.lastSeq, lastSeq);
      this.#scannedTo = Math.max(Math.min(scannedTo, this.lastSeq), this.#scannedTo);
      this.#candidates = seqs.filter((seq) => seq <= this.lastSeq).reverse();
      return take();
    });
  }

  #matches(job: StoredJob): boolean {
    const { status, errorMessage } = this.#filter;
    if (status !== undefined && STATUS_OF[job.state] !== status) return false;
    if (!this.#readsValues) return true;
    const error = this.#unpack(job.error) as Error | undefined;
    if (errorMessage !== undefined && error?.message !== errorMessage) return false;
    const needle = this.#needle;
    if (needle === undefined || contains([job.id, error], needle)) return true;
    const data = this.#unpack(job.data);
    return contains(data, needle) || containsAsJson(data, needle);
  }

  #unpack(payload: Payload): unknown {
    try {
      return this.#queue.payloads.unpack(payload);
    } catch {
      // A damaged value matches nothing.
      return undefined;
    }
  }
}

/** One page, however many steps that takes. */
export function listJobs(
  queue: Searched,
  { after = 0, limit, ...filter }: SearchFilter & { after?: number; limit: number },
): MaybePromise<StoredJob[]> {
  const search = new JobSearch(queue, filter, after);
  const page: StoredJob[] = [];
  // Many of the jobs that a search reads may not match, so it reads more than the page lacks.
  const least = filter.search ? 100 : 1;
  const readOn = (): MaybePromise<StoredJob[]> => {
    while (page.length < limit && !search.isDone) {
      const jobs = search.nextJobs(Math.max(limit - page.length, least));
      const step = andThen(jobs, (found) => page.push(...found));
      if (isThenable(step)) return step.then(readOn);
    }
    return page.slice(0, limit);
  };
  return readOn();
}

/** A final sigma is the one letter whose lower case depends on what follows. */
function fold(text: string): string {
  return text.toLowerCase().replaceAll("ς", "σ");
}

/** ASCII letters and digits are stored as they are, so a database can rule jobs out by them. */
function plainRuns(needle: string): string[] {
  // Two letters that are not ASCII fold to it: the Kelvin sign to k, and İ to an i and a dot.
  const runs = new Set(needle.replace(/k|i\u0307|i$/g, " ").match(/[a-z0-9]+/g));
  return [...runs]
    .filter((run) => !STORED_AS_CODES.includes(run))
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_CONTAINED);
}

/** So that text copied from a job's data as it is shown, quotes and all, is found. */
function containsAsJson(data: unknown, needle: string): boolean {
  if (!/["{}[\]:,]/.test(needle)) return false;
  try {
    const json = fold(JSON.stringify(data));
    // A list shows data on one line, and a job's own page with a space after each key.
    return json.includes(needle) || json.includes(needle.replaceAll('": ', '":'));
  } catch {
    return false;
  }
}

/** Looks in every key and in the text of every value, and in errors' names, messages and causes. */
function contains(root: unknown, needle: string): boolean {
  const seen = new Set<object>();
  const left = [root];
  while (left.length > 0) {
    const value = left.pop();
    if (value === undefined || value === null || typeof value === "function") continue;
    if (typeof value !== "object") {
      if (fold(String(value)).includes(needle)) return true;
      continue;
    }
    if (seen.has(value) || ArrayBuffer.isView(value)) continue;
    seen.add(value);
    if (isError(value)) left.push(value.name, value.message, value.cause, ...Object.values(value));
    else if (value instanceof Date || value instanceof URL) left.push(value.toJSON());
    else if (value instanceof RegExp) left.push(String(value));
    else if (Array.isArray(value)) value.forEach((item) => void left.push(item));
    else if (value instanceof Map || value instanceof Set)
      for (const item of value) left.push(item);
    else for (const entry of Object.entries(value)) left.push(...entry);
  }
  return false;
}
