import { useState } from "preact/hooks";
import type { LimitsRow, QueueSummary, QueueView, ScheduleRow } from "../../PageData.js";
import { post } from "../api.js";
import {
  Alarm,
  Card,
  ChangeButton,
  Dot,
  Empty,
  Heading,
  ProgressBar,
  Time,
  Warning,
} from "../components/basics.js";
import { ChartCard } from "../components/ChartCard.js";
import { conditionOf, JOB_STATUSES, lacksWorker, TileFigures } from "../components/queueStatus.js";
import { SearchBox } from "../components/SearchBox.js";
import { type Column, Table } from "../components/Table.js";
import { usePage } from "../context.js";
import { LimitsDialog } from "../dialogs/LimitsDialog.js";
import { age, capitalised, count, counted, duration, fromNow } from "../format.js";
import { linkTo, linkToList, queryOf } from "../route.js";
import { FailuresCard } from "./FailuresCard.js";
import { JobLink, JobList, SearchResults } from "./JobList.js";

export function QueuePage({ queue, view }: { queue: QueueSummary; view: QueueView }) {
  const { changes } = usePage();
  const [repeats, setRepeats] = useState(0);
  const { key, name, counts, pausedUntil } = queue;
  const { filter, status } = view;
  const trail = pausedUntil ? `Queue · resumes ${fromNow(pausedUntil)}` : "Queue";
  return (
    <>
      <Heading trail={trail} title={name} status={conditionOf(queue)}>
        <SearchBox
          label="Search jobs"
          placeholder="Search id, data or error"
          onRepeat={() => setRepeats(repeats + 1)}
        />
        <PauseButton queue={queue} />
      </Heading>
      <Alarm message={queue.problem} />
      {queue.workflow !== undefined && <WorkflowNote name={queue.workflow} />}
      {lacksWorker(queue) && (
        <Warning>
          <strong>No worker is alive</strong>, so {counted(counts?.waiting ?? 0, "waiting job")}{" "}
          will not run until one starts.
        </Warning>
      )}
      <nav class="tiles" aria-label="Jobs by status">
        {JOB_STATUSES.map((one) => (
          <a
            key={one}
            class="tile"
            href={linkToList({ status: one, scope: undefined, error: undefined })}
            data-status={one}
            aria-current={one === (filter ? filter.status : status) || undefined}
          >
            <TileFigures status={one} queues={[queue]} />
          </a>
        ))}
      </nav>
      {filter ? (
        <SearchResults key={queryOf({ ...filter, changes, repeats })} view={view} filter={filter} />
      ) : (
        <>
          <div class="pair">
            <ChartCard chart={view.chart} />
            <WorkersCard view={view} />
          </div>
          {status === "failed" && view.jobs.rows.length > 0 && (
            <FailuresCard queue={key} failed={counts?.failed ?? 0} />
          )}
          <JobList view={view} total={counts?.[status] ?? 0} />
          {view.schedules.total > 0 && <SchedulesCard view={view} />}
        </>
      )}
    </>
  );
}

function WorkflowNote({ name }: { name: string }) {
  const key = usePage().summary?.workflows.find((one) => one.name === name)?.key;
  return (
    <p class="condition">
      These jobs are the runs of the workflow{" "}
      {key === undefined ? name : <a href={linkTo({ workflow: key })}>{name}</a>}. A run without its
      job would never go on, so they cannot be changed here.
    </p>
  );
}

function PauseButton({ queue: { key, isPaused } }: { queue: QueueSummary }) {
  const { changed, failed } = usePage();
  const change = isPaused ? "resume" : "pause";
  const outcome = isPaused ? "Resumed." : "Paused. Running jobs go on.";
  const toggle = () => post(change, { queue: key }).then(() => changed(outcome), failed);
  return <ChangeButton icon={change} text={capitalised(change)} onClick={toggle} />;
}

/** Who serves the queue, within which limits, and what they are running. */
function WorkersCard({ view: { key, workers, limits, active } }: { view: QueueView }) {
  const { setDialog } = usePage();
  const edit = (): void => setDialog(<LimitsDialog queue={key} limits={limits} />);
  const unlisted = workers.total - workers.rows.length;
  return (
    <Card title="Workers" aside={<ChangeButton icon="limits" text="Limits" onClick={edit} />}>
      {workers.total === 0 && <Empty>No worker is alive.</Empty>}
      <ul class="rows workers">
        {workers.rows.map(({ id, host, pid, concurrency, active, since }) => (
          <li key={id} title={id}>
            <Dot status="live" />
            <span class="line">
              {host}{" "}
              <span class="muted">
                pid {pid} · up {age(since)}
              </span>
            </span>
            <span class="number">
              {count(active)}{" "}
              <span class="muted">{concurrency && `of ${count(concurrency)} `}busy</span>
            </span>
          </li>
        ))}
        {unlisted > 0 && <li class="muted">and {count(unlisted)} more</li>}
      </ul>
      {workers.total + active.length > 0 && (
        <section class="running" aria-label="Running now">
          <h3>Running now</h3>
          <ul class="rows">
            {active.map((job) => (
              <li key={job.seq}>
                <JobLink queue={key} seq={job.seq} />
                <code class="line">{job.data}</code>
                <ProgressBar share={job.progress} label={`Progress of job ${job.seq}`} />
              </li>
            ))}
            {active.length === 0 && <li class="muted">Nothing is running.</li>}
          </ul>
        </section>
      )}
      <ul class="limits" aria-label="Limits">
        {limits.map((one) => (
          <li key={one.group ?? ""} class="line">
            <span class="muted">{one.group === undefined ? "Limit" : `Group ${one.group}`}: </span>
            {describeLimits(one)}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function describeLimits({ concurrency, rateLimit }: LimitsRow): string {
  const rate = rateLimit && `${count(rateLimit.max)} per ${duration(rateLimit.windowMs, 3)}`;
  return [concurrency && `${count(concurrency)} at a time`, rate].filter(Boolean).join(", ");
}

function SchedulesCard({ view: { schedules } }: { view: QueueView }) {
  const { rows, total } = schedules;
  const about = ({ id, data }: ScheduleRow) => (
    <>
      <span class="line">{id}</span>
      <code class="line muted">{data}</code>
    </>
  );
  const timing = ({ cron, timezone, every }: ScheduleRow) =>
    cron === undefined ? (
      `Every ${duration(every)}`
    ) : (
      <>
        <code>{cron}</code>
        <span class="muted wide"> {timezone}</span>
      </>
    );
  const columns: Column<ScheduleRow>[] = [
    ["Schedule", "grow", about],
    ["When", "fit", timing],
    ["Next", "number", ({ nextAt }) => <Time at={nextAt} />],
  ];
  const note = total > rows.length && `The next ${rows.length} of ${count(total)}`;
  return (
    <Card title="Schedules" aside={<span class="muted">{note}</span>}>
      <Table rows={rows} keyOf={({ id }) => id} columns={columns} />
    </Card>
  );
}
