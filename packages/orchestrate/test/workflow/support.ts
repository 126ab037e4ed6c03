import { tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expect, onTestFinished } from "vitest";
import { type WorkflowReport, workflow } from "../../src/workflow/index.js";
import { closing } from "../support/storages.js";

export const DAY = 86_400_000;

let schemas = 0;

/** For each kind: a function that makes empty storage, and gives a function that connects to it. */
export function databases(postgresUrl: string) {
  const each = (open, place) => (options?) => closing(open(place, options));
  return Object.entries({
    SQLite: () => each(sqliteAdapter, tempFolder(onTestFinished).file("runs.db")),
    PostgreSQL: () =>
      each(
        (schema, options) => postgresAdapter(postgresUrl, { schema, ...options }),
        `w${schemas++}`,
      ),
  });
}

export function everywhere(postgresUrl: string) {
  return [["memory", () => () => undefined] as const, ...databases(postgresUrl)];
}

/** A worker that is stopped with the test, which fails if the workflow reports an error. */
export function work(wf, options?, errors?: Error[]) {
  const reported = errors ?? [];
  wf.on("error", (error) => reported.push(error));
  const worker = wf.work(options);
  onTestFinished(async () => {
    await worker.close({ timeout: 0 });
    // On a loaded machine, a database can be slower than that close is willing to wait.
    const own = reported.filter(({ message }) => !message.includes("before close's timeout"));
    if (!errors) expect(own).toEqual([]);
  });
  return worker;
}

export function working(name, fn, options?, workOptions?) {
  const wf = workflow(name, fn, options);
  work(wf, workOptions);
  return wf;
}

/** Gives the run's report once it matches. */
export async function until(wf, id, expected: string | object) {
  let report: WorkflowReport;
  await expect
    .poll(async () => (report = await wf.getRun(id)))
    .toMatchObject(typeof expected === "string" ? { status: expected } : expected);
  return report;
}

export const run = async (wf, input?) => wf.result(await wf.start(input));

export const called = (work, times = 1) => expect.poll(() => work.calls.length).toBe(times);

export const outline = ({ steps }) => steps.map(({ name, status }) => `${name} ${status}`);
