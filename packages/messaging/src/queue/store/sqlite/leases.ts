import { ACTIVE } from "../JobState.js";
import type { LeasedJob, LeaseTerms, Renewal } from "../JobStore.js";
import { type LeasedRow, leasedJobOf } from "../sql/JobRow.js";
import { LEASED_COLUMNS } from "./claimJobs.js";
import type { Scope } from "./Ledger.js";
import { JOB_ID } from "./migrations.js";

const RENEW = `
  UPDATE millrace_jobs SET rank = ?, progress = ?
  WHERE id = ${JOB_ID} AND token = ? AND state = ${ACTIVE}`;
const REAP = `
  UPDATE millrace_jobs SET rank = ?, token = ? WHERE id IN (
    SELECT id FROM millrace_jobs INDEXED BY millrace_jobs_order
    WHERE queue = ? AND state = ${ACTIVE} AND rank <= ? ORDER BY rank LIMIT ?)
  RETURNING ${LEASED_COLUMNS}`;

export function renewLeases(
  { db, queue, ledger, now }: Scope,
  leases: readonly Renewal[],
  leaseMs: number,
): boolean[] {
  if (leases.some(({ progress }) => progress > 0)) ledger.revisions.counts++;
  const renew = db.prepare(RENEW);
  return leases.map(
    ({ seq, token, progress }) => renew.run(now + leaseMs, progress, queue, seq, token).changes > 0,
  );
}

export function reapLeases(
  { db, queue, now }: Scope,
  terms: LeaseTerms,
  endedBy: number,
): LeasedJob[] {
  const { token, leaseMs, limit } = terms;
  return db
    .prepare<LeasedRow>(REAP)
    .all(now + leaseMs, token, queue, endedBy, limit)
    .map(leasedJobOf);
}
