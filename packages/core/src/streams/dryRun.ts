// An operator with no value of its own answers `get()` by a dry run: a separate handler is fed the
// inputs' present values, and its last emission is the fallback value.
import type { Link } from "../graph/node.js";
import { DATA } from "../protocol/messages.js";
import type { StoreNode } from "../stores/storeNode.js";
import { hasCurrentValue } from "./streamNode.js";
import type { Fallback, Init } from "./types.js";

/** What a dry run needs of an operator. */
interface DryRunnable {
  readonly inputs: readonly { readonly index: number; readonly link: Link }[];
  readonly init: Init<unknown>;
  fallback: Fallback | undefined;
  dryRunDone: boolean;
  needsDryRun(): boolean;
}

/** Runs the operators above `operator` first, in a loop, so that a long chain needs no deep stack. */
export function ensureDryRun(operator: DryRunnable): void {
  const stack = [operator];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    const height = stack.length;
    if (node.needsDryRun()) {
      for (const { link } of node.inputs) {
        const input = link.dep as Partial<DryRunnable>;
        if (input.needsDryRun?.()) stack.push(input as DryRunnable);
      }
      if (stack.length > height) continue;
      node.dryRunDone = true;
      // A filter that lets nothing through keeps the last value that passed.
      const last = node.fallback?.failed ? undefined : node.fallback;
      node.fallback = dryRun(node) ?? (last && { ...last, leftover: true });
    }
    stack.pop();
  }
}

function dryRun(node: DryRunnable): Fallback | undefined {
  let fallback: Fallback | undefined;
  let over = false;
  let seeded = false;
  const dropped = new Set<number | undefined>();
  const record = (value: unknown, failed: boolean): void => {
    if (!over) fallback = { value, failed };
    over ||= failed;
  };
  try {
    const handler = node.init(
      {
        emit: (value) => record(value, false),
        signal: () => {},
        complete: () => {
          over = true;
        },
        error: (error) => record(error, true),
        disconnect: (index) => void dropped.add(index),
        seed: (value) => {
          seeded = true;
          record(value, false);
        },
      },
      false,
    );
    if (seeded) return fallback;
    for (const { index, link } of node.inputs) {
      if (over || dropped.has(undefined)) break;
      if (!dropped.has(index) && hasCurrentValue(link.dep as StoreNode))
        handler(index, DATA, link.dep.read());
    }
  } catch (error) {
    record(error, true);
  }
  return fallback;
}
