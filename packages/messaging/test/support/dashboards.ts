import { expect, onTestFinished } from "vitest";
import { UnrecoverableError } from "../../src/index.js";
import { serveDashboard } from "../../src/operate/dashboard/index.js";
import { openQueue, range } from "./queues.js";

/** Calls a dashboard as its own page would. */
export function clientOf(url: string) {
  const origin = new URL(url).origin;
  const get = (path, headers = {}) => fetch(url + path, { headers });
  return {
    url,
    get,
    post: (path, headers: object = { origin }, body = undefined) =>
      fetch(url + path, { method: "POST", headers, body }),
    screen: async (query = {}) => (await get(`api/screen?${new URLSearchParams(query)}`)).json(),
    follow: async (query = {}) => follow(await get(`api/events?${new URLSearchParams(query)}`)),
  };
}

export async function served(options) {
  const server = await serveDashboard(options);
  onTestFinished(server.close);
  return { ...server, ...clientOf(server.url) };
}

/** Keeps `screen` as a page would, from a stream of server-sent events. */
function follow(response: Response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const feed = { screen: {}, leave: () => reader.cancel(), ended: undefined };
  const read = async () => {
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const events = (rest + chunk.value).split("\n\n");
      rest = events.pop();
      for (const event of events.filter((text) => text.startsWith("data: "))) {
        Object.assign(feed.screen, JSON.parse(event.slice(6)));
      }
    }
    return "ended";
  };
  feed.ended = read().catch(() => "cut");
  return feed;
}

/** A paused queue whose job 1 has completed, 2 and 3 have failed, 4 waits and 5 is scheduled. */
export async function mixedQueue(options = {}, name = "jobs") {
  const processor = (_signal, data) => {
    if (data.fails) throw new UnrecoverableError(data.fails, { cause: new Error("the root") });
    return { sent: data.to };
  };
  const queue = openQueue(processor, options, name);
  await queue.addBatch([{ to: "ada" }, { fails: "bounced" }, { fails: "refused" }]);
  await queue.idle();
  await queue.pause();
  await queue.add({ to: "grace" });
  await queue.add({ to: "alan" }, { delay: 3_600_000 });
  return queue;
}

/**
 * What someone on call finds: "orders" has `size` jobs, of which a tenth have failed twice, one is
 * delayed and the rest wait for a worker that has gone. "emails" has a live worker.
 */
export async function incident(size, options) {
  const processor = (_signal, { n, customer }, _progress, job) => {
    job.log(`Charging ${customer}`);
    if (job.attempts === 1) throw new Error("Gateway timeout");
    throw new Error(n % 5 === 0 ? "Card declined" : "Card declined by the bank");
  };
  const settings = { ...options, keep: { failed: size } };
  const retry = { maxRetries: 1, backoff: () => 0 };
  const worker = openQueue(processor, { ...settings, retry, concurrency: 100 }, "orders");
  const orders = (count, from) => range(count, from).map((n) => ({ n, customer: `Cust-${n}-x` }));
  await worker.addBatch(orders(size / 10, 1));
  await worker.idle();
  await worker.close();

  const queue = openQueue(undefined, settings, "orders");
  await queue.addBatch(orders(size - size / 10 - 1, size / 10 + 1));
  const delayed = await queue.add({ customer: "Later" }, { delay: 3_600_000, id: "later" });
  const emails = openQueue(() => {}, { ...options, concurrency: 7 }, "emails");
  await expect.poll(() => emails.workers()).toHaveLength(1);
  return { queue, emails, delayed };
}
