import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { AttemptRow, JobDetail, QueueSummary } from "../../PageData.js";
import { Badge, Card, Empty, Heading, ProgressBar, ScrollBox } from "../components/basics.js";
import { EditButton, JobButtons } from "../dialogs/JobButtons.js";
import { count, dateAndTime, duration, fromNow, timeOfDay } from "../format.js";
import { linkTo } from "../route.js";

const TOKENS =
  /("(?:[^"\\\n]|\\.)*":?|'(?:[^'\\\n]|\\.)*'|-?\b\d[\d.e+-]*n?\b|\b(?:true|false|null|undefined)\b)/;

export function JobPage({ queue: { key, name }, job }: { queue: QueueSummary; job: JobDetail }) {
  const { seq, status, group, error, result, history } = job;
  const trail = (
    <>
      Queue / <a href={linkTo({ queue: key, status })}>{name}</a>
    </>
  );
  const time = (at: number | undefined) =>
    at !== undefined && <time title={fromNow(at)}>{dateAndTime(at)}</time>;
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
      <dl class="card facts">
        {Object.entries(facts).map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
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

/** Splits text at a pattern, whose matches come at the odd places, and gives each part a class. */
function Marked(props: {
  text: string;
  at: RegExp;
  classOf(part: string, isMatch: boolean): string;
}) {
  const { text, at, classOf } = props;
  const parts = useMemo(
    () =>
      text.split(at).map((part, index) => (
        <span key={index} class={classOf(part, index % 2 === 1)}>
          {part}
        </span>
      )),
    [text],
  );
  return (
    <ScrollBox class="code">
      <pre>{parts}</pre>
    </ScrollBox>
  );
}

function Value({ text }: { text: string }) {
  const classOf = (part: string, isToken: boolean): string => {
    if (!isToken) return "";
    return part.endsWith(":") ? "key" : /^["']/.test(part) ? "string" : "literal";
  };
  return <Marked text={text} at={TOKENS} classOf={classOf} />;
}

function Stack({ text }: { text: string }) {
  const classOf = (_part: string, isFrames: boolean): string => (isFrames ? "muted" : "bad");
  return <Marked text={text} at={/((?:\n +at .*)+)/} classOf={classOf} />;
}
