import { engine } from "./engine.js";
import { hold, release, report } from "./scheduler.js";

/** Calls `fn` with watchers held back, then lets them run. If both throw, neither error is lost. */
export function held<Argument, Result>(
  fn: (argument: Argument) => Result,
  argument: Argument,
): Result {
  hold();
  try {
    return fn(argument);
  } catch (error) {
    if (engine.holds === 1) report(error);
    throw error;
  } finally {
    release();
  }
}
