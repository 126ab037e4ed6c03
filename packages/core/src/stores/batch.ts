import { aFunction, check } from "@millrace/internal";
import { held } from "../graph/held.js";

/** How many calls of `batch` are open. What is computed inside one may yet be taken back. */
export let openBatches = 0;

function runBatch<T>(fn: () => T): T {
  openBatches++;
  try {
    return fn();
  } finally {
    openBatches--;
  }
}

/** Runs `fn` and returns its value. Watchers hear of its writes once, after the outermost batch. */
export function batch<T>(fn: () => T): T {
  if (typeof fn !== "function") check("batch", "fn", fn, aFunction);
  return held(runBatch, fn);
}
