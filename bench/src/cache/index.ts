// `pnpm bench cache`: reads of keys that are in memory.
import { race } from "../core/timing.js";
import { printMachine, printTable } from "../harness/report.js";

const worker = new URL("./worker.js", import.meta.url);

async function compare(title: string, ours: string, peers: string[]): Promise<void> {
  const events = ["no ttl", "with a ttl"];
  const times = await race(worker, [ours, ...peers], events);
  printTable(
    [`${title}: ns a read`, "millrace", ...peers, "speed against the faster peer"],
    times.map(([own = 0, ...theirs], index) => [
      events[index] as string,
      own,
      ...theirs,
      `${(Math.min(...theirs) / own).toFixed(2)}x`,
    ]),
  );
}

printMachine();
await compare("load(key).get()", "millrace load", ["lru-cache"]);
await compare("await get(key)", "millrace get", ["cache-manager", "bentocache"]);
