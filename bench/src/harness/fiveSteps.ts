// The race of five steps in a row, which pipelines and workflows both run against DBOS.
import { answer, startContestant } from "./contestant.js";
import { printTable } from "./report.js";
import { median, takeTurns } from "./turns.js";

const ROUNDS = 5;

/** Adds one to `input` five times, a step each time. */
export type RunFiveSteps = (input: number, id: string) => Promise<number>;

export interface Turn {
  readonly atOnce: number;
  readonly milliseconds: number;
}

/** It calls the workflow in the same process, with no queue, which is DBOS's quickest way. */
export async function dbos(url: string): Promise<RunFiveSteps> {
  const { DBOS } = await import("@dbos-inc/dbos-sdk");
  const addOne = DBOS.registerStep(async (n: number) => n + 1, { name: "addOne" });
  const workflow = DBOS.registerWorkflow(
    async (input: number) => {
      let n = input;
      for (let left = 5; left > 0; left--) n = await addOne(n);
      return n;
    },
    { name: "fiveSteps" },
  );
  DBOS.setConfig({
    name: "bench",
    systemDatabaseUrl: url,
    runAdminServer: false,
    logLevel: "error",
  });
  await DBOS.launch();
  return (input, id) => DBOS.withNextWorkflowID(id, () => workflow(input));
}

/** In a contestant: runs the engine that its arguments name, and answers each turn with runs a second. */
export function answerTurns(
  engines: Record<string, (place: string) => RunFiveSteps | Promise<RunFiveSteps>>,
): void {
  const [engine = "", place = ""] = process.argv.slice(2);
  const ready = engines[engine]?.(place) as RunFiveSteps | Promise<RunFiveSteps>;
  let started = 0;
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
}

/** `lineUp` has each contestant's arguments by its label, with DBOS first. */
export async function race(
  worker: URL,
  lineUp: Record<string, string[]>,
  turn: Turn,
): Promise<void> {
  const entries = Object.entries(lineUp);
  const contestants = entries.map(([, args]) => startContestant<Turn, number>(worker, args));
  // The first round warms each one up, and is left out.
  const rounds = await takeTurns(contestants, 1 + ROUNDS, (contestant) => contestant.ask(turn));
  for (const contestant of contestants) contestant.stop();
  const rates = rounds.map((all) => all.slice(1));
  const peer = median(rates[0] ?? []);
  printTable(
    [
      `five steps, ${turn.atOnce} at once`,
      "runs/s",
      "slowest turn",
      "fastest turn",
      "against DBOS",
    ],
    rates.map((turns, index) => [
      entries[index]?.[0] ?? "",
      median(turns),
      Math.min(...turns),
      Math.max(...turns),
      `${(median(turns) / peer).toFixed(1)}x`,
    ]),
  );
}
