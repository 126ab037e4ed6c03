import { useEffect, useState } from "preact/hooks";
import type { Paged, WorkflowRunRow, WorkflowSummary, WorkflowView } from "../../PageData.js";
import { call } from "../api.js";
import {
  Alarm,
  Badge,
  Card,
  Empty,
  ErrorLine,
  Heading,
  Switcher,
  Time,
  Warning,
} from "../components/basics.js";
import { describeWait, troubleOf } from "../components/runStatus.js";
import { SearchBox } from "../components/SearchBox.js";
import { type Column, Pager, Table } from "../components/Table.js";
import { capitalised, duration } from "../format.js";
import { linkTo, linkToList, route } from "../route.js";

const STATUSES = "queued running waiting compensating completed failed cancelled".split(" ");

export function WorkflowPage(props: { workflow: WorkflowSummary; view: WorkflowView }) {
  const { workflow } = props;
  const { key, runs } = props.view;
  const [repeats, setRepeats] = useState(0);
  const choices = [undefined, ...STATUSES].map((status) => ({
    text: capitalised(status ?? "all"),
    href: linkToList({ status }),
    isCurrent: (route().get("status") ?? undefined) === status,
  }));
  return (
    <>
      <Heading trail="Workflow" title={workflow.name} status={troubleOf(workflow)}>
        <SearchBox
          label="Search runs"
          placeholder="Search id, input or error"
          onRepeat={() => setRepeats(repeats + 1)}
        />
      </Heading>
      <Alarm message={workflow.problem} />
      {workflow.lacksWorker && (
        <Warning>
          <strong>No live worker can take some of these runs.</strong> A run needs a worker of the
          version that started it.
        </Warning>
      )}
      <Card
        title={runs ? "Runs" : "Matching runs"}
        isList
        aside={<Switcher label="Runs by status" choices={choices} />}
      >
        {runs ? (
          <RunTable workflow={key} runs={runs} nothing="No runs to show." />
        ) : (
          <FoundRuns key={`${repeats} ${route()}`} workflow={key} />
        )}
      </Card>
    </>
  );
}

/** What the address's search finds. It is read once. */
function FoundRuns({ workflow }: { workflow: string }) {
  const [found, setFound] = useState<Paged<WorkflowRunRow> | Error>();
  useEffect(() => {
    const leave = new AbortController();
    call<Paged<WorkflowRunRow>>(`api/runs?${route()}`, { signal: leave.signal }).then(
      setFound,
      setFound,
    );
    return () => leave.abort();
  }, []);
  if (!found) return <Empty>Searching…</Empty>;
  if (found instanceof Error) return <Alarm message={found.message} />;
  return <RunTable workflow={workflow} runs={found} nothing="No run matches." />;
}

function RunTable(props: { workflow: string; runs: Paged<WorkflowRunRow>; nothing: string }) {
  const { workflow, runs, nothing } = props;
  const about = (run: WorkflowRunRow) => (
    <>
      <a class="line seq" href={linkTo({ workflow, run: run.key })}>
        {run.id}
      </a>
      {run.isStranded && <span class="line bad">No live worker can take it</span>}
      <span class="line muted">{describeWait(run)}</span>
      <ErrorLine error={run.error} />
    </>
  );
  const hasVersions = runs.rows.some(({ version }) => version !== undefined);
  const columns: (Column<WorkflowRunRow> | false)[] = [
    ["Run", "grow", about],
    hasVersions && ["Version", "fit wide", ({ version }) => version ?? "–"],
    ["Status", "fit", ({ status }) => <Badge status={status} />],
    ["Started", "number wide", ({ startedAt }) => <Time at={startedAt} />],
    ["Took", "number wide", ({ startedAt, finishedAt: end }) => duration(end && end - startedAt)],
  ];
  return (
    <>
      {runs.rows.length > 0 ? (
        <Table rows={runs.rows} keyOf={({ key }) => key} columns={columns} />
      ) : (
        <Empty>{nothing}</Empty>
      )}
      <Pager page={runs} />
    </>
  );
}
