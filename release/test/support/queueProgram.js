// Uses a queue in the way that its second argument names, with whichever release it is built with.
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

const [place, use, count] = process.argv.slice(2);
const persistence = place.startsWith("postgres:") ? postgresAdapter(place) : sqliteAdapter(place);
const tell = (message) => new Promise((resolve) => process.send(message, resolve));

const uses = {
  /** Adds and runs jobs until it is killed. Its first never ends. */
  async work() {
    const processor = async (_signal, n) =>
      n === 0 ? new Promise(() => {}) : sleep(2, `old ${n}`);
    const queue = jobQueue("jobs", processor, {
      persistence,
      concurrency: 8,
      leaseMs: 1000,
      groups: { concurrency: 1 },
    });
    queue.on("completed", ({ seq }) => tell({ completed: seq }));
    queue.on("error", ({ message }) => tell({ error: message }));
    for (let n = 0; ; n++) {
      try {
        const seq = await queue.add(n, {
          group: n % 2 ? `${n % 3}` : undefined,
          dedupeKey: `${n}`,
        });
        await tell({ added: [seq, n] });
        await sleep(1);
      } catch {
        await tell({ refused: n });
        await sleep(10);
      }
    }
  },
  async fill() {
    const queue = jobQueue("jobs", undefined, { persistence });
    for (let from = 0; from < count; from += 1000) {
      await queue.addBatch(
        Array.from({ length: 1000 }, (_, i) => `${from + i}`.padEnd(i % 10 ? 50 : 2000)),
      );
    }
    const rateLimit = { max: 2, windowMs: 3_600_000 };
    const limited = jobQueue("limited", () => {}, { persistence, rateLimit });
    await limited.addBatch([1, 2, 3]);
    await limited.result(2);
    await queue.pause();
    await Promise.all([queue.close(), limited.close()]);
  },
  async migrate() {
    await tell({ migrating: true });
    const queue = jobQueue("jobs", undefined, { persistence });
    await queue.ready;
    await tell({ peakRssMb: process.resourceUsage().maxRSS / 1024 });
  },
};

process.on("disconnect", () => process.exit());
await uses[use]();
await persistence.close();
process.disconnect();
