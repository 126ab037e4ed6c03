import { escapeText, unescapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { DeadlineTimer } from "../../../base/DeadlineTimer.js";
import type { MaybePromise } from "../../../base/MaybePromise.js";
import { type MinuteCounts, openMinute, type StateCounts, stateCountsOf } from "../counts.js";
import type { JobPosition, JobRange } from "../JobRange.js";
import { FAILED, type JobStatus, STATES_OF, WAITING } from "../JobState.js";
import type {
  ClaimRequest,
  Collected,
  CollectRequest,
  JobStore,
  Keep,
  ReapedJob,
  ReapRequest,
  Scan,
  ScanRequest,
  Schedules,
  Settlement,
  SharedDatabase,
  Summary,
} from "../JobStore.js";
import {
  type DeadLetter,
  isPlain,
  type JobEdit,
  type JobProgress,
  type LeaseUpdate,
  type Limits,
  type LiveWorker,
  MISSING,
  type NewJob,
  type NewSchedule,
  type Outcome,
  type StoredJob,
  type WorkerRecord,
} from "../records.js";
import {
  type EndingRow,
  endingOf,
  LAST_SEQ,
  possibleSeqs,
  type ScheduleRow,
  scheduleOf,
  toColumn,
} from "../rows.js";
import { QueueFunctions } from "./QueueFunctions.js";
import { browseJobs, getJobs, getProgress, lettersOf, seqOf } from "./readJobs.js";
import { column, latestBySeq, ResumePoints, settleAndClaim, verdicts } from "./settleAndClaim.js";
import { sharedPostgres } from "./sharedPostgres.js";
import { WriteQueue } from "./WriteQueue.js";

/** How soon the counts that an application's transaction has left are merged, if nobody else does. */
const MERGE_MS = 1000;

export class PostgresJobStore implements JobStore {
  readonly isAsync = true;
  readonly inUserTransaction = false;
  readonly database: SharedDatabase;
  readonly #functions: QueueFunctions;
  readonly #writes = new WriteQueue((jobs) => this.#functions.call("add", ...addValues(jobs)));
  readonly #points = new ResumePoints();
  // If it fails, the next call that changes or reads the counts does the same.
  readonly #mergeTimer = new DeadlineTimer(() => this.summary().catch(() => {}), {
    keepAlive: false,
  });

  constructor(db: PostgresConnection, name: string) {
    this.#functions = new QueueFunctions(db, name);
    this.database = sharedPostgres(this.#functions);
  }

  get isClosed(): boolean {
    return this.#functions.db.isClosed;
  }

  async open(): Promise<void> {
    await this.#functions.open();
  }

  flush(): Promise<unknown> {
    this.#mergeTimer.cancel();
    return this.#writes.ended;
  }

  async add(jobs: readonly NewJob[], client?: unknown): Promise<number[]> {
    if (!client) return this.#writes.add(jobs);
    const [payloads, extras, keyKinds] = addValues(jobs);
    this.#mergeTimer.within(MERGE_MS);
    return this.#functions.callInTransaction(client as PostgresQueryable, "add_in_transaction", [
      [payloads, "text[]"],
      [extras, "json"],
      [keyKinds, "integer"],
    ]);
  }

  async collect({ waiter, forget, register, check }: CollectRequest): Promise<Collected> {
    const seqs = [forget, register, check].map(possibleSeqs);
    type Answer = { endings: EndingRow[]; active: number[] };
    const { endings, active } = await this.#read<Answer>("collect", waiter, ...seqs);
    for (const seq of check) {
      if (seq > LAST_SEQ) endings.push({ seq, state: MISSING, result: null, error: null });
    }
    return { endings: endings.map(endingOf), active };
  }

  saveWorker({ key, heartbeat, leaseMs, ...record }: WorkerRecord): Promise<void> {
    return this.#functions.call("save_worker", key, heartbeat, leaseMs, JSON.stringify(record));
  }

  deleteWorker(key: number): Promise<void> {
    return this.#functions.call("delete_worker", key);
  }

  settleAndClaim(
    outcomes: readonly Outcome[],
    keep: Keep,
    request?: ClaimRequest,
  ): Promise<Settlement> {
    return settleAndClaim(this.#functions, this.#points, outcomes, keep, request);
  }

  async updateLeases(updates: readonly LeaseUpdate[]): Promise<boolean[]> {
    const sorted = latestBySeq(updates);
    const fields = ["seq", "token", "progress", "flags", "changedLogs"] as const;
    const values = fields.map((field) => column(sorted, (update) => update[field]));
    return verdicts(updates, sorted, await this.#functions.call("update_leases", ...values));
  }

  async reap({ workerKey, token, knownTokens, takesOver }: ReapRequest): Promise<ReapedJob[]> {
    const values = [workerKey, token, knownTokens, takesOver, this.#functions.known.now];
    const [seqs, own] = await this.#functions.call<[number[], number]>("reap", ...values);
    if (seqs.length === 0) return [];
    const ownSeqs = new Set(seqs.slice(0, own));
    const jobs = await getJobs(this.#functions, seqs);
    return jobs.map((job) => ({ job, wasOwn: ownSeqs.has(job.seq) }));
  }

  async takeLetters(workerKey: number): Promise<DeadLetter[]> {
    await this.#functions.call("take_letters", workerKey);
    return lettersOf(this.#functions, workerKey);
  }

  deleteLetters(letters: readonly DeadLetter[]): Promise<void> {
    const seqs = letters.map(({ seq }) => seq);
    const tokens = letters.map(({ token }) => token);
    return this.#functions.call("delete_letters", seqs, tokens);
  }

  expire(maxAge: number): Promise<number> {
    return this.#functions.call("expire", maxAge);
  }

  remove(seqs: readonly number[], status?: JobStatus): Promise<number[]> {
    return this.#write("remove", possibleSeqs(seqs), ...statesOf(status));
  }

  retry(seqs: readonly number[]): Promise<number[]> {
    return this.#requeue("retry", seqs);
  }

  promote(seqs: readonly number[]): Promise<number[]> {
    return this.#requeue("promote", seqs);
  }

  async update(seq: number, { data, priority, runAt }: JobEdit): Promise<boolean> {
    return (await this.#requeue("update", [seq], data?.payload, priority, runAt)).length > 0;
  }

  async setPause(until: number): Promise<void> {
    await this.#write("pause", until);
  }

  async setLimits(changes: Limits, group: string | undefined): Promise<void> {
    const json = JSON.stringify(changes, (_, value) => value ?? null);
    await this.#write("set_limits", json, toColumn(group));
  }

  async get(seqs: readonly number[]): Promise<StoredJob[]> {
    await this.#writes.sent;
    return getJobs(this.#functions, seqs);
  }

  getProgress(seqs: readonly number[]): Promise<JobProgress[]> {
    return getProgress(this.#functions, seqs);
  }

  async seqOf(id: string): Promise<number | undefined> {
    await this.#writes.sent;
    return seqOf(this.#functions, id);
  }

  writeById<T>(id: string, write: (seq: number | undefined) => MaybePromise<T>): Promise<T> {
    return this.#writes.afterLookUp(() => seqOf(this.#functions, id), write);
  }

  scan({ status, group, contains, after, rows }: ScanRequest): Promise<Scan> {
    const patterns = contains?.map((run) => `%${run}%`);
    const start = Math.min(after, LAST_SEQ);
    return this.#read("scan", ...statesOf(status), toColumn(group), patterns, start, rows);
  }

  browse(range: JobRange): Promise<JobPosition[]> {
    return browseJobs(this.#functions, range);
  }

  async summary(): Promise<Summary> {
    await this.#writes.sent;
    type Answer = Pick<Summary, "overdue" | "progress">;
    const { answer, counters, pausedUntil, now } = await this.#functions.reply<Answer>(
      "summary",
      [],
    );
    return { ...stateCountsOf(counters, pausedUntil, now), ...answer };
  }

  counts(): StateCounts {
    return this.#functions.known.counts;
  }

  async minutes(since: number): Promise<MinuteCounts[]> {
    type Answer = { open: number | null; ended: MinuteCounts[] };
    const { answer, counters } = await this.#functions.reply<Answer>("minutes", [since]);
    const open = answer.open === null ? undefined : openMinute(counters, answer.open);
    return open ? [...answer.ended, open] : answer.ended;
  }

  async oldestWaitingMs(): Promise<number | undefined> {
    const ms = await this.#read<number | null>("oldest_waiting");
    return ms === null ? undefined : Math.max(Math.round(ms), 0);
  }

  async workers(): Promise<LiveWorker[]> {
    const rows = await this.#read<[record: LiveWorker, since: number, active: number][]>("workers");
    return rows.map(([record, since, active]) => ({ ...record, since, active }));
  }

  async limits(): Promise<[Limits, [string, Limits][]]> {
    const [queue, groups] = await this.#read<[Limits, [string, Limits][]]>("read_limits");
    return [queue, groups.map(([name, limits]) => [unescapeText(name), limits])];
  }

  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): Promise<void> {
    const { id, timing, data, dedupeKey } = schedule;
    const functions = this.#functions;
    return this.#writes.next(async () => {
      const { now } = await functions.call<{ now: number }>("read_schedules", true);
      const values = [escapeText(id), timing, firstTick(now), data, toColumn(dedupeKey)];
      await functions.call("put_schedule", ...values);
    });
  }

  deleteSchedule(id: string): Promise<boolean> {
    return this.#write("delete_schedule", escapeText(id));
  }

  async readSchedules(which: "all" | "due"): Promise<Schedules> {
    type Answer = { now: number; nextAt: number | null; schedules: ScheduleRow[] };
    const { now, nextAt, schedules } = await this.#read<Answer>("read_schedules", which === "due");
    return { now, nextAt: nextAt ?? Infinity, schedules: schedules.map(scheduleOf) };
  }

  moveTick(id: string, from: number, to: number, addsJob: boolean): Promise<boolean> {
    return this.#functions.call("move_tick", escapeText(id), from, to, addsJob);
  }

  /** A read sees the writes that were called before it. */
  async #read<T>(name: string, ...values: unknown[]): Promise<T> {
    await this.#writes.sent;
    return this.#functions.call(name, ...values);
  }

  #write<T>(name: string, ...values: unknown[]): Promise<T> {
    return this.#writes.next(() => this.#functions.call(name, ...values));
  }

  async #requeue(name: string, seqs: readonly number[], ...values: unknown[]): Promise<number[]> {
    const changed = await this.#write<number[]>(name, possibleSeqs(seqs), ...values);
    this.#points.afterRank = undefined;
    return changed;
  }
}

function statesOf(status: JobStatus | undefined): readonly [number, number] {
  return status ? STATES_OF[status] : [WAITING, FAILED];
}

/** The payloads, the jobs' other fields as JSON if any has one, and how many kinds of key they use. */
function addValues(jobs: readonly NewJob[]): [unknown[], string | null, number] {
  const payloads = jobs.map(({ data }) => data);
  if (jobs.every(isPlain)) return [payloads, null, 0];
  const extras = JSON.stringify(
    jobs.map((job) => ({
      priority: job.priority || undefined,
      run_at: job.runAt || undefined,
      delay: job.delay || undefined,
      group_name: toColumn(job.group) ?? undefined,
      id: toColumn(job.id) ?? undefined,
      dedupe_key: toColumn(job.dedupeKey) ?? undefined,
      replaces: job.replaces || undefined,
      only_hastens: job.onlyHastens || undefined,
      options: job.options,
      envelope: job.envelope,
    })),
  );
  const kinds = (["id", "dedupeKey"] as const).filter((key) => jobs.some((job) => job[key]));
  return [payloads, extras, kinds.length];
}
