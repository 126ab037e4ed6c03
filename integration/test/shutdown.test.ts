import { jobQueue, subscription, topic } from "@millrace/messaging";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { describe, expect, onTestFinished, test } from "vitest";
import { application, startNode } from "./support/application.js";
import { createDatabase } from "./support/database.js";

// It never calls process.exit, so it ends only if the one call has closed everything.
const worker = `
  import { once } from "node:events";
  import { subscribe } from "@millrace/core";
  import { jobQueue, subscription, topic } from "@millrace/messaging";
  import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
  import { shutdown } from "@millrace/utils";
  import { postgresAdapter } from "@millrace/utils/postgres";
  import { sqliteAdapter } from "@millrace/utils/sqlite";

  const [location, timeout, kind] = process.argv.slice(2);
  const persistence = (location.startsWith("postgres:") ? postgresAdapter : sqliteAdapter)(location);
  const terminated = once(process, "SIGTERM");
  const events = topic("events", { persistence });
  const followUps = jobQueue("follow-ups", undefined, { persistence });
  const steps = {
    kind: step(fromTrigger()),
    work: task(["kind"], async (_signal, [kind]) => {
      console.log("started", kind);
      await (kind === "stuck" ? new Promise(() => {}) : terminated);
    }),
    tell: task(["work"], async () => {
      await events.publish("finished");
      await followUps.add("next");
      return "done";
    }),
  };
  const flow = pipeline(steps, { name: "flow", persistence });
  const jobs = jobQueue("jobs", (signal, kind, _progress, job) => flow.run(kind, { id: job.seq, signal }), {
    persistence,
  });
  subscribe(jobs.waiting, () => {});
  await jobs.schedule("daily", { every: 86_400_000 }, "tick");

  process.on("SIGTERM", async () => {
    console.log(JSON.stringify(await shutdown(persistence, { timeout: Number(timeout) })));
  });
  const audit = subscription(events, { name: "audit", ackTimeout: 600_000 });
  for await (const message of audit) {
    console.log("holding", message.value);
    await terminated;
    if (kind !== "stuck") await audit.ack(message.seq);
  }`;

describe.each(["SQLite", "PostgreSQL"])("at SIGTERM on %s", (database) => {
  async function terminate(kind, timeout) {
    const app = application(onTestFinished, { "worker.js": worker });
    const location = database === "SQLite" ? `${app.path}/jobs.db` : await createDatabase();
    const persistence = (database === "SQLite" ? sqliteAdapter : postgresAdapter)(location);
    onTestFinished(() => shutdown(persistence));
    const [jobs, followUps] = ["jobs", "follow-ups"].map((name) =>
      jobQueue(name, undefined, { persistence }),
    );
    const events = topic("events", { persistence });
    const seqs = await jobs.addBatch([kind, "later"]);
    await events.publish("first");

    const program = startNode(onTestFinished, app.path, [
      "worker.js",
      location,
      `${timeout}`,
      kind,
    ]);
    await program.printed(`started ${kind}`);
    await program.printed("holding first");
    program.child.kill("SIGTERM");
    const { code, output } = await program.ended;
    expect(code, output).toBe(0);
    const outcome = JSON.parse(output.trim().split("\n").slice(2).join("\n"));

    expect(await jobs.getJob(seqs[1])).toMatchObject({ status: "waiting", attempts: 0 });
    const audit = subscription(events, { name: "audit" });
    const unread = await audit.pull(10);
    await audit.destroy();
    return { outcome, job: await jobs.getJob(seqs[0]), unread, followUps };
  }

  test("the job and the message in hand are finished, and nothing new starts", async () => {
    const { outcome, job, unread, followUps } = await terminate("slow", 60_000);
    expect(outcome).toEqual({ timedOut: false, errors: [] });
    expect(job).toMatchObject({ status: "completed", result: "done" });
    expect(unread).toMatchObject([{ value: "finished" }]);
    expect(await followUps.counts()).toMatchObject({ waiting: 1 });
  });

  test("a job and a message that outlast the timeout are handed back unspent", async () => {
    // At 8 s, the handing back gets the most time that it ever has.
    const { outcome, job, unread } = await terminate("stuck", 8000);
    expect(outcome).toEqual({ timedOut: true, errors: [] });
    expect(job).toMatchObject({ status: "waiting", attempts: 0 });
    expect(unread).toMatchObject([{ value: "first", attempts: 1 }]);
  });
});
