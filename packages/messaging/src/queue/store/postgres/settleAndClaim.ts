import { COMMITTED_ONLY } from "@millrace/internal";
import { COMPLETED, WAITING } from "../JobState.js";
import type { Claim, ClaimRequest, Keep, Settlement } from "../JobStore.js";
import {
  isPlainCompletion,
  type LeasedJob,
  type LeaseUpdate,
  type Outcome,
  type RateLimit,
} from "../records.js";
import { leasedJobOf } from "../rows.js";
import type { QueueFunctions } from "./QueueFunctions.js";
import { getData, getJobs } from "./readJobs.js";

/** How much data a claim's answer may carry; see LEASED_JOB. */
const INLINE_BYTES = 128 * 1024;
/** Until this many jobs have been claimed, too few dead index entries are there to matter. */
const RESUME_AFTER_JOBS = 1000;
/** A job can turn up behind where a claim resumes (a late commit, say), so it does only this long. */
const RESUME_FOR_MS = 500;
/** From this many outcomes, rows cost the server far more than a second statement does. */
const PARALLEL_FROM = 64;

type Text = string | null;
type LeasedTuple = readonly [
  ...always: [seq: number, priority: number],
  ...numbers: [attempts: number, stalls: number, flags: number, addedAt: number],
  ...texts: [group: Text, id: Text, dedupeKey: Text, options: Text, data: Text | undefined],
];
/** Where a tuple has its data: null if that is large, and missing if the whole job must be read. */
const DATA = 10;

interface Answer {
  /** The seqs that were accepted, or null for all. */
  readonly held: number[] | null;
  readonly prunedTo: number;
  readonly claim: {
    readonly jobs: LeasedTuple[];
    /** Null if they go by priority and seq. */
    readonly order: number[] | null;
    readonly now: number;
    readonly wakeInMs: number | null;
    readonly rateLimit: RateLimit | null;
    readonly isRateLimited: boolean;
  } | null;
}

/** Where this process's last claim and pruning stopped, so that the next can begin there. */
export class ResumePoints {
  afterRank: number | undefined;
  afterSeq: number | undefined;
  prunedTo = 0;
  claimed = 0;
  #forgottenAt = 0;

  /** Forgets them if they are too old. */
  refresh(): this {
    const now = Date.now();
    if (this.claimed < RESUME_AFTER_JOBS || Math.abs(this.#forgottenAt - now) > RESUME_FOR_MS) {
      this.afterRank = undefined;
      this.prunedTo = 0;
      this.#forgottenAt = now;
    }
    return this;
  }
}

/** One statement, or in a backlog of short jobs two at once, which the server runs on two cores. */
export async function settleAndClaim(
  functions: QueueFunctions,
  points: ResumePoints,
  outcomes: readonly Outcome[],
  keep: Keep,
  request: ClaimRequest | undefined,
): Promise<Settlement> {
  const isParallel =
    request !== undefined &&
    outcomes.length >= PARALLEL_FROM &&
    functions.known.counts.waiting >= request.limit + request.prefetch &&
    outcomes.every(({ state }) => state === COMPLETED);
  if (!isParallel || request.prefetch === 0)
    return send(functions, points, outcomes, keep, request);
  // The worker takes an answer or a failure to mean that nothing is under way any more.
  const [claimed, settled] = await Promise.allSettled([
    send(functions, points, [], keep, request),
    send(functions, points, outcomes, keep, undefined),
  ]);
  if (settled.status === "rejected") throw settled.reason;
  const { accepted } = settled.value;
  if (claimed.status === "rejected") return { accepted, claim: undefined, claimFailure: claimed };
  const { claim } = claimed.value;
  // The claim has not seen the groups, followers and limits that these outcomes free.
  const isShort = claim && claim.jobs.length < request.limit + request.prefetch;
  return { accepted, claim: isShort ? { ...claim, wakeInMs: 0 } : claim };
}

async function send(
  functions: QueueFunctions,
  points: ResumePoints,
  outcomes: readonly Outcome[],
  keep: Keep,
  request: ClaimRequest | undefined,
): Promise<Settlement> {
  const sorted = latestBySeq(outcomes);
  if (sorted.some(({ state }) => state === WAITING)) points.afterRank = undefined;
  const { afterRank, afterSeq, prunedTo } = points.refresh();
  // JSON has null for Infinity, which is no limit.
  const terms = { keep: [keep.completed, keep.failed], prunedTo, afterRank, afterSeq };
  const values = [
    JSON.stringify(request ? { ...terms, ...claimTerms(request) } : terms),
    numbers(sorted, ({ seq }) => seq),
    numbers(sorted, ({ token }) => token),
    numbers(sorted, ({ startedAt }) => startedAt),
    numbers(sorted, ({ duration }) => duration),
    column(sorted, ({ result }) => result),
    column(sorted, detailOf),
  ];
  const comment = request ? COMMITTED_ONLY : "";
  const { answer } = await functions.reply<Answer>("settle_and_claim", values, comment);
  if (outcomes.length > 0) points.prunedTo = answer.prunedTo;
  const claim = answer.claim ? await claimOf(functions, points, answer.claim) : undefined;
  return { accepted: verdicts(outcomes, sorted, answer.held), claim };
}

function claimTerms({ worker, token, limit, prefetch, limits }: ClaimRequest): object {
  return {
    workerKey: worker.key,
    workerId: worker.id,
    token,
    limit,
    prefetch,
    inlineSize: Math.floor(INLINE_BYTES / Math.max(limit + prefetch, 1)),
    rateLimit: limits.rateLimit,
    groupLimits: { concurrency: limits.groupConcurrency, rateLimit: limits.groupRateLimit },
  };
}

function detailOf(outcome: Outcome): string | undefined {
  if (isPlainCompletion(outcome)) return undefined;
  const { state, error, changedLogs } = outcome;
  const { delay, attempts, stalls, flags, progress, worker, history, letterHolder } = outcome;
  const numbers = { state, delay, attempts, stalls, flags, progress, letterHolder };
  return JSON.stringify({ ...numbers, error, changedLogs, worker, history });
}

async function claimOf(
  functions: QueueFunctions,
  points: ResumePoints,
  { jobs: tuples, order, now, wakeInMs, rateLimit, isRateLimited }: NonNullable<Answer["claim"]>,
): Promise<Claim> {
  const seqs = order ?? tuples.sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(seqIn);
  const last = tuples.at(-1);
  if (last) [points.afterSeq, points.afterRank] = order ? [] : last;
  points.claimed += tuples.length;

  const large = tuples.filter((tuple) => tuple[DATA] === null).map(seqIn);
  const largeData = large.length > 0 ? await getData(functions, large) : undefined;
  const bySeq = new Map<number, LeasedJob>();
  for (const tuple of tuples) {
    const data = tuple[DATA] ?? largeData?.get(seqIn(tuple));
    if (data !== undefined) bySeq.set(seqIn(tuple), jobOf(tuple, data));
  }
  if (bySeq.size < seqs.length) {
    const unread = seqs.filter((seq) => !bySeq.has(seq));
    for (const job of await getJobs(functions, unread)) bySeq.set(job.seq, job);
  }
  // A job that is missing was removed between the two reads.
  const jobs = seqs.flatMap((seq) => bySeq.get(seq) ?? []);
  return {
    jobs,
    now,
    wakeInMs: wakeInMs ?? Infinity,
    rateLimit: rateLimit ?? undefined,
    isRateLimited,
  };
}

const seqIn = (tuple: LeasedTuple): number => tuple[0];

function jobOf(tuple: LeasedTuple, data: string): LeasedJob {
  // By index, since an array pattern runs an iterator until the engine has optimized it.
  const { 0: seq, 1: priority, 2: attempts, 3: stalls, 4: flags, 5: added_at } = tuple;
  const { 6: group_name, 7: id, 8: dedupe_key, 9: options } = tuple;
  return leasedJobOf({
    seq,
    priority,
    attempts,
    stalls,
    flags,
    added_at,
    group_name,
    id,
    dedupe_key,
    options,
    data,
  });
}

/** One value of each item, or null if no item has it. */
export function column<Item>(
  items: readonly Item[],
  value: (item: Item) => unknown,
): unknown[] | null {
  const values = items.map(value);
  return values.some((one) => one !== undefined) ? values : null;
}

/** As an array's text, which the driver would be slow to make. */
function numbers(
  outcomes: readonly Outcome[],
  value: (outcome: Outcome) => number | undefined,
): string | null {
  return outcomes.length > 0 ? `{${JSON.stringify(outcomes.map(value)).slice(1, -1)}}` : null;
}

/** In the order of their seqs. Of two leases on one job only the later can be current. */
export function latestBySeq<Lease extends LeaseUpdate>(leases: readonly Lease[]): Lease[] {
  const sorted = leases.toSorted((a, b) => a.seq - b.seq || a.token - b.token);
  return sorted.filter((lease, i) => sorted[i + 1]?.seq !== lease.seq);
}

/** `held` is the seqs that the database accepted of those sent, or null for all of them. */
export function verdicts(
  asked: readonly LeaseUpdate[],
  sent: readonly LeaseUpdate[],
  held: number[] | null,
): boolean[] {
  if (!held && asked.length === sent.length) return asked.map(() => true);
  const seqs = held && new Set(held);
  const accepted = new Set(sent.filter(({ seq }) => seqs?.has(seq) ?? true));
  return asked.map((lease) => accepted.has(lease));
}
