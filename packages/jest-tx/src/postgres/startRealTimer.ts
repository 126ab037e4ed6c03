import * as timers from "node:timers";

const { clearTimeout, setTimeout } = timers;

/** A timer that fires under a test's fake timers too, where the usual ones would wait for ever. */
export function startRealTimer(ms: number, fire: () => void): () => void {
  const timer = setTimeout(fire, ms);
  return () => clearTimeout(timer);
}
