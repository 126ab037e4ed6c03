// Adds and runs jobs, and logs what it is told with a synchronous write, which a kill cannot undo.
import { openSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { openAdapter } from "./openAdapter.js";

const settings = JSON.parse(process.argv[2]);
const file = openSync(settings.log, "a");
const log = (...fields) => writeSync(file, `${fields.join(" ")}\n`);

const queue = jobQueue(
  "faults",
  async (_signal, id, _progress, { seq, attempts }) => {
    log("started", seq, attempts);
    // Runs of instant jobs between the slow ones make the worker batch its claims and outcomes.
    if (seq % 500 < 250) {
      if (seq % 16 === 0) process.send({ busy: true });
      await sleep(seq % 20);
    }
    return `${id}/${attempts}/${process.pid}`;
  },
  {
    persistence: openAdapter(settings),
    concurrency: 32,
    groups: settings.limitsGroups ? { concurrency: 16 } : undefined,
    leaseMs: settings.leaseMs,
    // Faults come far thicker here than the default is meant for.
    maxStalls: Infinity,
    keep: { completed: Infinity },
  },
);
queue.on("completed", ({ seq, result }) => log("completed", seq, result));
queue.on("stalled", ({ seq }) => log("stalled", seq));
queue.on("error", () => log("error"));

let adds = 0;
async function addJobs(count) {
  for (let left = count; left > 0; left -= 50) {
    const ids = Array.from({ length: Math.min(left, 50) }, () => `${process.pid}-${adds++}`);
    const group = adds % 150 < 50 ? `group ${adds % 4}` : undefined;
    try {
      const seqs = await queue.addBatch(ids, { group });
      writeSync(file, seqs.map((seq, i) => `added ${seq} ${ids[i]}\n`).join(""));
    } catch {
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
