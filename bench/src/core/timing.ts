import { type Contestant, startContestant } from "../harness/contestant.js";
import { median, takeTurns } from "../harness/turns.js";

export interface Timing {
  readonly nanoseconds: number;
  /** A digest of what was computed, on which the libraries must agree. */
  readonly checksum: number;
}

const WARM_UP_ROUNDS = 4;

export function time(steps: number, work: () => number): Timing {
  const start = performance.now();
  const checksum = work();
  return { nanoseconds: ((performance.now() - start) * 1e6) / steps, checksum };
}

/**
 * Races one process for each name through all `events`, and gives the median nanoseconds a step, by
 * event and then by name. Every process warms up on every event first, so that none is compiled for
 * one alone.
 */
export async function race(
  worker: URL,
  names: readonly string[],
  events: readonly string[],
  rounds = 31,
): Promise<number[][]> {
  const contestants = names.map(
    (name): Contestant<string, Timing> => startContestant(worker, [name]),
  );
  const play = (event: string, turns: number): Promise<Timing[][]> =>
    takeTurns(contestants, turns, (contestant) => contestant.ask(event));
  try {
    for (const event of events) await play(event, WARM_UP_ROUNDS);
    const medians: number[][] = [];
    for (const event of events) {
      const results = await play(event, rounds);
      const digests = new Set(results.map((turns) => turns.map(({ checksum }) => checksum).join()));
      if (digests.size > 1)
        throw new Error(`The results differ on ${event}: ${[...digests].join(" | ")}`);
      medians.push(results.map((turns) => median(turns.map(({ nanoseconds }) => nanoseconds))));
    }
    return medians;
  } finally {
    for (const contestant of contestants) contestant.stop();
  }
}
