// `pnpm bench codec`: a value to text and back, beside devalue alone and beside JSON as the limit.
import { race } from "../core/timing.js";
import { printMachine, printTable } from "../harness/report.js";

const names = ["millrace", "devalue", "JSON"];
const events = ["a small job", "100 rows", "a small job with a Date"];

printMachine();
const times = await race(new URL("./worker.js", import.meta.url), names, events);
printTable(
  ["ns to encode and decode", ...names],
  times.map((row, index) => [events[index] as string, ...row]),
);
