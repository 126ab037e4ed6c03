import type { Chart, ChartRange } from "../PageData.js";

export interface Totals {
  readonly completed: number;
  readonly failed: number;
}

const SHAPES: Record<ChartRange, { readonly periodMs: number; readonly periods: number }> = {
  minute: { periodMs: 1000, periods: 60 },
  hour: { periodMs: 60_000, periods: 60 },
  day: { periodMs: 1_800_000, periods: 48 },
};

export const RANGES = /* @__PURE__ */ Object.keys(SHAPES) as ChartRange[];

/** How many jobs finished when, worked out from samples of a queue's totals. */
export class Throughput {
  /** For each range, by the number of the period since 1970. */
  readonly #periods = { minute: newPeriods(), hour: newPeriods(), day: newPeriods() };
  #last: (Totals & { readonly at: number }) | undefined;

  sample({ completed, failed }: Totals, at: number): void {
    const last = this.#last;
    this.#last = { completed, failed, at };
    if (!last) return;
    // A total falls when a job is removed or retried, which is no work undone.
    const gain = {
      completed: Math.max(completed - last.completed, 0),
      failed: Math.max(failed - last.failed, 0),
    };
    if (gain.completed + gain.failed === 0) return;
    for (const range of RANGES) this.#spread(range, gain, Math.min(last.at, at - 1), at);
  }

  totalsIn(range: ChartRange, period: number): Totals | undefined {
    return this.#periods[range].get(period);
  }

  /** Shares the gain evenly among the periods between two samples, in whole jobs. */
  #spread(range: ChartRange, gain: Totals, from: number, to: number): void {
    const { periodMs, periods } = SHAPES[range];
    const known = this.#periods[range];
    const last = Math.floor(to / periodMs);
    const doneBy = (total: number, period: number): number =>
      Math.floor(total * Math.min(Math.max((period * periodMs - from) / (to - from), 0), 1));
    for (let at = Math.max(Math.floor(from / periodMs), last - periods); at <= last; at++) {
      const { completed = 0, failed = 0 } = known.get(at) ?? {};
      known.set(at, {
        completed: completed + doneBy(gain.completed, at + 1) - doneBy(gain.completed, at),
        failed: failed + doneBy(gain.failed, at + 1) - doneBy(gain.failed, at),
      });
    }
    for (const period of known.keys()) if (period < last - periods) known.delete(period);
  }
}

function newPeriods(): Map<number, Totals> {
  return new Map();
}

/** The sum of some queues' throughput. The last period is the one under way. */
export function chartOf(sources: readonly Throughput[], range: ChartRange, now: number): Chart {
  const { periodMs, periods } = SHAPES[range];
  const end = Math.floor(now / periodMs) + 1;
  const series = (outcome: keyof Totals): number[] =>
    Array.from({ length: periods }, (_, i) =>
      sources.reduce(
        (sum, one) => sum + (one.totalsIn(range, end - periods + i)?.[outcome] ?? 0),
        0,
      ),
    );
  const endsAt = end * periodMs;
  return { range, periodMs, endsAt, completed: series("completed"), failed: series("failed") };
}
