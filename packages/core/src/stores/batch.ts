import { aFunction, check } from "@millrace/internal";
import { engine } from "../graph/engine.js";
import { withHold } from "../graph/flush.js";

function runBatch<T>(fn: () => T): T {
  engine.batches++;
  try {
    return fn();
  } finally {
    engine.batches--;
  }
}

/** Runs `fn` and returns its value. Watchers hear of its writes once, after the outermost batch. */
export function batch<T>(fn: () => T): T {
  if (typeof fn !== "function") check("batch", "fn", fn, aFunction);
  return withHold(runBatch, fn);
}
