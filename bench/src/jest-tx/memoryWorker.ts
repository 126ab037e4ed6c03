import { ok } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { beginTransaction } from "@millrace/jest-tx";
import { answer } from "../harness/contestant.js";
import { type Dataset, datasets } from "./datasets.js";

function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function snapshotAndRestore({ db, change }: Dataset): number {
  const start = performance.now();
  const transaction = beginTransaction(db);
  const changing = time(change);
  transaction.rollback();
  return performance.now() - start - changing;
}

let dataset: Dataset | undefined;

answer((name: string): number => {
  const make = datasets[name] as () => Dataset;
  const isFirst = !dataset;
  dataset ??= make();
  const { db } = dataset;
  globalThis.gc?.();
  if (process.argv[2] === "structuredClone") return time(() => structuredClone(db));
  const elapsed = snapshotAndRestore(dataset);
  if (isFirst) ok(isDeepStrictEqual(db, make().db), "the restore is exact");
  return elapsed;
});
