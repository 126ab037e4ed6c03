// Catalogues a folder: one job for each file, on a queue that outlives the process.
import { createHash } from "node:crypto";
import { jobQueue } from "@millrace/messaging";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { type Measures, measurePipeline } from "./measurePipeline.js";
import { readOptions } from "./options.js";
import { printable, report, showProgress, writeSums } from "./report.js";
import { type File, walk } from "./walk.js";

async function catalogue(): Promise<void> {
  const { folder, db, sums, dashboard, ignore } = readOptions();
  const persistence = sqliteAdapter(db);
  const found = walk(folder, ignore);
  // A queue for each folder, so that one database can hold several catalogues.
  const name = `files-${createHash("sha256").update(folder).digest("hex").slice(0, 12)}`;
  const measure = measurePipeline(name, folder, persistence);

  const queue = jobQueue<File, Measures>(
    name,
    (signal, file, _progress, job) => measure.run(file, { id: String(job.seq), signal }),
    {
      persistence,
      concurrency: 32,
      retry: { maxRetries: 0 },
      keep: { completed: Infinity }, // the finished jobs are the catalogue
      leaseMs: 2000, // how soon a killed run's files are taken up again
      maxStalls: Infinity, // being killed is no fault of the file's
    },
  );
  queue.on("error", fail);
  const allJobs = () => queue.list({ limit: Number.MAX_SAFE_INTEGER });

  // Keep the jobs of files that are as they were; the rest of the files get new ones.
  const toAdd = new Map(found.files.map((file) => [file.version, file]));
  let done = 0;
  for (const { seq, data, status } of allJobs()) {
    if (status === "failed" || !toAdd.delete(data.version)) queue.remove(seq);
    else if (status === "completed") done++;
  }
  queue.addBatch([...toAdd.values()]);
  console.log(
    `Cataloguing ${printable(folder)}: ${found.files.length} files, ${done} already done`,
  );

  const server = dashboard && (await serveDashboard({ queues: [queue], pipelines: [measure] }));
  if (server) console.log(`Watch it at ${server.url}#range=minute (Ctrl-C ends it)`);
  const stopProgress = showProgress(queue, found.files.length);
  await queue.idle();
  stopProgress();

  const jobs = allJobs();
  report(jobs, found);
  if (sums) writeSums(sums, jobs);
  if (server) return;
  await queue.close();
  persistence.close();
}

function fail(error: unknown): never {
  console.error(printable(error instanceof Error ? error.message : String(error)));
  process.exit(1);
}

await catalogue().catch(fail);
