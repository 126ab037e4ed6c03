import { escapeText, startInterval, unescapeText } from "@millrace/internal";
import type { SqliteConnection } from "@millrace/utils";
import type { JobPosition, JobRange } from "../JobRange.js";
import { ACTIVE } from "../JobState.js";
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
import { stateCountsOf } from "../sql/RowCounts.js";
import { addJobs } from "./addJobs.js";
import { browseJobs } from "./browseJobs.js";
import { claimJobs, emptyClaim, firstRank } from "./claimJobs.js";
import { removeJob, retryJob } from "./editJob.js";
import { type Ledger, newLedger, type Scope } from "./Ledger.js";
import { reapLeases, renewLeases } from "./leases.js";
import { COMPONENT, LAST_SEQ, MIGRATIONS } from "./migrations.js";
import { getJobs, listJobs, summarize, unfinishedJobs } from "./readJobs.js";
import { deleteSchedule, fireSchedule, putSchedule, readSchedules } from "./schedules.js";
import { settleJobs } from "./settleJobs.js";

/** SQLite cannot notify other processes, so watchers read the queue's one row this often. */
const CHECK_MS = 25;

const CREATE = "INSERT INTO millrace_queues (name, ledger) VALUES (?, ?) ON CONFLICT DO NOTHING";
const READ = "SELECT id, ledger FROM millrace_queues WHERE name = ?";
const WRITE = "UPDATE millrace_queues SET ledger = ? WHERE id = ?";
const HAS_QUEUES = "SELECT 1 FROM sqlite_master WHERE name = 'millrace_queues'";
const NAMES = "SELECT name FROM millrace_queues ORDER BY name";

interface QueueRow {
  id: number;
  ledger: string;
}

interface Watcher {
  /** Undefined until the first check, and after a write that may yet be rolled back. */
  seen: Ledger["revisions"] | undefined;
}

export class SqliteJobStore implements JobStore {
  readonly isAsync = false;
  readonly #db: SqliteConnection;
  readonly #name: string;
  readonly #watchers = new Set<Watcher>();
  /** Tables and a row made inside the application's transaction vanish if that rolls back. */
  #isCommitted = false;
  #lastClaimWasFull = false;

  /** The names of the queues in a database. It changes nothing. */
  static queueNames(db: SqliteConnection): string[] {
    if (!db.prepare(HAS_QUEUES).get()) return [];
    return db
      .prepare<{ name: string }>(NAMES)
      .all()
      .map(({ name }) => unescapeText(name));
  }

  constructor(db: SqliteConnection, name: string) {
    this.#db = db;
    this.#name = escapeText(name);
    this.open();
  }

  get inUserTransaction(): boolean {
    try {
      return this.#db.inTransaction;
    } catch {
      // The application has closed its database. The call that follows reports that.
      return false;
    }
  }

  get isClosed(): boolean {
    // A database that the application passed in says so under one of its driver's names.
    const { isOpen, open } = this.#db.database as { isOpen?: unknown; open?: unknown };
    return this.#db.isClosed || isOpen === false || open === false;
  }

  open(): void {
    if (this.#isCommitted) return;
    const db = this.#db;
    db.migrate(COMPONENT, MIGRATIONS);
    if (!this.#row()) db.prepare(CREATE).run(this.#name, JSON.stringify(newLedger()));
    this.#isCommitted = !db.inTransaction;
  }

  add(jobs: readonly NewJob[]): number[] {
    return this.#write((scope) => addJobs(scope, jobs));
  }

  claim(request: ClaimRequest): Claim {
    // Most claims of an idle worker find nothing, and need not queue for the write lock.
    const empty = this.#lastClaimWasFull ? undefined : emptyClaim(this.#read(), request);
    const claim = empty ?? this.#write((scope) => claimJobs(scope, request));
    this.#lastClaimWasFull = claim.jobs.length > 0 && claim.jobs.length === request.limit;
    return claim;
  }

  settle(outcomes: readonly Outcome[], keep: Keep): boolean[] {
    return this.#write((scope) => settleJobs(scope, outcomes, keep));
  }

  settleAndClaim(
    outcomes: readonly Outcome[],
    keep: Keep,
    request: ClaimRequest,
  ): [boolean[], Claim] {
    return this.#write((scope) => [settleJobs(scope, outcomes, keep), claimJobs(scope, request)]);
  }

  renew(leases: readonly Renewal[], leaseMs: number): boolean[] {
    return leases.length === 0 ? [] : this.#write((scope) => renewLeases(scope, leases, leaseMs));
  }

  reap(terms: LeaseTerms): LeasedJob[] {
    const scope = this.#read();
    if (firstRank(scope, ACTIVE) > scope.now) return [];
    // Leases are judged as of before the wait for the lock, during which nobody could renew one.
    return this.#write((locked) => reapLeases(locked, terms, scope.now));
  }

  remove(seq: number): boolean {
    return seq <= LAST_SEQ && this.#write((scope) => removeJob(scope, seq));
  }

  retry(seq: number): boolean {
    return seq <= LAST_SEQ && this.#write((scope) => retryJob(scope, seq));
  }

  setPaused(paused: boolean): void {
    this.#write(({ ledger }) => {
      ledger.paused = paused;
      ledger.revisions.anything++;
    });
  }

  get(seqs: readonly number[]): StoredJob[] {
    return getJobs(this.#read(), seqs);
  }

  unfinished(seqs: readonly number[]): number[] {
    return unfinishedJobs(this.#read(), seqs);
  }

  browse(range: JobRange): JobPosition[] {
    return browseJobs(this.#read(), range);
  }

  list(page: Page): StoredJob[] {
    return listJobs(this.#read(), page);
  }

  summary(): Summary {
    const summary = summarize(this.#read());
    // Another process may have promoted the last due job between the summary's two reads.
    return summary.scheduled > 0 ? { ...summary, ...this.counts() } : summary;
  }

  counts(): StateCounts {
    const { census, paused } = this.#read().ledger;
    return stateCountsOf(census, paused);
  }

  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): void {
    this.#write((scope) => putSchedule(scope, { ...schedule, nextAt: firstTick(scope.now) }));
  }

  deleteSchedule(id: string): boolean {
    return this.#write((scope) => deleteSchedule(scope, id));
  }

  readSchedules(which: "all" | "due"): Schedules {
    return readSchedules(this.#read(), which);
  }

  fireSchedule(id: string, dueAt: number, nextAt: number): boolean {
    return this.#write((scope) => fireSchedule(scope, id, dueAt, nextAt));
  }

  watch(onChange: (change: Change) => void, onError: (error: unknown) => void): () => void {
    const watcher: Watcher = { seen: undefined };
    this.#watchers.add(watcher);
    const cancel = startInterval(CHECK_MS, () => {
      const { seen } = watcher;
      try {
        if (this.#db.inTransaction) return;
        watcher.seen = this.#read().ledger.revisions;
      } catch (error) {
        onError(error);
        return;
      }
      const change = changeBetween(seen, watcher.seen);
      if (change) onChange(change);
    });
    return () => {
      cancel();
      this.#watchers.delete(watcher);
    };
  }

  #row(): QueueRow | undefined {
    return this.#db.prepare<QueueRow>(READ).get(this.#name);
  }

  #scope(): Scope {
    const row = this.#row();
    if (!row) throw new Error(`The queue "${this.#name}" has been deleted from its database`);
    return { db: this.#db, queue: row.id, ledger: JSON.parse(row.ledger), now: Date.now() };
  }

  #read(): Scope {
    this.open();
    return this.#scope();
  }

  #write<T>(change: (scope: Scope) => T): T {
    this.open();
    const mayRollBack = this.#db.inTransaction;
    const [answer, before, after] = this.#db.transaction(() => {
      const scope = this.#scope();
      const before = { ...scope.ledger.revisions };
      const answer = change(scope);
      this.#db.prepare(WRITE).run(JSON.stringify(scope.ledger), scope.queue);
      return [answer, before, scope.ledger.revisions] as const;
    });
    // A watcher need not hear of this process's own writes, but must not miss those before them.
    for (const watcher of this.#watchers) {
      if (mayRollBack) watcher.seen = undefined;
      else if (!changeBetween(watcher.seen, before)) watcher.seen = after;
    }
    return answer;
  }
}

function changeBetween(
  seen: Ledger["revisions"] | undefined,
  present: Ledger["revisions"],
): Change | undefined {
  return (["anything", "jobs", "counts"] as const).find((kind) => seen?.[kind] !== present[kind]);
}
