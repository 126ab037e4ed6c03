import type { PipelineSummary, PipelineView, RunRow, StepRow } from "../../PageData.js";
import {
  Alarm,
  Badge,
  Card,
  Empty,
  ErrorLine,
  Heading,
  Switcher,
  Time,
} from "../components/basics.js";
import { Graph } from "../components/Graph.js";
import { type Column, Pager, Table } from "../components/Table.js";
import { capitalised, count, counted, duration } from "../format.js";
import { linkToList, linkWith, route } from "../route.js";

export function PipelinePage({
  pipeline,
  view,
}: {
  pipeline: PipelineSummary;
  view: PipelineView;
}) {
  const { run, steps, error } = view;
  const back = (
    <>
      Pipeline / <a href={linkWith({ run: undefined })}>{pipeline.name}</a>
    </>
  );
  const note = run ? (
    <>
      Started <Time at={run.startedAt} />
    </>
  ) : (
    `${counted(pipeline.activeRuns, "run")} under way in this process`
  );
  return (
    <>
      {run ? (
        <Heading trail={back} title={`Run ${run.id}`} status={run.status} />
      ) : (
        <Heading trail="Pipeline" title={pipeline.name} status={pipeline.status} />
      )}
      <Alarm message={error} />
      <Card title="Graph" aside={<span class="muted">{note}</span>}>
        <Graph steps={steps} />
      </Card>
      <div class="pair even">
        <Steps view={view} />
        <Runs view={view} />
      </div>
    </>
  );
}

function Steps({ view: { steps, run } }: { view: PipelineView }) {
  const about = ({ label, deps = [], error }: StepRow) => (
    <>
      <span class="line">
        {label}
        {deps.length > 0 && <span class="muted"> after {deps.join(", ")}</span>}
      </span>
      <ErrorLine error={error} />
    </>
  );
  const columns: Column<StepRow>[] = [
    ["Step", "grow", about],
    ["Status", "fit", ({ status }) => <Badge status={status} />],
    [run ? "Attempts" : "Runs", "number wide", (step) => (step.count ? count(step.count) : "–")],
    ["Took", "number", (step) => duration(step.duration)],
  ];
  return (
    <Card title="Steps">
      <Table rows={steps} keyOf={({ name }) => name} columns={columns} />
    </Card>
  );
}

function Runs({ view: { runs, run } }: { view: PipelineView }) {
  const choices = [undefined, "running", "completed", "failed"].map((status) => ({
    text: capitalised(status ?? "all"),
    href: linkToList({ status }),
    isCurrent: (route().get("status") ?? undefined) === status,
  }));
  const about = ({ key, id, error }: RunRow) => (
    <>
      <a
        class="line seq"
        href={linkWith({ run: key })}
        aria-current={key === run?.key || undefined}
      >
        {id}
      </a>
      <ErrorLine error={error} />
    </>
  );
  const columns: Column<RunRow>[] = [
    ["Run", "grow", about],
    ["Status", "fit", ({ status }) => <Badge status={status} />],
    ["Started", "number wide", ({ startedAt }) => <Time at={startedAt} />],
    ["Took", "number", ({ startedAt, finishedAt: end }) => duration(end && end - startedAt)],
  ];
  return (
    <Card title="Runs" isList aside={<Switcher label="Runs by status" choices={choices} />}>
      {runs.rows.length > 0 ? (
        <Table rows={runs.rows} keyOf={({ key }) => key} columns={columns} />
      ) : (
        <Empty>No runs to show.</Empty>
      )}
      <Pager page={runs} />
    </Card>
  );
}
