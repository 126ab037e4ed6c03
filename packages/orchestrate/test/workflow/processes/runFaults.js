import { fork } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { startPostgres, tempFolder } from "@millrace/testing";
import fc from "fast-check";
import { audit } from "./audit.js";
import { defineOrders, openAdapter } from "./order.js";

const WORKERS = 3;
const LEASE_MS = 600;
/** Runs are taken to be stuck when none has finished for this long. */
const PATIENCE_MS = 45_000;

export const FAULTS_OF = {
  sqlite: ["kill", "kill", "freeze"],
  postgres: ["kill", "freeze", "kill", "crash"],
};

/** A process that works on orders and places them. Its successor places those that it had not. */
class Worker {
  unplaced = new Set();
  #settings;

  constructor(settings) {
    this.#settings = settings;
    this.#start();
  }

  #start() {
    const script = new URL("faultWorker.js", import.meta.url);
    this.child = fork(script, [JSON.stringify(this.#settings)], { execArgv: [] });
    this.ready = once(this.child, "message").then(() => this.child.send([...this.unplaced]));
    this.child.on("message", (placed) => {
      if (Array.isArray(placed)) for (const n of placed) this.unplaced.delete(n);
    });
  }

  /** Resolves as it begins a step, or once the orders are placed if others have taken them all. */
  async place(orders) {
    await this.ready;
    for (const n of orders) this.unplaced.add(n);
    this.child.send(orders);
    await once(this.child, "message");
  }

  async kill() {
    if (this.child.kill("SIGKILL")) await once(this.child, "exit");
  }

  async replace() {
    await this.kill();
    this.#start();
  }
}

/** Places `runs` orders among `faults` faults, whose victims and moments the seed picks, and audits them. */
export async function runFaults({ storage, runs, faults, seed }) {
  const folder = tempFolder();
  const server = storage === "postgres" ? await startPostgres() : undefined;
  const settings = {
    place: server?.url ?? folder.file("runs.db"),
    leaseMs: LEASE_MS,
    logFile: folder.file("log"),
  };
  const workers = Array.from({ length: WORKERS }, () => new Worker(settings));
  const inflict = {
    kill: (victim) => victim.replace(),
    async freeze({ child }) {
      child.kill("SIGSTOP");
      await sleep(LEASE_MS * 2);
      appendFileSync(settings.logFile, `${child.pid} ${Date.now()} thawed\n`);
      child.kill("SIGCONT");
    },
    crash: () => server.stop().then(server.start),
  };
  const kinds = FAULTS_OF[storage];
  const picks = fc.sample(fc.noBias(fc.tuple(fc.nat(WORKERS - 1), fc.nat(80))), {
    seed,
    numRuns: faults,
  });
  try {
    for (const [fault, [victim, delay]] of picks.entries()) {
      const [from, to] = [fault, fault + 1].map((share) => Math.floor((runs * share) / faults));
      await workers[victim].place(Array.from({ length: to - from }, (_, index) => from + index));
      await sleep(delay);
      await inflict[kinds[fault % kinds.length]](workers[victim]);
    }
    const reports = await finalReports(settings.place, runs);
    const lines = readFileSync(settings.logFile, "utf8").split("\n");
    return audit(
      runs,
      reports,
      lines.map((line) => line.split(" ")),
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.kill()));
    await server?.close();
    folder.remove();
  }
}

/** Only reads: no run gets any help to finish. */
async function finalReports(place, runs) {
  const persistence = openAdapter(place);
  const { order, item } = defineOrders(persistence);
  try {
    for (
      let [finished, since] = [0, Date.now()];
      Date.now() - since < PATIENCE_MS;
      await sleep(500)
    ) {
      const orders = await order.listRuns({ limit: Infinity });
      const items = await item.listRuns({ limit: Infinity });
      const now = [...orders, ...items].filter(({ finishedAt }) => finishedAt).length;
      if (now === runs + items.length) break;
      if (now > finished) [finished, since] = [now, Date.now()];
    }
    const reports = new Map();
    for (const wf of [order, item]) {
      for (const { id } of await wf.listRuns({ limit: Infinity }))
        reports.set(id, await wf.getRun(id));
    }
    return reports;
  } finally {
    await persistence.close();
  }
}
