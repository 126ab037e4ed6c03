import { isThenable, toError } from "@millrace/internal";
import type { MaybeAsync } from "./Transactor.js";

/** One error for several, with every message in its own: test runners print nothing else. */
export function combineErrors(errors: readonly unknown[]): unknown {
  if (errors.length === 1) return errors[0];
  const message = errors.map((error) => toError(error).message).join("\nThen: ");
  return new AggregateError(errors, message, { cause: errors[0] });
}

/**
 * Runs every action in order, even after one fails, and stays synchronous for as long as they do.
 */
export function runAll(actions: readonly (() => unknown)[], errors: unknown[] = []): MaybeAsync {
  for (const [index, action] of actions.entries()) {
    try {
      const result = action();
      if (!isThenable(result)) continue;
      return Promise.resolve(result)
        .catch((error: unknown) => errors.push(error))
        .then(() => runAll(actions.slice(index + 1), errors));
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw combineErrors(errors);
}
