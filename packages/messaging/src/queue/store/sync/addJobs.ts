import { MINUTE_ADDED } from "../counts.js";
import { ACTIVE, FOLLOWS_TWIN, RETRYING, SCHEDULED, WAITING, waitingState } from "../JobState.js";
import { isPlain, type NewJob } from "../records.js";
import { countIn, FRESH, moveJob, placementOf } from "./editJobs.js";
import type { JobHeader, Placement, Tables } from "./Tables.js";

export function addJobs(tables: Tables, jobs: readonly NewJob[]): number[] {
  const { state } = tables;
  state.revisions.jobs++;
  const arePlain = jobs.length > 1 && jobs.every(isPlain);
  if (
    arePlain &&
    tables.jobs.insertPlain?.(
      state.lastSeq + 1,
      jobs.map(({ data }) => data),
    )
  ) {
    state.counters[WAITING] += jobs.length;
    state.counters[MINUTE_ADDED] += jobs.length;
    return jobs.map(() => ++state.lastSeq);
  }
  return jobs.map((job) => addJob(tables, job));
}

function addJob(tables: Tables, job: NewJob): number {
  const { jobs, state, now } = tables;
  const sameId = job.id === undefined ? undefined : jobs.seqOf(job.id);
  if (sameId !== undefined) return sameId;

  const dueAt = Math.max(job.runAt, now + job.delay);
  const twin = job.dedupeKey === undefined ? undefined : latest(jobs.twins(job.dedupeKey));
  if (twin && !job.replaces) return twin.seq;
  if (twin && twin.state !== ACTIVE && job.onlyHastens) {
    if ((twin.state === SCHEDULED || twin.state === RETRYING) && twin.rank > dueAt) {
      moveJob(tables, twin, { state: twin.state, rank: dueAt, dueAt });
      state.revisions.anything++;
    }
    return twin.seq;
  }
  if (twin && twin.state !== ACTIVE) {
    const flags = twin.flags & FOLLOWS_TWIN;
    const placement = placementOf({ ...twin, flags }, dueAt, now);
    moveJob(tables, twin, { ...FRESH, ...placement, flags, data: job.data });
    state.revisions.anything++;
    return twin.seq;
  }

  const seq = ++state.lastSeq;
  const placement: Placement =
    twin || dueAt > now
      ? { state: SCHEDULED, rank: dueAt, dueAt: undefined }
      : { state: waitingState(job.group), rank: job.priority, dueAt: undefined };
  jobs.insert(seq, job, placement, twin ? FOLLOWS_TWIN : 0);
  countIn(tables, placement.state, job.group, 1);
  state.counters[MINUTE_ADDED]++;
  return seq;
}

function latest(twins: readonly JobHeader[]): JobHeader | undefined {
  return twins.find(({ flags }) => flags & FOLLOWS_TWIN) ?? twins[0];
}
