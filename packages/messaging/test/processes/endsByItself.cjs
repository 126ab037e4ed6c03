// Leaves a timer of every kind running, then ends the queue. The process must then exit unaided.
const { subscribe } = require("@millrace/core");
const { jobQueue } = require("@millrace/messaging");

async function main({ end, ...storage }) {
  const { openAdapter } = await import("./openAdapter.js");
  const HOUR = 3_600_000;
  const queue = jobQueue(
    "jobs",
    (_signal, data) => (data === "hang" ? new Promise(() => {}) : data),
    {
      persistence: openAdapter(storage),
      concurrency: 2,
      timeout: HOUR,
      ackTimeout: HOUR,
      rateLimit: { max: 2, windowMs: HOUR },
    },
  );
  await queue.result(await queue.add("done"));
  if (end === "nothing") return;
  const started = new Promise((resolve) => queue.on("started", resolve));
  subscribe(queue.waiting, () => {});
  await queue.schedule("hourly", { every: HOUR }, "tick");
  await queue.add("later", { delay: HOUR });
  await queue.addBatch(["hang", "rate-limited"]);
  await started;
  queue.idle();
  await (end === "close" ? queue.close({ timeout: 1 }) : queue.destroy());
}

process.exitCode = 1;
process.disconnect();
main(JSON.parse(process.argv[2])).then(() => {
  process.exitCode = 0;
});
