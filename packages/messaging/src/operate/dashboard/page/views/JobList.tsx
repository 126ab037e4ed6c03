import { useState } from "preact/hooks";
import type { JobFilter, JobRow, QueueView, SearchStep } from "../../PageData.js";
import { useScan } from "../api.js";
import {
  Alarm,
  Badge,
  Card,
  Empty,
  ErrorLine,
  ProgressBar,
  Switcher,
  Time,
} from "../components/basics.js";
import { Icon } from "../components/Icon.js";
import { Pager, Table } from "../components/Table.js";
import { useHoldsRuns, usePage } from "../context.js";
import { BulkButton, conditionsOf } from "../dialogs/BulkButton.js";
import { JobButtons } from "../dialogs/JobButtons.js";
import { capitalised, count, counted, duration } from "../format.js";
import { linkTo, linkToList, queryOf, route } from "../route.js";

const ORDERS = {
  active: "Oldest first",
  waiting: "By priority",
  scheduled: "Soonest first",
  completed: "Latest first",
  failed: "Latest first",
};
const RESULTS_AT_A_TIME = 20;

/** A live page of the jobs of one status. */
export function JobList({
  view: { key, status, jobs },
  total,
}: {
  view: QueueView;
  total: number;
}) {
  const hasRows = jobs.rows.length > 0;
  const areDropped = (status === "completed" || status === "failed") && total > 0;
  const nothing = route().has("after")
    ? "There are no jobs past this point."
    : `No ${status} jobs${areDropped ? " are kept" : ""}.`;
  const aside = hasRows && (
    <>
      <span class="muted wide">{ORDERS[status]}</span>
      <BulkButtons queue={key} filter={{ status }} />
    </>
  );
  return (
    <Card title={`${capitalised(status)} jobs`} isList aside={aside}>
      {hasRows ? (
        <JobTable queue={key} rows={jobs.rows} status={status} />
      ) : (
        <Empty>{nothing}</Empty>
      )}
      <Pager page={jobs} />
    </Card>
  );
}

/** What a filter finds. It is read once, in steps, since each may go through many jobs. */
export function SearchResults({ view, filter }: { view: QueueView; filter: JobFilter }) {
  const { key, status } = view;
  const [wanted, setWanted] = useState(RESULTS_AT_A_TIME);
  const { steps, isRunning, isDone, progress, error } = useScan<SearchStep>(
    `api/search?${queryOf({ queue: key, ...filter })}`,
    (steps) => steps.flatMap(({ rows }) => rows).length >= wanted,
  );
  const rows = steps.flatMap((step) => step.rows);
  const scopes = [status, undefined].map((one) => ({
    text: capitalised(one ?? "any status"),
    href: linkToList({ scope: one ? undefined : "all" }),
    isCurrent: one === filter.status,
  }));
  const aside = rows.length > 0 && <BulkButtons queue={key} filter={filter} />;
  return (
    <Card
      title={filter.status ? `Matching ${filter.status} jobs` : "Matching jobs"}
      isList
      aside={aside}
    >
      <div class="filters">
        <Switcher label="Where to search" choices={scopes} />
        {conditionsOf(filter).map(([field, label, value]) => (
          <a key={field} class="chip" title="Clear" href={linkToList({ [field]: undefined })}>
            <span class="muted">{label}</span>
            <code class="line">{value}</code>
            <Icon name="close" />
          </a>
        ))}
      </div>
      {rows.length > 0 && <JobTable queue={key} rows={rows} status={filter.status} />}
      {rows.length === 0 && isDone && <Empty>No job matches.</Empty>}
      <div class="footer">
        <span class="muted" aria-live="polite">
          {isRunning
            ? "Searching…"
            : `${counted(rows.length, "job")} found${isDone ? "" : " so far"}`}
        </span>
        <Alarm message={error} />
        {isRunning && <ProgressBar share={progress} label="Progress of the search" />}
        {!isDone && error === undefined && (
          <button
            type="button"
            class="button"
            onClick={() => setWanted(isRunning ? 0 : rows.length + RESULTS_AT_A_TIME)}
          >
            {isRunning ? "Stop" : "Find more"}
          </button>
        )}
      </div>
    </Card>
  );
}

function BulkButtons(props: { queue: string; filter: JobFilter }) {
  if (useHoldsRuns(props.queue)) return null;
  const { status } = props.filter;
  return (
    <>
      {status === "failed" && <BulkButton change="retry" {...props} />}
      {status === "scheduled" && <BulkButton change="promote" {...props} />}
      {status && <BulkButton change="remove" {...props} />}
    </>
  );
}

export function JobLink({ queue, seq }: { queue: string; seq: number }) {
  return (
    <a class="seq" href={linkTo({ queue, job: seq })}>
      #{seq}
    </a>
  );
}

interface JobTableProps {
  queue: string;
  rows: readonly JobRow[];
  /** That of all the rows, if they share one. */
  status: JobFilter["status"];
}

function JobTable({ queue, rows, status }: JobTableProps) {
  const { readOnly } = usePage();
  const holdsRuns = useHoldsRuns(queue);
  const isFinished = status === "completed" || status === "failed";
  const about = ({ id, data, error }: JobRow) => (
    <>
      <code class="line">
        {id !== undefined && <span class="tag wide">{id}</span>}
        {data}
      </code>
      <ErrorLine error={error} />
    </>
  );
  const progress = ({ progress, seq }: JobRow) => (
    <ProgressBar share={progress} label={`Progress of job ${seq}`} />
  );
  const time = (at: number | undefined) => (at === undefined ? "–" : <Time at={at} />);
  return (
    <Table
      rows={rows}
      keyOf={({ seq }) => seq}
      columns={[
        ["Job", "fit", ({ seq }) => <JobLink queue={queue} seq={seq} />],
        ["Data", "grow", about],
        !status && ["Status", "fit", (job) => <Badge status={job.status} />],
        status === "active" && ["Progress", "fit", progress],
        status === "scheduled" && ["Due", "number", ({ runAt }) => time(runAt)],
        ["Attempts", "number wide", ({ attempts }) => count(attempts)],
        isFinished && ["Took", "number wide", (job) => duration(job.duration)],
        isFinished
          ? ["Finished", "number wide", ({ finishedAt }) => time(finishedAt)]
          : ["Added", "number wide", ({ addedAt }) => time(addedAt)],
        !readOnly &&
          !holdsRuns && [
            "Actions",
            "buttons",
            (job) => <JobButtons queue={queue} job={job} isCompact />,
          ],
      ]}
    />
  );
}
