import type { RunLink, TimelineRow, WorkflowRunView, WorkflowSummary } from "../../PageData.js";
import { Badge, Card, Empty, Facts, FullTime, Heading, Warning } from "../components/basics.js";
import { Stack, Value } from "../components/Code.js";
import { describeWait } from "../components/runStatus.js";
import { RunButtons } from "../dialogs/RunButtons.js";
import { count, counted, dateAndTime, duration, fromNow } from "../format.js";
import { linkTo, linkWith } from "../route.js";

export function RunPage({ workflow, view }: { workflow: WorkflowSummary; view: WorkflowRunView }) {
  const { run, parent, error } = view;
  const { startedAt, finishedAt, version } = run;
  const trail = (
    <>
      Workflow / <a href={linkTo({ workflow: workflow.key })}>{workflow.name}</a>
    </>
  );
  const values = { Input: view.input, Report: view.report, Output: view.output };
  return (
    <>
      <Heading trail={trail} title={`Run ${run.id}`} status={run.status}>
        <RunButtons view={view} />
      </Heading>
      {run.isStranded && (
        <Warning>
          <strong>No live worker can take this run.</strong> It needs a worker{" "}
          {version === undefined ? "that has no version" : `of version ${version}`}.
        </Warning>
      )}
      <Facts
        facts={{
          Started: <FullTime at={startedAt} />,
          Finished: finishedAt !== undefined && <FullTime at={finishedAt} />,
          Took: finishedAt !== undefined && duration(finishedAt - startedAt),
          Version: version,
          Parent: parent && <LinkToRun run={parent} />,
          Next: describeWait(run),
        }}
      />
      <div class="pair run">
        <Timeline view={view} />
        <div class="stack">
          {error !== undefined && (
            <Card title={run.status === "cancelled" ? "Reason" : "Error"}>
              <Stack text={error} />
            </Card>
          )}
          {Object.entries(values).map(
            ([title, text]) =>
              text !== undefined && (
                <Card key={title} title={title}>
                  <Value text={text} />
                </Card>
              ),
          )}
        </div>
      </div>
    </>
  );
}

function LinkToRun({ run: { workflow, key, name, id } }: { run: RunLink }) {
  const text = `${name} / ${id}`;
  if (workflow === undefined) return <span title="This workflow is not shown here">{text}</span>;
  return <a href={linkTo({ workflow, run: key })}>{text}</a>;
}

function Timeline({ view: { run, steps } }: { view: WorkflowRunView }) {
  const { rows, total } = steps;
  const first = rows[0]?.index ?? 0;
  const next = first + rows.length;
  const endOf = ({ finishedAt }: TimelineRow): number => finishedAt ?? run.finishedAt ?? Date.now();
  const start = Math.min(...rows.map(({ startedAt }) => startedAt));
  const span = Math.max(...rows.map((step) => endOf(step) - start), 1);
  const shareOf = (time: number): number => Math.max(time - start, 0) / span;
  const links = Object.entries({
    First: first > 0 && linkWith({ from: 0 }),
    Earlier: first > 0 && linkWith({ from: Math.max(first - rows.length, 0) }),
    Later: next < total && linkWith({ from: next }),
    Latest: next < total && linkWith({ from: undefined }),
  }).filter((link): link is [string, string] => link[1] !== false);
  const extent = rows.length < total ? `${count(first + 1)} to ${count(next)} of ` : "";
  const aside = (
    <>
      <span class="muted">{extent + counted(total, "step")}</span>
      {links.map(([text, href]) => (
        <a key={text} class="button" href={href}>
          {text}
        </a>
      ))}
    </>
  );
  return (
    <Card title="Timeline" aside={aside}>
      {total === 0 && <Empty>No step has begun.</Empty>}
      <ol class="timeline steps">
        {rows.map((step) => (
          <Step
            key={step.index}
            step={step}
            from={shareOf(step.startedAt)}
            to={shareOf(endOf(step))}
          />
        ))}
      </ol>
    </Card>
  );
}

/** What happens at a waiting step's `wakeAt`, by its kind. Any other kind is in a backoff. */
const AT_WAKING: Record<string, string> = { sleep: "ends", wait: "times out" };

/** `from` and `to` are shares of the time that the steps in view cover. */
function Step({ step, from, to }: { step: TimelineRow; from: number; to: number }) {
  const { name, kind, status, startedAt, finishedAt, attempts, wakeAt, result, error } = step;
  const { rows: children, total } = step.children;
  const isOpen = status === "running" || status === "waiting";
  const notes = [
    kind === "wait" && status === "completed" && result === undefined && "timed out",
    attempts > 1 && counted(attempts, "attempt"),
    isOpen && wakeAt !== undefined && `${AT_WAKING[kind] ?? "tries again"} ${fromNow(wakeAt)}`,
    isOpen && `${duration(Math.max(Date.now() - startedAt, 0), 0)} so far`,
    finishedAt !== undefined && duration(finishedAt - startedAt),
  ];
  return (
    <li data-status={status}>
      <div class="title">
        <h3>{name}</h3>
        {kind !== "step" && <span class="tag">{kind === "all" ? "children" : kind}</span>}
        <Badge status={status} />
        <span class="muted">{notes.filter(Boolean).join(" · ")}</span>
      </div>
      <div class="track" title={`Began ${dateAndTime(startedAt)}`}>
        <span style={{ "--from": `${from}`, "--share": `${Math.max(to - from, 0)}` }} />
      </div>
      {error !== undefined && <p class="bad">{error}</p>}
      {result !== undefined && (
        <details>
          <summary class="line">
            <code>{result.slice(0, 400)}</code>
          </summary>
          <Value text={result} />
        </details>
      )}
      {total > 0 && (
        <ul class="children" aria-label="Children">
          {children.map((child) => (
            <li key={child.key} class="chip">
              <LinkToRun run={child} />
            </li>
          ))}
          {total > children.length && (
            <li class="muted">and {count(total - children.length)} more</li>
          )}
        </ul>
      )}
    </li>
  );
}
