// A worker that tells its parent what happens. A job's data says what the job does.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue, UnrecoverableError } from "@millrace/messaging";
import { block, holdEveryConnection, openAdapter, openPool } from "./openAdapter.js";

const { options, schedule, diesAtDeadLetter, ...storage } = JSON.parse(process.argv[2]);
const pool = openPool(storage);
const die = () => process.kill(process.pid, "SIGKILL");

const queue = jobQueue(
  "jobs",
  async (signal, data, _progress, { seq, attempts }) => {
    if (data?.tell) await new Promise((resolve) => process.send({ started: seq }, resolve));
    if (data?.hold) await holdEveryConnection(pool, data.hold, 1);
    if (data?.block && attempts <= (data.blocksUpTo ?? Infinity)) block(data.block);
    if (data?.sleep) await sleep(data.sleep);
    if (data === "poison" || data?.poison) die();
    if (data === "fail") throw new UnrecoverableError("no");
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
  {
    ...options,
    persistence: openAdapter(storage, pool),
    deadLetterTopic: diesAtDeadLetter && { publish: die },
  },
);
queue.on("completed", ({ seq }) => process.send({ completed: seq }));
queue.on("error", ({ message }) => process.send({ error: message }));
process.on("message", () => queue.close().then(() => process.send({ closed: true })));
process.on("disconnect", () => process.exit());
if (schedule) await queue.schedule("tick", schedule, "tick");
await queue.ready;
process.send({ ready: true });
