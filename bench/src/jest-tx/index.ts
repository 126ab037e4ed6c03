// `pnpm bench jest-tx [postgres] [memory]`; both by default.
import { printMachine } from "../harness/report.js";
import { memory } from "./memory.js";
import { postgres } from "./postgres.js";

const chosen = process.argv.slice(2);
printMachine();
for (const part of [postgres, memory]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
