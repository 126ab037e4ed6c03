// Searching and emptying a large backlog, and what each costs another queue in the same process.
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { addJobs, cleanups, type Figures, JOBS, openStorage, timesMs } from "./setUp.js";

const LOOK_UPS = 201;
/** The other queue gets a job this long after its last one completed. */
const OTHER_PAUSE_MS = 5;

interface SearchStep {
  next?: number;
  upTo: number;
  rows: unknown[];
}

function orderOf(n: number) {
  return { n, customer: `customer-${n}@example.com`, items: ["SKU-1042", "SKU-77"], total: 12_950 };
}

export async function onCall(storage: string): Promise<Figures> {
  const persistence = await openStorage(storage);
  const queue = jobQueue<ReturnType<typeof orderOf>>("jobs", undefined, { persistence });
  const other = jobQueue("other", () => {}, { persistence });
  cleanups.push(() => Promise.all([queue.destroy(), other.destroy()]));
  await addJobs((numbers) => queue.addBatch(numbers.map(orderOf), { id: ({ n }) => `order-${n}` }));
  const { url, close } = await serveDashboard({ queues: [queue] });
  cleanups.push(close);
  await (await fetch(`${url}metrics`)).text();
  const figures: Figures = new Map();

  /** Times `work` while the other queue runs one job after another. */
  async function beside(name: string, work: () => Promise<unknown>): Promise<void> {
    const delay = monitorEventLoopDelay({ resolution: 1 });
    let [isOver, slowest] = [false, 0];
    const runOthers = async (): Promise<void> => {
      while (!isOver) {
        const [ms = 0] = await timesMs(1, async () => other.result(await other.add(1)));
        slowest = Math.max(slowest, ms);
        await sleep(OTHER_PAUSE_MS);
      }
    };
    await other.result(await other.add(1));
    const others = runOthers();
    delay.enable();
    // The histogram counts nothing before its first tick, or after its last.
    await sleep(10);
    const [ms = 0] = await timesMs(1, work);
    await sleep(10);
    delay.disable();
    isOver = true;
    await others;
    figures.set(`${name}, ms`, ms);
    figures.set(`${name}: longest block of the event loop, ms`, delay.max / 1e6);
    figures.set(`${name}: the other queue's slowest job, ms`, slowest);
  }

  const search = async (query: string): Promise<SearchStep> => {
    const response = await fetch(`${url}api/search?queue=jobs&status=waiting&${query}`);
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const [firstPage = 0] = await timesMs(1, async () => {
    expectCount("The first page", (await search("search=sku-77")).rows.length, 20);
  });
  figures.set("a search that many jobs match: first page, ms", firstPage);

  let slowestAnswer = 0;
  await beside("a search for the last job", async () => {
    let step: SearchStep | undefined;
    let found = 0;
    do {
      const rest = step ? `&from=${step.next}&upTo=${step.upTo}` : "";
      const start = performance.now();
      step = await search(`search=CUSTOMER-${JOBS - 1}@${rest}`);
      slowestAnswer = Math.max(slowestAnswer, performance.now() - start);
      found += step.rows.length;
    } while (step.next !== undefined);
    expectCount("The search", found, 1);
  });
  figures.set("a search for the last job: longest wait for progress, ms", slowestAnswer);

  const lookUps = await timesMs(LOOK_UPS, async (turn) => {
    const n = (turn * 104_729) % JOBS;
    if ((await queue.getJob({ id: `order-${n}` }))?.data.n !== n) throw new Error(`No order ${n}`);
  });
  figures.set("a job by id: median, ms", lookUps[LOOK_UPS >> 1] as number);
  figures.set("a job by id: slowest, ms", lookUps.at(-1) as number);

  await beside("removeAll", async () => {
    expectCount("removeAll", await queue.removeAll({ status: "waiting" }), JOBS);
  });
  return figures;
}

function expectCount(what: string, count: number, wanted: number): void {
  if (count !== wanted) throw new Error(`${what} gave ${count} jobs, not ${wanted}`);
}
