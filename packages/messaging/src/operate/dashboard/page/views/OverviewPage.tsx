import type {
  Keyed,
  OverviewView,
  PageSummary,
  PipelineSummary,
  QueueSummary,
  WorkflowSummary,
} from "../../PageData.js";
import { Badge, Card, Empty, Heading, Time, Warning } from "../components/basics.js";
import { ChartCard } from "../components/ChartCard.js";
import { conditionOf, JOB_STATUSES, lacksWorker, TileFigures } from "../components/queueStatus.js";
import { troubleOf } from "../components/runStatus.js";
import { type Column, Table } from "../components/Table.js";
import { age, capitalised, count, counted, shortCount } from "../format.js";
import { linkTo } from "../route.js";

export function OverviewPage({ summary, view }: { summary: PageSummary; view: OverviewView }) {
  const { queues, pipelines, workflows } = summary;
  const shown = new Set(workflows.map(({ name }) => name));
  const unshown = new Set(
    queues.flatMap(({ workflow: name }) => (name === undefined || shown.has(name) ? [] : name)),
  );
  const unserved = queues.filter(lacksWorker).map(({ key, name }, index) => [
    index > 0 && ", ",
    <a key={key} href={linkTo({ queue: key, status: "waiting" })}>
      {name}
    </a>,
  ]);
  const trail = [
    counted(queues.length, "queue"),
    counted(pipelines.length, "pipeline"),
    counted(workflows.length, "workflow"),
  ].join(" · ");
  return (
    <>
      <Heading trail={trail} title="Overview" />
      {unserved.length > 0 && (
        <Warning>
          <strong>No worker is alive</strong> for the jobs that wait in {unserved}.
        </Warning>
      )}
      {unshown.size > 0 && (
        <Warning>
          <strong>The runs of {[...unshown].join(", ")} are not shown.</strong> Install{" "}
          <code>@millrace/orchestrate</code> where <code>millrace dashboard</code> runs, or in code
          give the dashboard its <code>workflows</code>.
        </Warning>
      )}
      {queues.length > 0 && (
        <>
          <div class="tiles">
            {JOB_STATUSES.map((status) => (
              <div key={status} class="tile" data-status={status}>
                <TileFigures status={status} queues={queues} />
              </div>
            ))}
          </div>
          <ChartCard chart={view.chart} />
          <Queues queues={queues} />
        </>
      )}
      {workflows.length > 0 && <Workflows workflows={workflows} />}
      {pipelines.length > 0 && <Pipelines pipelines={pipelines} />}
      {queues.length + pipelines.length + workflows.length === 0 && (
        <Empty>There are no queues, pipelines or workflows to show yet.</Empty>
      )}
    </>
  );
}

const NONE = <span class="muted">–</span>;

function nameLink(field: string, { key, name }: Keyed) {
  return (
    <a class="line" href={linkTo({ [field]: key })}>
      {name}
    </a>
  );
}

function Queues({ queues }: { queues: readonly QueueSummary[] }) {
  const counts = JOB_STATUSES.map((status): Column<QueueSummary> => {
    const cell = ({ key, counts }: QueueSummary) => {
      const n = counts?.[status];
      if (!n) return n === 0 ? <span class="muted">0</span> : NONE;
      const href = linkTo({ queue: key, status });
      return (
        <a class={status === "failed" ? "bad" : "plain"} href={href} title={count(n)}>
          {n < 1e6 ? count(n) : shortCount(n)}
        </a>
      );
    };
    const isVital = status === "waiting" || status === "failed";
    return [capitalised(status), isVital ? "number" : "number wider", cell];
  });
  const columns: Column<QueueSummary>[] = [
    ["Name", "grow", (queue) => nameLink("queue", queue)],
    ["State", "fit", (queue) => <Badge status={conditionOf(queue)} />],
    ["Workers", "number wide", ({ workers }) => (workers ? count(workers) : NONE)],
    ["Oldest wait", "number wide", ({ waitingSince }) => (waitingSince ? age(waitingSince) : NONE)],
    ...counts,
  ];
  return (
    <Card title="Queues">
      <Table rows={queues} keyOf={({ key }) => key} columns={columns} />
    </Card>
  );
}

function Pipelines({ pipelines }: { pipelines: readonly PipelineSummary[] }) {
  const columns: Column<PipelineSummary>[] = [
    ["Name", "grow", (pipeline) => nameLink("pipeline", pipeline)],
    ["State", "fit", ({ status }) => <Badge status={status} />],
    ["Steps", "number wide", ({ steps }) => count(steps)],
    ["Running", "number", ({ activeRuns }) => count(activeRuns)],
  ];
  return (
    <Card title="Pipelines">
      <Table rows={pipelines} keyOf={({ key }) => key} columns={columns} />
    </Card>
  );
}

function Workflows({ workflows }: { workflows: readonly WorkflowSummary[] }) {
  const badge = (status: string | undefined) => (status ? <Badge status={status} /> : NONE);
  const columns: (Column<WorkflowSummary> | false)[] = [
    ["Name", "grow", (workflow) => nameLink("workflow", workflow)],
    workflows.some(troubleOf) && ["Problem", "fit", (workflow) => badge(troubleOf(workflow))],
    ["Latest run", "fit", ({ latest }) => badge(latest?.status)],
    ["Started", "number wide", ({ latest }) => (latest ? <Time at={latest.startedAt} /> : NONE)],
  ];
  return (
    <Card title="Workflows">
      <Table rows={workflows} keyOf={({ key }) => key} columns={columns} />
    </Card>
  );
}
