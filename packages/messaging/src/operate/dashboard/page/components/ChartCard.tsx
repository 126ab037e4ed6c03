import type { Chart, ChartRange } from "../../PageData.js";
import { capitalised, count, duration, shortCount } from "../format.js";
import { linkWith } from "../route.js";
import { Card, Dot, Switcher } from "./basics.js";

const PERIODS: Record<ChartRange, string> = { minute: "second", hour: "minute", day: "half hour" };
const HEIGHT = 100;

/** The least round number that is no less than `peak`, and whose half is whole. */
function scaleFor(peak: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(peak, 1)));
  const tops = [2, 3, 4, 6, 8, 10].map((step) => step * magnitude);
  return tops.find((top) => top >= peak && top % 2 === 0) ?? peak;
}

function total(values: readonly number[]): string {
  return count(values.reduce((a, b) => a + b, 0));
}

export function ChartCard({ chart }: { chart: Chart }) {
  const { range, periodMs, endsAt, completed, failed } = chart;
  const periods = completed.length;
  const top = scaleFor(Math.max(...completed.map((n, i) => n + (failed[i] ?? 0))));
  // One failure among thousands must still be seen.
  const heightOf = (n: number): number => (n === 0 ? 0 : Math.max((n / top) * HEIGHT, 1.5));
  const bars = completed.map((good, i) => {
    const bad = failed[i] ?? 0;
    const time = new Date(endsAt - (periods - i) * periodMs).toLocaleTimeString();
    const bar = (status: string, base: number, height: number) => (
      <rect data-status={status} x={i + 0.14} width={0.72} y={base - height} height={height} />
    );
    return (
      <g key={i}>
        <title>{`${time}: ${count(good)} completed, ${count(bad)} failed`}</title>
        <rect class="column" x={i} width={1} height={HEIGHT} />
        {bar("failed", HEIGHT, heightOf(bad))}
        {bar("completed", HEIGHT - heightOf(bad), heightOf(good))}
      </g>
    );
  });
  const [good, bad] = [`${total(completed)} completed`, `${total(failed)} failed`];
  const ranges = Object.keys(PERIODS).map((one) => ({
    text: capitalised(one),
    href: linkWith({ range: one }),
    isCurrent: one === range,
  }));
  const labels = (...texts: string[]) => texts.map((text) => <span key={text}>{text}</span>);
  const ago = (share: number): string => `${duration(periods * periodMs * share)} ago`;
  return (
    <Card title="Throughput" aside={<Switcher label="Time range" choices={ranges} />}>
      <p class="legend">
        <span>
          <Dot status="completed" />
          {good}
        </span>
        <span>
          <Dot status="failed" />
          {bad}
        </span>
        <span class="muted">Jobs per {PERIODS[range]}</span>
      </p>
      <div class="chart">
        <div class="scale" aria-hidden="true">
          {labels(...[top, top / 2, 0].map(shortCount))}
        </div>
        <svg
          class="plot"
          viewBox={`0 0 ${periods} ${HEIGHT}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${good} and ${bad} in the last ${range}`}
        >
          {bars}
        </svg>
        <div class="times" aria-hidden="true">
          {labels(ago(1), ago(0.5), "now")}
        </div>
      </div>
    </Card>
  );
}
