import { startContestant } from "../harness/contestant.js";
import { printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";
import { datasets } from "./datasets.js";

const WARM_UP = 2;
const ROUNDS = 9;

export async function memory(): Promise<void> {
  const lines: (string | number)[][] = [];
  for (const dataset of Object.keys(datasets)) {
    const contestants = ["structuredClone", "jest-tx"].map((name) =>
      startContestant<string, number>(new URL("./memoryWorker.js", import.meta.url), [name]),
    );
    const times = await takeTurns(contestants, WARM_UP + ROUNDS, (each) => each.ask(dataset));
    for (const contestant of contestants) contestant.stop();
    const [clone = 0, ours = 0] = times.map((each) => median(each.slice(WARM_UP)));
    lines.push([dataset, clone, ours, (ours / clone).toFixed(2)]);
  }
  printTable(
    ["ms, 100,000 rows", "one structuredClone", "snapshot and restore", "in clones"],
    lines,
  );
}
