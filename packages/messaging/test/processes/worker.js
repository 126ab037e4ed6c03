// A worker that tells its parent what happens. A job's data says what the job does.
import { once } from "node:events";
import { jobQueue } from "@millrace/messaging";
import { openAdapter } from "./openAdapter.js";

const { options, schedule, ...storage } = JSON.parse(process.argv[2]);

const queue = jobQueue(
  "jobs",
  async (signal, data, _progress, { seq }) => {
    if (data === "poison") process.kill(process.pid, "SIGKILL");
    if (data === "freeze") {
      await new Promise((resolve) => process.send({ frozen: seq }, resolve));
      process.kill(process.pid, "SIGSTOP");
    }
    if (data === "hang") {
      process.send({ hanging: seq });
      await once(signal, "abort");
      process.send({ aborted: signal.reason.message });
    }
    return process.pid;
  },
  { ...options, persistence: openAdapter(storage) },
);
queue.on("completed", ({ seq }) => process.send({ completed: seq }));
process.on("message", () => queue.close().then(() => process.send({ closed: true })));
process.on("disconnect", () => process.exit());
if (schedule) await queue.schedule("tick", schedule, "tick");
await queue.ready;
process.send({ ready: true });
