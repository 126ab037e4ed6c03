import { escapeText, unescapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import type { JobPosition, JobRange } from "../JobRange.js";
import { WAITING, WAITING_IN_GROUP } from "../JobState.js";
import type {
  Change,
  Claim,
  ClaimRequest,
  JobStore,
  Keep,
  LeasedJob,
  LeaseTerms,
  NewJob,
  NewSchedule,
  Outcome,
  Page,
  Renewal,
  Schedules,
  StateCounts,
  StoredJob,
  Summary,
} from "../JobStore.js";
import { fromColumn, type ScheduleRow, scheduleOf, toColumn } from "../sql/JobRow.js";
import { stateCountsOf } from "../sql/RowCounts.js";
import { Bookmarks } from "./Bookmarks.js";
import { browseJobs } from "./browseJobs.js";
import { sumOf } from "./KnownCounts.js";
import { getJobs, listJobs, unfinishedJobs } from "./readJobs.js";
import { Session } from "./Session.js";
import { LAST_SEQ } from "./sql/fragments.js";
import { Writes } from "./Writes.js";

/** How much data a claim's answer may carry; see LEASED_JOB. */
const INLINE_BYTES = 128 * 1024;

type LeasedTuple = readonly [
  seq: number,
  priority: number,
  attempts: number,
  stalls: number,
  group: string | null,
  dedupeKey: string | null,
  data: string | null,
];

export class PostgresJobStore implements JobStore {
  readonly isAsync = true;
  readonly inUserTransaction = false;
  readonly #session: Session;
  readonly #writes = new Writes((jobs) => this.#add(jobs));
  readonly #bookmarks = new Bookmarks();

  /** The names of the queues in a schema. It changes nothing. */
  static async queueNames(db: PostgresConnection): Promise<string[]> {
    const table = `${db.schema}.millrace_queues`;
    const found = await db.query("SELECT 1 WHERE to_regclass($1) IS NOT NULL", [table]);
    if (found.rows.length === 0) return [];
    const sql = `SELECT name FROM ${table} ORDER BY name COLLATE "C"`;
    return (await db.query<{ name: string }>(sql)).rows.map(({ name }) => unescapeText(name));
  }

  constructor(db: PostgresConnection, name: string) {
    this.#session = new Session(db, name);
  }

  get isClosed(): boolean {
    return this.#session.db.isClosed;
  }

  flush(): Promise<unknown> {
    return this.#writes.done;
  }

  async open(): Promise<void> {
    await this.#session.open();
  }

  add(jobs: readonly NewJob[], client?: unknown): Promise<number[]> {
    return client ? this.#add(jobs, client as PostgresQueryable) : this.#writes.add(jobs);
  }

  async claim({ limit, token, leaseMs, limits }: ClaimRequest): Promise<Claim> {
    const [afterRank, afterSeq] = this.#bookmarks.refresh().claimed ?? [];
    const { rateLimit, groupConcurrency, groupRateLimit } = limits;
    const { jobs, wakeInMs } = await this.#change<{ jobs: LeasedTuple[]; wakeInMs: number | null }>(
      "claim",
      ...[limit, token, leaseMs, inlineSize(limit), afterRank, afterSeq],
      ...[rateLimit?.max, rateLimit?.windowMs],
      ...[groupConcurrency, groupRateLimit?.max, groupRateLimit?.windowMs],
    );
    const last = jobs.at(-1);
    if (last) this.#bookmarks.markClaim(jobs.length, last[1], last[0]);
    return { jobs: await this.#withData(jobs), wakeInMs: wakeInMs ?? Infinity };
  }

  async settle(outcomes: readonly Outcome[], keep: Keep): Promise<boolean[]> {
    const sorted = latestBySeq(outcomes);
    const { held, prunedTo } = await this.#change<{ held: number[] | null; prunedTo: number }>(
      "settle",
      sorted.map(({ seq }) => seq),
      sorted.map(({ token }) => token),
      sorted.map(({ state, group }) =>
        state === WAITING && group !== undefined ? WAITING_IN_GROUP : state,
      ),
      sorted.map(({ attempts }) => attempts),
      column(sorted, ({ stalls }) => stalls || undefined),
      sorted.map(({ progress }) => progress),
      column(sorted, ({ duration }) => duration),
      column(sorted, ({ delay }) => delay || undefined),
      column(sorted, ({ result }) => result),
      column(sorted, ({ error }) => error),
      [keep.completed, keep.failed].map((count) => (count === Infinity ? null : count)),
      this.#bookmarks.refresh().prunedTo,
    );
    this.#bookmarks.prunedTo = prunedTo;
    if (sorted.some(({ state }) => state === WAITING)) this.#bookmarks.claimed = undefined;
    return verdicts(outcomes, sorted, held);
  }

  async renew(leases: readonly Renewal[], leaseMs: number): Promise<boolean[]> {
    const sorted = latestBySeq(leases);
    const held = await this.#change<number[]>(
      "renew",
      sorted.map(({ seq }) => seq),
      sorted.map(({ token }) => token),
      sorted.map(({ progress }) => progress),
      leaseMs,
    );
    return verdicts(leases, sorted, held);
  }

  async reap({ limit, token, leaseMs }: LeaseTerms): Promise<LeasedJob[]> {
    const values = [limit, token, leaseMs, inlineSize(limit)];
    return this.#withData(await this.#session.call<LeasedTuple[]>("reap", ...values));
  }

  async remove(seq: number): Promise<boolean> {
    return seq <= LAST_SEQ && this.#write<boolean>("remove", seq);
  }

  async retry(seq: number): Promise<boolean> {
    const wasFailed = seq <= LAST_SEQ && (await this.#write<boolean>("retry", seq));
    this.#bookmarks.claimed = undefined;
    return wasFailed;
  }

  async setPaused(paused: boolean): Promise<void> {
    await this.#write("pause", paused);
  }

  async get(seqs: readonly number[]): Promise<StoredJob[]> {
    await this.#writes.done;
    return getJobs(this.#session, seqs);
  }

  async unfinished(seqs: readonly number[]): Promise<number[]> {
    await this.#writes.done;
    return unfinishedJobs(this.#session, seqs);
  }

  browse(range: JobRange): Promise<JobPosition[]> {
    return browseJobs(this.#session, range);
  }

  async list(page: Page): Promise<StoredJob[]> {
    await this.#writes.done;
    return listJobs(this.#session, page);
  }

  async summary(): Promise<Summary> {
    await this.#writes.done;
    type Rest = Pick<Summary, "overdue" | "progress">;
    const { answer, counts } = await this.#session.reply<Rest>("summary", []);
    const census = sumOf(counts.slots.map((slot) => slot[2]));
    return { ...stateCountsOf(census, counts.pause[1]), ...answer };
  }

  counts(): StateCounts {
    return stateCountsOf(this.#session.known.census, this.#session.known.paused);
  }

  putSchedule(
    { id, timing, data }: NewSchedule,
    firstTick: (now: number) => number,
  ): Promise<void> {
    return this.#writes.next(async () => {
      const { now } = await this.#session.call<{ now: number }>("read_schedules", true);
      await this.#change("put_schedule", escapeText(id), timing, firstTick(now), data);
    });
  }

  deleteSchedule(id: string): Promise<boolean> {
    return this.#write("delete_schedule", escapeText(id));
  }

  async readSchedules(which: "all" | "due"): Promise<Schedules> {
    await this.#writes.done;
    type Answer = { now: number; nextAt: number | null; schedules: ScheduleRow[] };
    const answer = await this.#session.call<Answer>("read_schedules", which === "due");
    const { now, nextAt, schedules } = answer;
    return { now, nextAt: nextAt ?? Infinity, schedules: schedules.map(scheduleOf) };
  }

  fireSchedule(id: string, dueAt: number, nextAt: number): Promise<boolean> {
    return this.#change("fire_schedule", escapeText(id), dueAt, nextAt);
  }

  watch(onChange: (change: Change) => void, onError: (error: unknown) => void): () => void {
    return this.#session.watch(onChange, onError);
  }

  #change<T>(name: string, ...values: unknown[]): Promise<T> {
    return this.#session.call(name, this.#session.origin, ...values);
  }

  #write<T>(name: string, ...values: unknown[]): Promise<T> {
    return this.#writes.next(() => this.#change(name, ...values));
  }

  async #add(jobs: readonly NewJob[], client?: PostgresQueryable): Promise<number[]> {
    const values = [
      client ? null : this.#session.origin,
      jobs.map(({ data }) => data),
      column(jobs, ({ priority }) => priority || undefined),
      column(jobs, ({ runAt }) => runAt || undefined),
      column(jobs, ({ delay }) => delay || undefined),
      column(jobs, ({ group }) => toColumn(group)),
      column(jobs, ({ dedupeKey }) => toColumn(dedupeKey)),
      column(jobs, ({ envelope }) => envelope),
    ];
    return (await this.#session.reply<number[]>("add", values, client)).answer;
  }

  async #withData(leased: readonly LeasedTuple[]): Promise<LeasedJob[]> {
    const large = leased.filter((job) => job[6] === null).map(([seq]) => seq);
    const fetched = large.length > 0 ? await getJobs(this.#session, large) : [];
    const dataOf = new Map(fetched.map(({ seq, data }) => [seq, data]));
    return (
      leased
        .map(([seq, , attempts, stalls, group, dedupeKey, data]) => ({
          seq,
          data: data ?? dataOf.get(seq),
          attempts,
          stalls,
          group: fromColumn(group),
          dedupeKey: fromColumn(dedupeKey),
        }))
        // A job with no data was removed between the two reads.
        .filter(({ data }) => data !== undefined)
    );
  }
}

function inlineSize(limit: number): number {
  return Math.floor(INLINE_BYTES / Math.max(limit, 1));
}

/** One value of each item, or null if no item has it. */
function column<Item>(items: readonly Item[], value: (item: Item) => unknown): unknown[] | null {
  const values = items.map(value);
  return values.some((one) => one !== undefined && one !== null) ? values : null;
}

/** In the order of their seqs. Of two leases on one job only the later can be current. */
function latestBySeq<Lease extends Renewal>(leases: readonly Lease[]): Lease[] {
  const sorted = leases.toSorted((a, b) => a.seq - b.seq || a.token - b.token);
  return sorted.filter((lease, i) => sorted[i + 1]?.seq !== lease.seq);
}

/** `held` is the seqs that the database accepted of those sent, or null for all of them. */
function verdicts(
  asked: readonly Renewal[],
  sent: readonly Renewal[],
  held: number[] | null,
): boolean[] {
  if (!held && asked.length === sent.length) return asked.map(() => true);
  const seqs = held && new Set(held);
  const accepted = new Set(sent.filter(({ seq }) => seqs?.has(seq) ?? true));
  return asked.map((lease) => accepted.has(lease));
}
