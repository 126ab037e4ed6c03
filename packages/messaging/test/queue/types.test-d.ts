import type { Store } from "@millrace/core";
import { type CheckpointAdapter, memoryAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expectTypeOf, it } from "vitest";
import {
  type BatchProcessor,
  batchQueue,
  type Job,
  type JobDetails,
  type JobInfo,
  type JobQueue,
  jobQueue,
  type Processor,
  topic,
} from "../../src/index.js";

const length = async (_signal: AbortSignal, text: string) => text.length;

it("infers data and results from the processor", () => {
  const q = jobQueue("q", length);
  expectTypeOf(q.getJob(1)).toEqualTypeOf<JobDetails<string, number> | undefined>();
  expectTypeOf(q.getJob(1)).toEqualTypeOf<JobInfo<string, number> | undefined>();
  expectTypeOf(q.getJob({ id: "a" })).toExtend<Job<string, number> | undefined>();
  expectTypeOf(q.result(1)).toEqualTypeOf<Promise<number>>();
  expectTypeOf(q.waiting).toEqualTypeOf<Store<number>>();
  q.on("completed", (job) => expectTypeOf(job.result).toEqualTypeOf<number>());
  q.on("failed", (job) => expectTypeOf(job.error).toEqualTypeOf<Error>());
  q.on("error", (error) => expectTypeOf(error).toEqualTypeOf<Error>());
  // @ts-expect-error: the data is a string
  q.add(1);
});

it("infers data from a schema", () => {
  const schema = { parse: (value: unknown) => String(value) };
  jobQueue("q", (_signal, data) => expectTypeOf(data).toEqualTypeOf<string>(), { schema });
  expectTypeOf(topic("t", { schema }).get(1)?.value).toEqualTypeOf<string | undefined>();
});

it("answers at once, except on PostgreSQL", () => {
  const own = {
    save(_id: string, _value: unknown) {},
    load: (_id: string): unknown => 1,
    clear() {},
  };
  expectTypeOf(jobQueue("q", length, { persistence: own }).add("")).toEqualTypeOf<number>();
  expectTypeOf(
    jobQueue("q", length, { persistence: memoryAdapter() }).add(""),
  ).toEqualTypeOf<number>();
  expectTypeOf(
    jobQueue("q", length, { persistence: sqliteAdapter("") }).add(""),
  ).toEqualTypeOf<number>();
  const persistence = postgresAdapter("");
  expectTypeOf(jobQueue("q", length, { persistence }).add("")).toEqualTypeOf<Promise<number>>();
  expectTypeOf(jobQueue<string, number>("q", undefined, { persistence }).remove(1)).toEqualTypeOf<
    Promise<boolean>
  >();
  expectTypeOf(
    jobQueue<string>("q", (_signal, text) => text.length, { persistence }).add(""),
  ).toEqualTypeOf<Promise<number>>();
});

it("may answer either way when the storage is chosen at run time", () => {
  const persistence = Math.random() ? postgresAdapter("") : sqliteAdapter("");
  expectTypeOf(jobQueue("q", length, { persistence }).add("")).toEqualTypeOf<
    number | Promise<number>
  >();
  expectTypeOf(persistence).toExtend<CheckpointAdapter>();
});

it("takes a topic of the data, or of anything, for dead letters", () => {
  jobQueue("q", length, { deadLetterTopic: topic<string>("dead") });
  jobQueue("q", length, { deadLetterTopic: topic("dead") });
  // @ts-expect-error: the data is a string
  jobQueue("q", length, { deadLetterTopic: topic<number>("dead") });
});

it("types a batch's jobs and outcomes", () => {
  const q = batchQueue<string, number>("q", (_signal, jobs) =>
    jobs.map(({ data }) => data.length || new Error()),
  );
  expectTypeOf(q.result(1)).toEqualTypeOf<Promise<number>>();
  batchQueue<string, number>("q", (signal, jobs) =>
    Promise.allSettled(jobs.map(({ data }) => length(signal, data))),
  );
  batchQueue<string>("q", async () => {});
});

it("takes a schema's input, and gives the processor its output", () => {
  const schema = {} as {
    "~standard": { validate(value: unknown): unknown; types?: { input: string; output: Date } };
  };
  const q = jobQueue("q", (_signal, date) => date.getTime(), { schema });
  expectTypeOf(q.result(q.add("2027-01-01"))).toEqualTypeOf<Promise<number>>();
  expectTypeOf(q.list()[0]?.data).toEqualTypeOf<Date | undefined>();
  expectTypeOf(q).toExtend<JobQueue<Date, number>>();
  // @ts-expect-error: neither its input nor its output
  q.add(1);
  const persistence = postgresAdapter("");
  expectTypeOf(batchQueue("q", undefined, { schema, persistence }).add("")).toEqualTypeOf<
    Promise<number>
  >();
  jobQueue<Date, number>("q", (_signal, date) => date.getTime(), { schema }).add(new Date());
});

it("lets pause be given as a callback", () => {
  const q = jobQueue("q");
  process.on("SIGUSR2", q.pause);
  q.on("failed", q.pause);
  new EventTarget().addEventListener("click", q.pause);
});

it("gives a processor its log, and lets a test call one with a context of three fields", () => {
  jobQueue("q", (_signal, _text: string, _progress, job) => {
    expectTypeOf(job.log).toEqualTypeOf<(text: string) => void>();
  });
  batchQueue<string>("q", (_signal, jobs) => {
    for (const job of jobs) expectTypeOf(job.log).parameter(0).toEqualTypeOf<string>();
  });
  const one: Processor<string, void> = (_signal, text, _progress, job) => job.log(text);
  const many: BatchProcessor<string, number> = (_signal, jobs) => jobs.map(({ seq }) => seq);
  expectTypeOf(jobQueue("q", one)).toEqualTypeOf<JobQueue<string, void>>();
  expectTypeOf(batchQueue("q", many)).toEqualTypeOf<JobQueue<string, number>>();
  const [{ signal }, progress] = [new AbortController(), () => {}];
  const job = { seq: 1, attempts: 1, group: undefined };
  one(signal, "text", progress, job);
  many(signal, [{ ...job, data: "text", progress }]);
});
