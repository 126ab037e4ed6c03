import { isThenable, toError } from "@millrace/internal";
import type { Done } from "./Driver.js";

/** One error for several, with every message in its own: test runners print nothing else. */
export function combine(errors: readonly unknown[]): unknown {
  if (errors.length === 1) return errors[0];
  const message = errors.map((error) => toError(error).message).join("\nThen: ");
  return new AggregateError(errors, message, { cause: errors[0] });
}

/** Runs every step in order, even after one fails, and stays synchronous for as long as they do. */
export function runAll(steps: readonly (() => unknown)[], errors: unknown[] = []): Done {
  for (const [index, step] of steps.entries()) {
    try {
      const result = step();
      if (!isThenable(result)) continue;
      return Promise.resolve(result)
        .catch((error: unknown) => errors.push(error))
        .then(() => runAll(steps.slice(index + 1), errors));
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw combine(errors);
}
