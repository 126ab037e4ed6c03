import type { StepRow } from "../../PageData.js";
import { counted, duration, percent } from "../format.js";
import { ScrollBox } from "./basics.js";
import { type Layout, layOut, type Point } from "./layOut.js";

const MARGIN = 4;
const PADDING = 13;
const NODE_HEIGHT = 56;
const LEAST_NODE_WIDTH = 128;
const LETTER_WIDTH = 8;
const LONGEST_LABEL = 22;
/** A graph that would have to shrink more than this scrolls instead. */
const SMALLEST_SCALE = 0.7;
/** With less room than this, the graph runs from top to bottom. */
const NARROW = 600;

type Project = (along: number, across: number) => [x: number, y: number];

export function Graph({ steps: all }: { steps: readonly StepRow[] }) {
  const steps = all.flatMap((step) => (step.deps ? { ...step, deps: step.deps } : []));
  const letters = steps.reduce((most, { label }) => Math.max(most, shortened(label).length), 0);
  const nodeWidth = Math.max(letters * LETTER_WIDTH + 2 * PADDING, LEAST_NODE_WIDTH);
  const page = document.querySelector("main")?.clientWidth ?? innerWidth;
  const isUpright = page < NARROW;
  const project: Project = (along, across) => (isUpright ? [across, along] : [along, across]);
  const [along, across] = project(nodeWidth, NODE_HEIGHT);
  const layout = layOut(steps, { along, across });

  const statuses = new Map(steps.map(({ name, status }) => [name, status]));
  const edges = layout.edges.map((edge) => {
    const d = pathOf(edge, layout, along, project);
    return <path key={d} class="edge" d={d} data-status={statuses.get(edge.to)} />;
  });
  const nodes = steps.map((step) => {
    const entry = layout.nodes.get(step.name) as Point;
    const corner = project(entry.along, entry.across - across / 2);
    return <StepBox key={step.name} step={step} corner={corner} width={nodeWidth} />;
  });
  const [width, height] = project(layout.size.along + 2 * MARGIN, layout.size.across + 2 * MARGIN);
  const room = page - (isUpright ? 60 : 92);
  const scale = Math.min(Math.max(room / width, SMALLEST_SCALE), 1);
  return (
    <ScrollBox class="graph">
      <svg
        viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`}
        width={width * scale}
        height={height * scale}
        role="img"
        aria-label={`A graph of ${counted(steps.length, "step")}, which the table below lists`}
      >
        {edges}
        {nodes}
      </svg>
    </ScrollBox>
  );
}

function pathOf(
  edge: Layout["edges"][number],
  layout: Layout,
  length: number,
  at: Project,
): string {
  let last = layout.nodes.get(edge.from) as Point;
  const start = `M${at(last.along + length, last.across)}`;
  const curves = [...edge.via, layout.nodes.get(edge.to) as Point].map((next) => {
    // Each curve ends early, so that the arrowhead sits on a straight piece.
    const end = next.along - 8;
    const middle = (last.along + length + end) / 2;
    const handles = `${at(middle, last.across)} ${at(middle, next.across)}`;
    last = next;
    return `C${handles} ${at(end, next.across)}L${at(next.along - 1, next.across)}`;
  });
  return `${start}${curves.join(`l${at(length, 0)}`)}m${at(-5, -4)}l${at(5, 4)}l${at(-5, 4)}`;
}

function shortened(label: string): string {
  const letters = [...label];
  if (letters.length <= LONGEST_LABEL) return label;
  return `${letters.slice(0, LONGEST_LABEL - 1).join("")}…`;
}

function StepBox({ step, corner, width }: { step: StepRow; corner: number[]; width: number }) {
  const { name, label, status, progress } = step;
  const share = status === "running" ? progress : undefined;
  const hasEnded = (status === "success" || status === "error") && step.duration !== undefined;
  const notes = [
    status,
    share !== undefined && percent(share),
    hasEnded && duration(step.duration),
  ];
  const bar = {
    x: PADDING,
    y: 47,
    width: (width - 2 * PADDING) * (share ?? 0),
    height: 3,
    rx: 1.5,
  };
  return (
    <g class="node" data-key={name} data-status={status} transform={`translate(${corner})`}>
      <title>{`${label} (${step.kind}): ${step.error ?? status}`}</title>
      <rect class="box" width={width} height={NODE_HEIGHT} rx={10} />
      {share !== undefined && <rect class="share" {...bar} />}
      <text class="name" x={PADDING} y={23}>
        {shortened(label)}
      </text>
      <text class="note" x={PADDING} y={41}>
        {notes.filter(Boolean).join(" · ")}
      </text>
    </g>
  );
}
