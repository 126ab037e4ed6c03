import type { ComponentChildren } from "preact";
import type { AttemptRow, JobDetail, QueueSummary } from "../../PageData.js";
import {
  Badge,
  Card,
  Empty,
  Facts,
  FullTime,
  Heading,
  ProgressBar,
  ScrollBox,
} from "../components/basics.js";
import { Stack, Value } from "../components/Code.js";
import { EditButton, JobButtons } from "../dialogs/JobButtons.js";
import { count, dateAndTime, duration, timeOfDay } from "../format.js";
import { linkTo } from "../route.js";

export function JobPage({ queue: { key, name }, job }: { queue: QueueSummary; job: JobDetail }) {
  const { seq, status, group, error, result, history } = job;
  const trail = (
    <>
      Queue / <a href={linkTo({ queue: key, status })}>{name}</a>
    </>
  );
  const time = (at: number | undefined) => at !== undefined && <FullTime at={at} />;
  const facts: Record<string, ComponentChildren> = {
    Id: job.id,
    Attempts: count(job.attempts),
    Stalls: job.stalls > 0 && count(job.stalls),
    Progress: status === "active" && <ProgressBar share={job.progress} label="Progress" />,
    Added: time(job.addedAt),
    Due: time(job.runAt),
    Started: time(job.startedAt),
    Finished: time(job.finishedAt),
    Took: job.duration !== undefined && duration(job.duration),
    Priority: `${job.priority}`,
    Group: group !== undefined && <a href={linkTo({ queue: key, status, group })}>{group}</a>,
    "Dedupe key": job.dedupeKey,
  };
  return (
    <>
      <Heading trail={trail} title={`Job ${seq}`} status={status}>
        <JobButtons queue={key} job={job} />
      </Heading>
      <Facts facts={facts} />
      <div class="pair even">
        <Card
          title="Attempts"
          aside={history.length > 1 && <span class="muted">Latest first</span>}
        >
          {history.length === 0 && (
            <Empty>{job.attempts > 0 ? "None was recorded." : "It has not started yet."}</Empty>
          )}
          <ol class="timeline">
            {history.map((one, index) => <Attempt key={index} attempt={one} />).reverse()}
          </ol>
        </Card>
        <div class="stack">
          <Card title="Data" aside={<EditButton queue={key} job={job} />}>
            <Value text={job.data} />
          </Card>
          {result !== undefined && (
            <Card title="Result">
              <Value text={result} />
            </Card>
          )}
          {error !== undefined && (
            <Card title="Last error">
              <Stack text={error} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}

function Attempt({ attempt: row }: { attempt: AttemptRow }) {
  const { attempt, status, startedAt, worker, error, logs } = row;
  const notes = [
    startedAt !== undefined && dateAndTime(startedAt),
    row.duration !== undefined && `took ${duration(row.duration)}`,
  ];
  return (
    <li data-status={status}>
      <div class="title">
        <h3>Attempt {attempt}</h3>
        {status && <Badge status={status} />}
        <span class="muted">{notes.filter(Boolean).join(" · ")}</span>
      </div>
      {worker !== undefined && (
        <p class="muted">
          On <code>{worker}</code>
        </p>
      )}
      {error !== undefined && <p class="bad">{error}</p>}
      {logs.length > 0 && (
        <ScrollBox class="logs">
          {logs.map(({ at, text }, index) => (
            <p key={index}>
              <time class="muted">{timeOfDay(at)}</time>
              <span>{text}</span>
            </p>
          ))}
        </ScrollBox>
      )}
    </li>
  );
}
