// Adds and runs jobs, and logs what it is told with a synchronous write, which a kill cannot undo.
import { openSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { block, holdEveryConnection, openAdapter, openPool } from "./openAdapter.js";

const settings = JSON.parse(process.argv[2]);
const file = openSync(settings.log, "a");
const log = (...fields) => writeSync(file, `${fields.join(" ")}\n`);
const pool = openPool({ ...settings, poolSize: 4 });

/** The jobs that are faults themselves, by their data. */
const FAULTS = {
  block: () => block(2 * settings.leaseMs),
  exhaustPool: () => holdEveryConnection(pool, 2 * settings.leaseMs),
  killer: () => process.kill(process.pid, "SIGKILL"),
};

const queue = jobQueue(
  "faults",
  async (_signal, id, _progress, { seq, attempts, group }) => {
    if (group && seq % 97 === 0 && attempts === 1) throw new Error("a retry must keep its place");
    // This clock is the same in every process.
    const began = process.hrtime.bigint();
    log("started", seq, attempts);
    await FAULTS[id]?.();
    // Runs of instant jobs between the slow ones make the worker batch its claims and outcomes.
    if (seq % 500 < 250) {
      if (seq % 16 === 0 && attempts === 1) process.send({ busy: true });
      await sleep(seq % 20);
    }
    return [id, attempts, process.pid, began, process.hrtime.bigint()].join("/");
  },
  {
    persistence: openAdapter(settings, pool),
    concurrency: 32,
    groups: { concurrency: 1 },
    retry: { backoff: () => 1 },
    leaseMs: settings.leaseMs,
    keep: { completed: Infinity },
  },
);
queue.on("completed", ({ seq, result }) => log("completed", seq, result));
queue.on("stalled", ({ seq }) => log("stalled", seq));
queue.on("error", ({ code }) => log("error", 0, code));

let adds = 0;
/** Changed after an add that fails, which may yet be stored after later ones. */
let generation = 0;
async function addJobs(count) {
  for (let left = count; left > 0; left -= 50) {
    const ids = Array.from({ length: Math.min(left, 50) }, () => `${process.pid}-${adds++}`);
    const group = adds % 150 < 50 ? (_, i) => `${process.pid} ${generation} ${i % 25}` : undefined;
    try {
      const seqs = await queue.addBatch(ids, { group });
      writeSync(file, seqs.map((seq, i) => `added ${seq} ${ids[i]}\n`).join(""));
    } catch {
      generation++;
      log("refused");
    }
  }
}

let adding = Promise.resolve();
let requests = 0;
process.on("message", ({ add }) => {
  requests++;
  adding = adding.then(() => addJobs(add)).then(() => --requests || process.send({ added: true }));
});
process.on("disconnect", () => process.exit());
process.send({ ready: true });
