import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { startPostgres, startProxy, tempFolder } from "@millrace/testing";
import { openAdapter } from "./openAdapter.js";
import { startProcess } from "./startProcess.js";

const WORKERS = 3;

/** Each is given the world and the index of a worker that is running jobs. */
const FAULTS = {
  kill: ({ workers }, victim) => workers[victim].kill(),
  async freeze({ workers, leaseMs }, victim) {
    const { child } = workers[victim];
    child.kill("SIGSTOP");
    await sleep(leaseMs * 2);
    child.kill("SIGCONT");
  },
  block: ({ runJob }) => runJob("block"),
  killer: ({ runJob }) => runJob("killer"),
  exhaustPool: ({ runJob }) => runJob("exhaustPool"),
  async crashDatabase({ server }) {
    await server.stop();
    await server.start();
  },
  cutConnections: ({ proxy }) => proxy.cut(),
  async silenceConnections({ proxy, leaseMs }) {
    proxy.freeze();
    await sleep(leaseMs * 2);
    proxy.restore();
  },
};

export const FAULTS_OF = {
  sqlite: ["kill", "freeze", "block", "killer"],
  postgres: Object.keys(FAULTS),
};

/** What ordinary applications do, and what must make no job run twice. */
export const LOADS_OF = { sqlite: ["block"], postgres: ["block", "exhaustPool"] };

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/**
 * Has three worker processes add and run at least `jobs` jobs through `faults` faults, which take
 * turns among `kinds`. The seed picks the victims and the moments. Gives what the audit found.
 */
export async function runFaults(run) {
  const { storage, jobs, faults, kinds = FAULTS_OF[storage], seed, leaseMs = 600 } = run;
  const folder = tempFolder();
  const server = storage === "postgres" ? await startPostgres() : undefined;
  const proxy = server && (await startProxy(server.port));
  const place = server?.url ?? folder.file("jobs.db");
  let started = 0;
  let isOver = false;
  const workers = [];
  /** As a supervisor does, it starts a new worker in the place of one that dies. */
  function start(index) {
    const log = folder.file(`${started++}.log`);
    const settings = { place: proxy?.reroute(place) ?? place, queryTimeout: 2000, leaseMs, log };
    workers[index] = startProcess("faultWorker.js", settings);
    workers[index].child.on("error", () => {}).once("exit", () => isOver || start(index));
  }
  for (let index = 0; index < WORKERS; index++) start(index);

  const persistence = openAdapter({ place });
  const queue = jobQueue("faults", undefined, { persistence });
  // It meets the same crashes of the database, and only waits.
  queue.on("error", () => {});
  async function runJob(kind) {
    const seq = await queue.add(kind, { priority: -1 });
    // How it has ended is for the audit to judge.
    await queue.result(seq).catch(() => {});
  }
  const world = { server, proxy, workers, leaseMs, runJob };
  const readLogs = () =>
    readdirSync(folder.path)
      .filter((name) => name.endsWith(".log"))
      .flatMap((name) => readFileSync(folder.file(name), "utf8").split("\n").slice(0, -1))
      .map((line) => line.split(" "));

  try {
    const random = seeded(seed);
    for (let fault = 0; fault < faults; fault++) {
      const victim = random(WORKERS);
      await makeBusy(workers[victim], Math.ceil(jobs / faults));
      await sleep(random(20));
      await FAULTS[kinds[fault % kinds.length]](world, victim);
    }
    // Some adds were cut short by the faults.
    const missing = () => jobs - readLogs().filter(([what]) => what === "added").length;
    for (let add = missing(); add > 0; add = missing()) await ask(workers[0], add, "added");
    const stored = await drained(queue, workers);
    const { failures, ...report } = audit(readLogs(), stored);
    for (const seq of failures) console.error("%o", await queue.getJob(seq));
    return report;
  } finally {
    isOver = true;
    await Promise.all(workers.map((worker) => worker.kill()));
    await queue.close();
    await persistence.close();
    await proxy?.close();
    await server?.close();
    folder.remove();
  }
}

const listening = new WeakSet();

async function ask(worker, add, answer) {
  if (!listening.has(worker)) await worker.heard("ready");
  listening.add(worker);
  worker.messages.length = 0;
  worker.child.send({ add });
  await worker.heard(answer);
}

/** Returns while the worker is running a job. Others may take all that it adds, so it may add more. */
async function makeBusy(worker, jobs) {
  const more = setInterval(() => listening.has(worker) && worker.child.send({ add: 100 }), 1000);
  await ask(worker, jobs, "busy").finally(() => clearInterval(more));
}

/** Waits, without working, until the backlog is gone, then reads every job. */
async function drained(queue, workers) {
  for (const worker of workers) await ask(worker, 0, "added");
  await queue.idle();
  const stored = new Map();
  for (let page = await queue.list({ limit: 5000 }); page.length > 0; ) {
    for (const job of page) stored.set(job.seq, job);
    page = await queue.list({ after: page.at(-1).seq, limit: 5000 });
  }
  return { stored, counts: await queue.counts() };
}

/** How many jobs began before the one ahead of them in their group had ended. */
function countOvertakers(jobs) {
  const endOf = new Map();
  return jobs.filter(({ group, result }) => {
    if (group === undefined || result === undefined) return false;
    const [began, ended] = result.split("/").slice(3).map(BigInt);
    const isEarly = began < (endOf.get(group) ?? 0n);
    endOf.set(group, ended);
    return isEarly;
  }).length;
}

function audit(lines, { stored, counts }) {
  const of = (kind) =>
    lines.filter(([what]) => what === kind).map(([, seq, text]) => [Number(seq), text]);
  const repeats = (entries) => entries.length - new Set(entries.map(([seq]) => seq)).size;
  const [added, completed] = [of("added"), of("completed")];
  const killers = [...stored.values()].filter(({ data }) => data === "killer");
  const jobs = [...stored.values()].filter(({ data }) => data !== "killer");
  const isDone = ([seq, id]) =>
    stored.get(seq)?.status === "completed" && stored.get(seq).data === id;
  // A result names its attempt and process, and only the job's last attempt held the current lease.
  const isCurrent = ({ result, data, attempts, worker }) =>
    result?.startsWith(`${data}/${attempts}/${worker.split(":").at(-2)}/`);
  return {
    added: added.length,
    stored: stored.size,
    killers: killers.length,
    ranAgain: repeats(of("started").filter(([seq]) => stored.get(seq)?.data !== "killer")),
    stalled: of("stalled").length,
    errorEvents: of("error").length,
    lossesReported: of("error").filter(([, code]) => code === "MILLRACE_LEASE_LOST").length,
    refusedAdds: of("refused").length,
    completedEvents: completed.length,
    failures: jobs.filter(({ status }) => status === "failed").map(({ seq }) => seq),
    violations: {
      lost: added.filter((entry) => !isDone(entry)).length,
      failedBlameless: jobs.filter(({ status }) => status === "failed").length,
      killersNotFailed: killers.filter(({ error }) => error?.code !== "MILLRACE_STALLED").length,
      completedTwice: repeats(completed),
      staleOutcomes: jobs.filter((job) => job.status === "completed" && !isCurrent(job)).length,
      outOfOrder: countOvertakers(jobs),
      eventsUnlikeStorage: completed.filter(([seq, result]) => stored.get(seq)?.result !== result)
        .length,
      miscounted:
        Math.abs(counts.completed + counts.failed - stored.size) +
        Math.abs(counts.failed - killers.length) +
        counts.scheduled,
    },
  };
}
