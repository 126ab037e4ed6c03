import { answer } from "../harness/contestant.js";
import { engines } from "./engines.js";

export interface Turn {
  readonly atOnce: number;
  readonly milliseconds: number;
}

const [engine, place = ""] = process.argv.slice(2);
const ready = engines[engine as keyof typeof engines](place);
let started = 0;

// Gives runs a second.
answer(async ({ atOnce, milliseconds }: Turn) => {
  const run = await ready;
  const [before, start] = [started, performance.now()];
  const lane = async (): Promise<void> => {
    while (performance.now() - start < milliseconds) {
      const input = started++;
      const output = await run(input, `run ${input}`);
      if (output !== input + 5) throw new Error(`${engine} gave ${output} for ${input}`);
    }
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
  return ((started - before) * 1000) / (performance.now() - start);
});
