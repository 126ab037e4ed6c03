// Works on runs of which some end the process, and exits by itself once all have finished.
import { setTimeout as sleep } from "node:timers/promises";
import { workflow } from "@millrace/orchestrate/workflow";
import { shutdown } from "@millrace/utils";
import { openAdapter } from "./order.js";

const [place, ...ids] = process.argv.slice(2);
const die = () => process.kill(process.pid, "SIGKILL");
const persistence = openAdapter(place);
const wf = workflow(
  "poisoned",
  async (_, kind, run) => {
    await run.step("hold", () => {}, { compensate: () => kind === "kills when undone" && die() });
    await run.step("work", () => (kind === "innocent" ? sleep(300) : sleep(50).then(die)));
  },
  { persistence },
);
for (const id of ids) await wf.start(id, { id });
wf.on("error", () => {});
wf.work({ leaseMs: 300 });
await Promise.allSettled(ids.map((id) => wf.result(id)));
await shutdown(persistence);
