import { fork } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { startPostgres, tempFolder } from "@millrace/testing";
import fc from "fast-check";
import { defineOrders, fateOf, itemsOf, MESSAGES, openAdapter } from "./order.js";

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
      appendFileSync(settings.logFile, `${child.pid} froze\n`);
      child.kill("SIGSTOP");
      await sleep(LEASE_MS * 2);
      appendFileSync(settings.logFile, `${child.pid} thawed\n`);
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

/** Whether a line of the log shows how that process's step of that run ended: stored, or refused. */
const isVerdict = ([pid, what, id], ofPid, ofId) =>
  pid === ofPid && id === ofId && (what === "saw" || what === "lost");

function audit(runs, reports, lines) {
  const [stored, undone, frozen, thawed] = [new Map(), new Set(), new Map(), new Map()];
  const counts = { steps: 0, cutShort: 0, begunAfterLosingTheRun: 0, errorEvents: 0 };
  const found = {
    wrongEnd: [],
    storedStepRanAgain: [],
    resultChanged: [],
    wrongMessages: [],
    wrongUndoing: [],
    wrongChildren: [],
  };
  const begun = new Set();
  for (const [at, [pid, what, id, name, result]] of lines.entries()) {
    const step = `${id} ${name}`;
    if (what === "froze") frozen.set(pid, at);
    else if (what === "thawed") thawed.set(pid, at);
    else if (what === "error") counts.errorEvents++;
    else if (what === "undid") undone.add(id);
    else if (what === "saw" && !stored.has(step)) {
      stored.set(step, at);
      const kept = reports.get(id)?.steps.find((each) => each.name === name);
      if (kept?.result !== result) found.resultChanged.push(step);
    } else if (what === "saw" && lines[stored.get(step)][4] !== result)
      found.resultChanged.push(step);
    else if (what === "ran" && stored.has(step)) {
      // Nothing can stop a worker that stood still just before a step from beginning it afterwards.
      const wasFrozen = frozen.get(pid) < stored.get(step) && stored.get(step) < thawed.get(pid);
      const next = lines.slice(at).find((line) => isVerdict(line, pid, id));
      if (wasFrozen || next?.[1] === "lost") counts.begunAfterLosingTheRun++;
      else found.storedStepRanAgain.push(step);
    } else if (what === "ran") counts[begun.has(step) ? "cutShort" : "steps"]++;
    if (what === "ran") begun.add(step);
  }

  const notes = Array.from({ length: MESSAGES }, (_, note) => note);
  const named = new Set();
  for (let n = 0; n < runs; n++) {
    const { status, output, error, steps = [] } = reports.get(`${n}`) ?? {};
    const items = itemsOf(n).map((item) => item * 2);
    const expected = status === "completed" ? { notes, items, extra: undefined } : undefined;
    const isRight =
      status === fateOf(n) &&
      isDeepStrictEqual(output, expected) &&
      (status !== "failed" || error.message === "out of stock");
    if (!isRight) found.wrongEnd.push(`${n} ${status} ${error?.message ?? ""}`);
    const taken = steps
      .filter(({ kind, result }) => kind === "wait" && result)
      .map(({ result }) => result.value);
    if (!isDeepStrictEqual(taken, status === "cancelled" ? notes.slice(0, taken.length) : notes))
      found.wrongMessages.push(n);
    const mustUndo = status !== "completed" && steps[0]?.status === "completed";
    if (undone.has(`${n}`) !== mustUndo) found.wrongUndoing.push(n);
    for (const { id } of steps.flatMap(({ children }) => children)) named.add(id);
  }
  for (const { id, parent, status } of reports.values()) {
    const isEnded =
      status === "completed" || (status === "cancelled" && fateOf(parent?.id) === status);
    if (parent && !(isEnded && named.has(id))) found.wrongChildren.push(`${id} ${status}`);
  }
  return { children: reports.size - runs, ...counts, violations: found };
}
