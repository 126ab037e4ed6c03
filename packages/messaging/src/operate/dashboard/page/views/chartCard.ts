import type { Chart, ChartRange } from "../../PageData.js";
import { h, svg } from "../dom.js";
import { capitalised, count, duration, shortCount } from "../format.js";
import { linkWith } from "../route.js";
import { card, dot, switcher } from "./parts.js";

const PERIODS: Record<ChartRange, string> = { minute: "second", hour: "minute", day: "half hour" };
const HEIGHT = 100;

/** The least round number that is no less than `peak`, and whose half is whole. */
function scaleFor(peak: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(peak, 1)));
  const tops = [2, 3, 4, 6, 8, 10].map((step) => step * magnitude);
  return tops.find((top) => top >= peak && top % 2 === 0) ?? peak;
}

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

export function chartCard({ range, periodMs, endsAt, completed, failed }: Chart): Element {
  const periods = completed.length;
  const top = scaleFor(Math.max(...completed.map((n, i) => n + (failed[i] ?? 0))));
  // One failure among thousands must still be seen.
  const heightOf = (n: number): number => (n === 0 ? 0 : Math.max((n / top) * HEIGHT, 1.5));
  const bars = completed.map((good, i) => {
    const bad = failed[i] ?? 0;
    const time = new Date(endsAt - (periods - i) * periodMs).toLocaleTimeString();
    const bar = (status: string, base: number, height: number): Element =>
      svg("rect", { "data-status": status, x: i + 0.14, width: 0.72, y: base - height, height });
    return svg(
      "g",
      {},
      svg("title", {}, `${time}: ${count(good)} completed, ${count(bad)} failed`),
      svg("rect.column", { x: i, width: 1, height: HEIGHT }),
      bar("failed", HEIGHT, heightOf(bad)),
      bar("completed", HEIGHT - heightOf(bad), heightOf(good)),
    );
  });
  const [good, bad] = [`${count(sum(completed))} completed`, `${count(sum(failed))} failed`];
  const plot = {
    viewBox: `0 0 ${periods} ${HEIGHT}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": `${good} and ${bad} in the last ${range}`,
  };
  const ranges = Object.keys(PERIODS).map((one): [string, string, boolean] => [
    capitalised(one),
    linkWith({ range: one }),
    one === range,
  ]);
  const labels = (...texts: string[]): Element[] => texts.map((text) => h("span", {}, text));
  const ago = (share: number): string => `${duration(periods * periodMs * share)} ago`;
  return card(
    "Throughput",
    switcher("Time range", ranges),
    h(
      "p.legend",
      {},
      h("span", {}, dot("completed"), good),
      h("span", {}, dot("failed"), bad),
      h("span.muted", {}, `Jobs per ${PERIODS[range]}`),
    ),
    h(
      "div.chart",
      {},
      h("div.scale", { "aria-hidden": "true" }, labels(...[top, top / 2, 0].map(shortCount))),
      svg("svg.plot", plot, bars),
      h("div.times", { "aria-hidden": "true" }, labels(ago(1), ago(0.5), "now")),
    ),
  );
}
