import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { startPostgres, startProxy, tempFolder } from "@millrace/testing";
import { openAdapter } from "./openAdapter.js";
import { startProcess } from "./startProcess.js";

const WORKERS = 3;
const LEASE_MS = 600;

/** Each is given the world and the index of a worker that is running jobs. */
const FAULTS = {
  async kill(world, victim) {
    await world.workers[victim].kill();
    world.workers[victim] = world.start();
  },
  async freeze({ workers }, victim) {
    workers[victim].child.kill("SIGSTOP");
    await sleep(LEASE_MS * 2);
    workers[victim].child.kill("SIGCONT");
  },
  async crashDatabase({ server }) {
    await server.stop();
    await server.start();
  },
  cutConnections: ({ proxy }) => proxy.cut(),
  async silenceConnections({ proxy }) {
    proxy.freeze();
    await sleep(LEASE_MS * 2);
    proxy.restore();
  },
};

export const FAULTS_OF = { sqlite: ["kill", "freeze"], postgres: Object.keys(FAULTS) };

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
export async function runFaults({ storage, jobs, faults, kinds = FAULTS_OF[storage], seed }) {
  const folder = tempFolder();
  const server = storage === "postgres" ? await startPostgres() : undefined;
  const proxy = server && (await startProxy(server.port));
  const place = server?.url ?? folder.file("jobs.db");
  let started = 0;
  const start = () =>
    startProcess("faultWorker.js", {
      place: proxy?.reroute(place) ?? place,
      queryTimeout: 2000,
      leaseMs: LEASE_MS,
      limitsGroups: started % 2 === 0,
      log: folder.file(`${started++}.log`),
    });
  const world = { server, proxy, start, workers: Array.from({ length: WORKERS }, start) };
  const readLogs = () =>
    readdirSync(folder.path)
      .filter((name) => name.endsWith(".log"))
      .flatMap((name) => readFileSync(folder.file(name), "utf8").split("\n").slice(0, -1))
      .map((line) => line.split(" "));

  try {
    const random = seeded(seed);
    for (let fault = 0; fault < faults; fault++) {
      const victim = random(WORKERS);
      await makeBusy(world.workers[victim], Math.ceil(jobs / faults));
      await sleep(random(20));
      await FAULTS[kinds[fault % kinds.length]](world, victim);
    }
    // Some adds were cut short by the faults.
    const missing = () => jobs - readLogs().filter(([what]) => what === "added").length;
    for (let add = missing(); add > 0; add = missing())
      await tryThen(world.workers[0], add, "added");
    const stored = await drained(place, world.workers);
    return audit(readLogs(), stored);
  } finally {
    await Promise.all(world.workers.map((worker) => worker.kill()));
    await proxy?.close();
    await server?.close();
    folder.remove();
  }
}

const listening = new WeakSet();

async function tryThen(worker, add, answer) {
  if (!listening.has(worker)) await worker.heard("ready");
  listening.add(worker);
  worker.messages.length = 0;
  worker.child.send({ add });
  await worker.heard(answer);
}

/** Returns while the worker is running a job. Others may take all that it adds, so it may add more. */
async function makeBusy(worker, jobs) {
  const more = setInterval(() => listening.has(worker) && worker.child.send({ add: 100 }), 1000);
  await tryThen(worker, jobs, "busy").finally(() => clearInterval(more));
}

/** Waits, without working, until the backlog is gone, then reads every job. */
async function drained(place, workers) {
  const persistence = openAdapter({ place });
  const queue = jobQueue("faults", undefined, { persistence });
  try {
    for (const worker of workers) await tryThen(worker, 0, "added");
    await queue.idle();
    const stored = new Map();
    for (let page = await queue.list({ limit: 5000 }); page.length > 0; ) {
      for (const job of page) stored.set(job.seq, job);
      page = await queue.list({ after: page.at(-1).seq, limit: 5000 });
    }
    return { stored, counts: await queue.counts() };
  } finally {
    await queue.close();
    await persistence.close();
  }
}

function audit(lines, { stored, counts }) {
  const of = (kind) =>
    lines.filter(([what]) => what === kind).map(([, seq, text]) => [Number(seq), text]);
  const repeats = (entries) => entries.length - new Set(entries.map(([seq]) => seq)).size;
  const [added, completed] = [of("added"), of("completed")];
  const jobs = [...stored.values()];
  const isDone = ([seq, id]) =>
    stored.get(seq)?.status === "completed" && stored.get(seq).data === id;
  return {
    added: added.length,
    stored: stored.size,
    ranAgain: repeats(of("started")),
    stalled: of("stalled").length,
    errorEvents: of("error").length,
    refusedAdds: of("refused").length,
    completedEvents: completed.length,
    violations: {
      lost: added.filter((entry) => !isDone(entry)).length,
      completedTwice: repeats(completed),
      // A result names its attempt, and only the job's last attempt held the current lease.
      staleOutcomes: jobs.filter((job) => !job.result?.startsWith(`${job.data}/${job.attempts}/`))
        .length,
      eventsUnlikeStorage: completed.filter(([seq, result]) => stored.get(seq)?.result !== result)
        .length,
      miscounted: Math.abs(counts.completed - stored.size) + counts.failed + counts.scheduled,
    },
  };
}
