import { countsOf } from "../../../queue/watch/CountStores.js";
import { runtimeOf } from "../../shared/queues.js";
import { invalidValue, type Options, UsageError, wholeOption } from "../options.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const STATUSES = ["waiting", "scheduled", "active", "completed", "failed"] as const;

export const stats: Command = {
  summary: "Count the jobs of each queue, or of one",
  operands: ["[queue]"],
  async run({ database, operands: [name], terminal }) {
    const queues = name === undefined ? await database.queues() : [await database.queue(name)];
    const rows = await Promise.all(
      queues.map(async (queue) => {
        const summary = await runtimeOf(queue).store.summary();
        return { queue: queue.name, ...countsOf(summary), paused: summary.paused };
      }),
    );
    terminal.print(rows, () => {
      if (rows.length === 0) return [`There are no queues in ${database.place}.`];
      return table([
        ["queue", ...STATUSES, "paused"].map((title) => title.toUpperCase()),
        ...rows.map((row) => [
          row.queue,
          ...STATUSES.map((status) => row[status]),
          row.paused ? "yes" : "no",
        ]),
      ]);
    });
  },
};

export const workers: Command = {
  summary: "List the live workers of each queue, or of one",
  operands: ["[queue]"],
  details: "It warns of each queue that has waiting jobs and no worker.",
  async run({ database, operands: [name], terminal }) {
    const queues = name === undefined ? await database.queues() : [await database.queue(name)];
    const reports = await Promise.all(
      queues.map(async (queue) => {
        const [{ waiting }, oldestWaitingMs, workers] = await Promise.all([
          queue.counts(),
          runtimeOf(queue).store.oldestWaitingMs(),
          queue.workers(),
        ]);
        const needsWorker = waiting > 0 && workers.length === 0;
        return { queue: queue.name, waiting, oldestWaitingMs, needsWorker, workers };
      }),
    );
    terminal.print(reports, () => {
      const rows = reports.flatMap(({ queue, workers }) =>
        workers.map(({ id, active, concurrency, since }) => {
          return [queue, id, active, concurrency, new Date(since).toJSON()];
        }),
      );
      if (rows.length === 0) return ["No worker is alive."];
      return table([["QUEUE", "WORKER", "ACTIVE", "CONCURRENCY", "SINCE"], ...rows]);
    });
    for (const { queue, waiting, oldestWaitingMs = 0, needsWorker } of reports) {
      const age = `the oldest for ${Math.round(oldestWaitingMs / 1000)} s`;
      if (needsWorker) terminal.warn(`"${queue}" has no worker, and ${waiting} waiting, ${age}`);
    }
  },
};

export const pause: Command = {
  summary: "Start no more jobs, in any process",
  operands: ["<queue>"],
  options: { for: { value: "ms", help: "Resume by itself after this long" } },
  async run({ database, operands: [name = ""], options, terminal }) {
    const ms = wholeOption(options, "for", 1);
    const queue = await database.queue(name);
    await queue.pause({ until: ms && Date.now() + ms });
    terminal.print({ queue: name, paused: true }, () => [`Paused "${name}".`]);
  },
};

export const resume: Command = {
  summary: "Start jobs again",
  operands: ["<queue>"],
  async run({ database, operands: [name = ""], terminal }) {
    await (await database.queue(name)).resume();
    terminal.print({ queue: name, paused: false }, () => [`Resumed "${name}".`]);
  },
};

export const limits: Command = {
  summary: "Show or set the limits that hold for all workers together",
  operands: ["<queue>"],
  options: {
    concurrency: { value: "count|none", help: "The most jobs that run at a time" },
    rate: { value: "max/ms|none", help: "The most jobs that start in a window, as in 100/60000" },
    group: { value: "name", help: "Set them for this group, not for the whole queue" },
  },
  async run({ database, operands: [name = ""], options, terminal }) {
    const [changes, group] = [limitsIn(options), options.get("group")];
    const hasChanges = Object.keys(changes).length > 0;
    if (group && !hasChanges) throw new UsageError("--group needs --concurrency or --rate");
    const queue = await database.queue(name);
    if (hasChanges) await queue.setLimits(changes, { group });
    const stored = await queue.limits();
    terminal.print({ queue: name, ...stored }, () => {
      const groups = Object.entries(stored.groups).map(([group, its]) => ({ ...its, group }));
      const rows = [{ ...stored, group: undefined }, ...groups].map((one) => [
        one.group === undefined ? "queue" : `group ${one.group}`,
        `${one.concurrency ?? "none"}`,
        one.rateLimit ? `${one.rateLimit.max} per ${one.rateLimit.windowMs} ms` : "none",
      ]);
      return table([["FOR", "CONCURRENCY", "RATE"], ...rows]);
    });
  },
};

/** A limit that is left out stays, and one that is undefined is lifted. */
function limitsIn(options: Options) {
  const [concurrency, rate] = [options.get("concurrency"), options.get("rate")];
  const [, max, windowMs] = /^([1-9]\d{0,14})\/([1-9]\d{0,14})$/.exec(rate ?? "") ?? [];
  if (rate && rate !== "none" && !max) {
    throw invalidValue("--rate", rate, "jobs/milliseconds, such as 100/60000, or none");
  }
  return {
    ...(concurrency && {
      concurrency: concurrency === "none" ? undefined : wholeOption(options, "concurrency", 1),
    }),
    ...(rate && { rateLimit: max ? { max: Number(max), windowMs: Number(windowMs) } : undefined }),
  };
}
