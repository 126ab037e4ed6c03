import { collectError } from "../graph/flush.js";
import { deferPastWatchers } from "./waves.js";

/** Errors that user code threw during the change in progress. */
const thrown = /* @__PURE__ */ new Set<unknown>();

/** Runs `endWith(error)`, remembering for as long as its END travels that the error was thrown. */
export function endWithThrown(error: unknown, endWith: (error: unknown) => void): void {
  thrown.add(error);
  endWith(error);
  deferPastWatchers(() => thrown.delete(error));
}

/**
 * An error reached a watcher that has no `onError`. If a function threw it, the write that ran the
 * function throws it. If a source sent it, the source is not at fault: it is an unhandled rejection.
 */
export function raiseUnhandled(error: unknown): void {
  if (thrown.has(error)) collectError(error);
  else Promise.reject(error);
}
