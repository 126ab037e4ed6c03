import type { OverviewView, PageSummary, PipelineSummary, QueueSummary } from "../../PageData.js";
import { Badge, Card, Empty, Heading, Warning } from "../components/basics.js";
import { ChartCard } from "../components/ChartCard.js";
import { conditionOf, JOB_STATUSES, lacksWorker, TileFigures } from "../components/queueStatus.js";
import { type Column, Table } from "../components/Table.js";
import { age, capitalised, count, counted, shortCount } from "../format.js";
import { linkTo } from "../route.js";

export function OverviewPage({ summary, view }: { summary: PageSummary; view: OverviewView }) {
  const { queues, pipelines } = summary;
  const unserved = queues.filter(lacksWorker).map(({ key, name }, index) => [
    index > 0 && ", ",
    <a key={key} href={linkTo({ queue: key, status: "waiting" })}>
      {name}
    </a>,
  ]);
  const trail = `${counted(queues.length, "queue")} · ${counted(pipelines.length, "pipeline")}`;
  return (
    <>
      <Heading trail={trail} title="Overview" />
      {unserved.length > 0 && (
        <Warning>
          <strong>No worker is alive</strong> for the jobs that wait in {unserved}.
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
      {pipelines.length > 0 && <Pipelines pipelines={pipelines} />}
      {queues.length + pipelines.length === 0 && (
        <Empty>There are no queues or pipelines to show yet.</Empty>
      )}
    </>
  );
}

const NONE = <span class="muted">–</span>;

function nameLink(field: string, { key, name }: QueueSummary | PipelineSummary) {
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
