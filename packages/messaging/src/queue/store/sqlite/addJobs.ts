import { COMPLETED, SCHEDULED, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import type { NewJob } from "../JobStore.js";
import { toColumn } from "../sql/JobRow.js";
import type { Scope } from "./Ledger.js";
import { touchLane } from "./lanes.js";
import { JOB_ID, SEQ } from "./migrations.js";

const FIND_TWIN = `
  SELECT ${SEQ} AS seq FROM millrace_jobs INDEXED BY millrace_jobs_dedupe
  WHERE queue = ? AND dedupe_key = ? AND state < ${COMPLETED}`;
const INSERT = `
  INSERT INTO millrace_jobs
    (id, queue, state, rank, priority, added_at, group_name, dedupe_key, envelope, data)
  VALUES (${JOB_ID}, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;

/** The seq of the unfinished job that has this dedupe key. */
export function findTwin({ db, queue }: Scope, key: string | null): number | undefined {
  return key === null ? undefined : db.prepare<{ seq: number }>(FIND_TWIN).get(queue, key)?.seq;
}

export function addJobs(scope: Scope, jobs: readonly NewJob[]): number[] {
  const { db, queue, ledger, now } = scope;
  const insert = db.prepare(INSERT);
  const groups = new Set<string | null>();
  const seqs = jobs.map((job) => {
    const key = toColumn(job.dedupeKey);
    const twin = findTwin(scope, key);
    if (twin !== undefined) return twin;
    const seq = ++ledger.lastSeq;
    const group = toColumn(job.group);
    const dueAt = Math.max(job.runAt, now + job.delay);
    const state = dueAt > now ? SCHEDULED : group === null ? WAITING : WAITING_IN_GROUP;
    const rank = state === SCHEDULED ? dueAt : job.priority;
    const envelope = (job.envelope as string | undefined) ?? null;
    insert.run(
      queue,
      seq,
      queue,
      state,
      rank,
      job.priority,
      now,
      group,
      key,
      envelope,
      job.data as string,
    );
    ledger.census[state]++;
    if (state === WAITING_IN_GROUP) groups.add(group);
    return seq;
  });
  for (const group of groups) touchLane(scope, group);
  ledger.revisions.jobs++;
  return seqs;
}
