import { FAILED, type JobState, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import { findTwin } from "./addJobs.js";
import type { Scope } from "./Ledger.js";
import { touchLane } from "./lanes.js";
import { JOB_ID } from "./migrations.js";

const FIND = `SELECT state, group_name, dedupe_key FROM millrace_jobs WHERE id = ${JOB_ID}`;
const REMOVE = `DELETE FROM millrace_jobs WHERE id = ${JOB_ID}`;
const RETRY = `
  UPDATE millrace_jobs
  SET state = ?, dedupe_key = ?, rank = priority, attempts = 0, stalls = 0, progress = 0,
      error = NULL, duration = NULL
  WHERE id = ${JOB_ID}`;

interface Found {
  state: JobState;
  group_name: string | null;
  dedupe_key: string | null;
}

export function removeJob(scope: Scope, seq: number): boolean {
  const { db, queue, ledger } = scope;
  const job = db.prepare<Found>(FIND).get(queue, seq);
  if (!job) return false;
  db.prepare(REMOVE).run(queue, seq);
  touchLane(scope, job.group_name);
  ledger.census[job.state]--;
  ledger.revisions.anything++;
  return true;
}

export function retryJob(scope: Scope, seq: number): boolean {
  const { db, queue, ledger } = scope;
  const job = db.prepare<Found>(FIND).get(queue, seq);
  if (job?.state !== FAILED) return false;
  const state = job.group_name === null ? WAITING : WAITING_IN_GROUP;
  const key = findTwin(scope, job.dedupe_key) === undefined ? job.dedupe_key : null;
  db.prepare(RETRY).run(state, key, queue, seq);
  touchLane(scope, job.group_name);
  ledger.census[FAILED]--;
  ledger.census[state]++;
  ledger.revisions.jobs++;
  return true;
}
