import type { Chart, ChartRange } from "../PageData.js";

/** Jobs that finished in the second or the minute that begins at `at`. */
export interface Finished {
  readonly at: number;
  readonly completed: number;
  readonly failed: number;
}

export const SHAPES: Record<ChartRange, { readonly periodMs: number; readonly periods: number }> = {
  minute: { periodMs: 1000, periods: 60 },
  hour: { periodMs: 60_000, periods: 60 },
  day: { periodMs: 1_800_000, periods: 48 },
};

export const RANGES = /* @__PURE__ */ Object.keys(SHAPES) as ChartRange[];

/** The last minute by the second, from samples of a queue's totals. Storage keeps only minutes. */
export class Throughput {
  /** A second may be here several times. */
  seconds: Finished[] = [];
  #last: Finished | undefined;

  /** Shares the rise since the last sample evenly among the seconds in between, in whole jobs. */
  sample({ completed, failed }: Omit<Finished, "at">, to: number): void {
    const last = this.#last;
    this.#last = { completed, failed, at: to };
    if (!last || (completed <= last.completed && failed <= last.failed)) return;
    const from = Math.min(last.at, to - 1);
    const oldest = to - 60_000;
    const doneBy = (rise: number, at: number): number =>
      Math.floor(rise * Math.min(Math.max((at - from) / (to - from), 0), 1));
    // A total falls when a job is removed or retried, which is no work undone.
    const shareOf = (rise: number, at: number): number =>
      rise > 0 ? doneBy(rise, at + 1000) - doneBy(rise, at) : 0;
    this.seconds = this.seconds.filter(({ at }) => at >= oldest);
    for (let at = Math.floor(Math.max(from, oldest) / 1000) * 1000; at <= to; at += 1000) {
      this.seconds.push({
        at,
        completed: shareOf(completed - last.completed, at),
        failed: shareOf(failed - last.failed, at),
      });
    }
  }
}

/** The last period is the one under way. */
export function chartOf(finished: readonly Finished[], range: ChartRange, now: number): Chart {
  const { periodMs, periods } = SHAPES[range];
  const end = Math.floor(now / periodMs) + 1;
  const series = (outcome: "completed" | "failed"): number[] => {
    const sums = new Array<number>(periods).fill(0);
    for (const one of finished) {
      // The database's clock may be a little ahead of this one.
      const index = Math.min(Math.floor(one.at / periodMs) - end + periods, periods - 1);
      if (index >= 0) sums[index] = (sums[index] ?? 0) + one[outcome];
    }
    return sums;
  };
  const endsAt = end * periodMs;
  return { range, periodMs, endsAt, completed: series("completed"), failed: series("failed") };
}
