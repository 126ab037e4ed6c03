import { NEVER } from "../../counts.js";
import {
  ACTIVE,
  BORROWS_PLACE,
  FOLLOWS_TWIN,
  KEEPS_PLACE,
  RETRYING,
  SCHEDULED,
  STARTED,
  SUSPECT,
  WAITING,
  WAITING_IN_GROUP,
} from "../../JobState.js";
import { COUNTS } from "./counts.js";
import {
  at,
  change,
  dedupeHashes,
  entryPoint,
  finish,
  HELPER,
  inState,
  lockOf,
  NOW,
  WAITING_STATE,
  waitingRank,
} from "./fragments.js";
import { LOCKED_RETRY_MS, TAKE_TURNS } from "./groupTurns.js";
import { IS_ALIVE } from "./leases.js";
import { SETTLE } from "./settle.js";

const PROMOTE_LIMIT = 50_000;

/**
 * A leased job on its way to a worker. A long answer could fill the socket of a frozen process
 * before the commit, and so keep locks; large data, and a job that has a past, are left for a second read.
 */
const KEY_SIZE = "coalesce(octet_length(dedupe_key), 0)";
const LEASED_JOB = `CASE
  WHEN history IS NULL AND logs IS NULL AND error IS NULL AND ${KEY_SIZE} <= inline_size
  THEN json_build_array(
    seq, priority, attempts, stalls, flags, added_at, group_name, id, dedupe_key, options,
    CASE WHEN octet_length(data) + ${KEY_SIZE} <= inline_size THEN data END)
  ELSE json_build_array(seq, priority) END`;

const count = (state: number): string => `(${at("known", state)} + ${at("delta", state)})`;
const WAITING_JOBS = `(${count(WAITING)} + ${count(WAITING_IN_GROUP)})`;

const firstDue = (condition: string): string =>
  `least(${[SCHEDULED, RETRYING].map(
    (state) =>
      `(SELECT rank FROM millrace_jobs WHERE ${inState(state)} AND ${condition} ORDER BY rank LIMIT 1)`,
  )})`;

const PROMOTE = `
  DECLARE
    due tid[];
    groups text[];
  BEGIN
    FOR source IN ${SCHEDULED}..${RETRYING} LOOP
      due := ARRAY(
        SELECT ctid FROM millrace_jobs job WHERE ${inState("source")} AND rank <= now_ms
          AND CASE flags & ${FOLLOWS_TWIN} WHEN 0 THEN true ELSE 2 > (
            SELECT count(*) FROM millrace_jobs WHERE dedupe_hash = ANY (${dedupeHashes("job.dedupe_key")})) END
        ORDER BY rank LIMIT ${PROMOTE_LIMIT} FOR UPDATE SKIP LOCKED);
      CONTINUE WHEN cardinality(due) = 0;
      WITH moved AS (
        UPDATE millrace_jobs
        SET state = ${WAITING_STATE}, rank = ${waitingRank()}, flags = flags & ~${FOLLOWS_TWIN},
            due_at = CASE flags & ${FOLLOWS_TWIN} WHEN 0 THEN rank ELSE now_ms END
        WHERE ctid = ANY (due) RETURNING group_name)
      SELECT coalesce(array_agg(group_name), '{}') INTO groups FROM moved WHERE group_name IS NOT NULL;
      ${change("source", "-cardinality(due)")};
      ${change(WAITING, "cardinality(due) - cardinality(groups)")};
      ${change(WAITING_IN_GROUP, "cardinality(groups)")};
      touched := touched || groups;
      kind := 'jobs';
      after_rank := NULL;
    END LOOP;
    wake_at := ${firstDue("true")};
    -- What is still due is locked or follows a twin, and nothing need tell when that ends.
    IF wake_at <= now_ms THEN wake_at := least(now_ms + ${2 * LOCKED_RETRY_MS}, ${firstDue("rank > now_ms")}); END IF;
  END`;

const leaseUngrouped = (condition: string): string => `
  jobs := jobs || millrace_queue_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE ${inState(WAITING)} AND ${condition}
    ORDER BY rank, seq LIMIT wanted - cardinality(jobs) FOR UPDATE SKIP LOCKED
  ), slots - cardinality(jobs), 0, request, now_ms)`;

// (after_rank, after_seq) is the caller's last job. Dead index entries lie before it until the next
// vacuum, and looking there last spares most claims the walk over them.
const TAKE_UNGROUPED = `
  IF after_rank IS NOT NULL THEN
    ${leaseUngrouped("rank < after_rank")};
    ${leaseUngrouped("rank = after_rank AND seq > (request->>'afterSeq')::bigint")};
  END IF;
  IF cardinality(jobs) < wanted THEN ${leaseUngrouped("true")}; END IF;
  IF cardinality(jobs) < least(slots, wanted, ${count(WAITING)}) THEN
    wake_at := least(wake_at, now_ms + ${LOCKED_RETRY_MS});
  END IF`;

const CLAIM = `
  DECLARE
    slots integer := request->>'limit';
    wanted integer := slots + (request->>'prefetch')::integer;
    after_rank float8 := request->>'afterRank';
    queue_limit jsonb := coalesce(settings.limits->'rateLimit', request->'rateLimit');
    most_active float8 := settings.limits->>'concurrency';
    is_rate_limited boolean :=
      queue_limit IS NOT NULL OR request->'groupLimits' ? 'rateLimit' OR settings.has_group_limits;
    queue_rate float8[];
    wake_at float8;
    jobs json[] := '{}';
    start_order bigint[];
    from_groups integer := 0;
  BEGIN
    IF ${count(SCHEDULED)} + ${count(RETRYING)} > 0 THEN
      wake_at := ${firstDue("true")};
      IF wake_at <= now_ms THEN ${PROMOTE}; END IF;
    END IF;
    IF ${WAITING_JOBS} = 0 THEN
      wanted := 0;
    ELSIF settings.paused_until > now_ms THEN
      wanted := 0;
      wake_at := least(wake_at, nullif(settings.paused_until, ${NEVER}));
    ELSIF is_rate_limited OR most_active IS NOT NULL THEN
      -- Claiming ahead would spend these limits on jobs that are not running.
      wanted := slots;
    ELSIF wanted > slots THEN
      wanted := least(wanted, slots + ceil(greatest(${WAITING_JOBS} - slots, 0) / greatest(
        (SELECT count(*) FROM millrace_workers WHERE queue = q AND ${IS_ALIVE}), 1)));
    END IF;

    IF wanted > 0 AND (${count(WAITING_IN_GROUP)} > 0 OR queue_limit IS NOT NULL OR most_active IS NOT NULL) THEN
      -- Limits hold across processes because such claims take turns.
      PERFORM pg_advisory_xact_lock(${lockOf("millrace_turns")});
      now_ms := ${NOW};
      IF most_active IS NOT NULL THEN
        SELECT counters INTO known FROM ${COUNTS};
        wanted := greatest(least(wanted, most_active - ${count(ACTIVE)}), 0);
      END IF;
      IF queue_limit IS NOT NULL THEN
        queue_rate := millrace_queue_rate(q, '', now_ms, queue_limit);
        IF queue_rate[1] < wanted THEN
          wanted := greatest(queue_rate[1], 0);
          wake_at := least(wake_at, queue_rate[2]);
        END IF;
      END IF;
    ELSIF seqs IS NULL THEN
      -- A crash that forgets this claim only makes its jobs run again, so it need not wait for disk.
      PERFORM set_config('synchronous_commit', 'off', true);
    END IF;

    IF wanted > 0 AND ${count(WAITING_IN_GROUP)} > 0 THEN ${TAKE_TURNS};
    ELSIF wanted > 0 THEN ${TAKE_UNGROUPED};
    END IF;

    IF queue_limit IS NOT NULL AND cardinality(jobs) > 0 THEN
      PERFORM millrace_queue_record_starts(q, '', now_ms, queue_limit, cardinality(jobs));
    END IF;
    ${change(WAITING, "from_groups - cardinality(jobs)")};
    ${change(WAITING_IN_GROUP, "-from_groups")};
    ${change(ACTIVE, "cardinality(jobs)")};
    claim := json_build_object(
      'jobs', jobs, 'order', start_order, 'now', floor(now_ms), 'wakeInMs', wake_at - now_ms,
      'rateLimit', queue_limit, 'isRateLimited', is_rate_limited);
  END`;

export const CLAIM_FUNCTIONS = `
  -- The first of them, as many as there are slots, are stored as started.
  CREATE FUNCTION millrace_queue_lease(
    picked tid[], slots integer, new_flags integer, request jsonb, now_ms float8
  ) RETURNS json[] ${HELPER} AS $$
  BEGIN
    IF cardinality(picked) = 0 THEN RETURN '{}'; END IF;
    DECLARE
      worker_key float8 := request->>'workerKey';
      worker_id text := request->>'workerId';
      lease_token bigint := request->>'token';
      inline_size integer := request->>'inlineSize';
      all_start boolean := slots >= cardinality(picked);
      starting tid[] := picked[:slots];
      jobs json[];
    BEGIN
      WITH leased AS (
        UPDATE millrace_jobs
        SET state = ${ACTIVE}, rank = worker_key, worker = worker_id, token = lease_token,
            started_at = floor(now_ms), attempts = attempts + 1, progress = 0,
            flags = flags | new_flags | CASE
              WHEN flags & ${SUSPECT} = 0 AND (all_start OR ctid = ANY (starting)) THEN ${STARTED}
              WHEN new_flags & ~flags & ${KEEPS_PLACE} > 0 THEN ${BORROWS_PLACE} ELSE 0 END
        WHERE ctid = ANY (picked) RETURNING ${LEASED_JOB} AS job)
      SELECT array_agg(job) INTO jobs FROM leased;
      RETURN jobs;
    END;
  END $$;

  -- pruned_to is the rank of the last completed job that the caller saw dropped, for the same reason
  -- as after_rank.
  ${entryPoint("settle_and_claim", {
    parameters: `request jsonb, seqs bigint[], tokens bigint[], started_ats float8[], durations float8[],
      results text[], details jsonb[]`,
    variables: `
      pruned_to float8 := request->>'prunedTo';
      settings record;
      known float8[];
      kind text;
      held bigint[];
      claim json;`,
    body: `
      SELECT paused_until, limits, has_group_limits, counters INTO settings
      FROM millrace_queues, ${COUNTS} WHERE id = q;
      known := settings.counters;
      IF seqs IS NOT NULL THEN ${SETTLE}; END IF;
      IF request ? 'token' THEN ${CLAIM}; END IF;
      ${finish("kind", "json_build_object('held', held, 'prunedTo', pruned_to, 'claim', claim)")};`,
  })}`;
