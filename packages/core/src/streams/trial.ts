// An operator with no value of its own answers `get()` by a trial run: a separate handler is fed the
// inputs' present values, and its last emission is the answer.
import type { Source } from "../graph/Source.js";
import { DATA } from "../protocol/messages.js";
import type { OperatorNode } from "./OperatorNode.js";
import type { Answer } from "./Stream.js";
import { hasPresent } from "./streamNode.js";

type AnyOperator = OperatorNode<unknown>;

/** Tries the operators above `operator` first, in a loop, so that a long chain needs no deep stack. */
export function ensureTrial<T>(operator: OperatorNode<T>): void {
  const stack = [operator as AnyOperator];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    const height = stack.length;
    if (node.needsTrial()) {
      for (const { link } of node.inputs) {
        if ((link.dep as Partial<AnyOperator>).needsTrial?.()) stack.push(link.dep as AnyOperator);
      }
      if (stack.length > height) continue;
      node.tried = true;
      // A filter that lets nothing through keeps the last value that passed.
      node.answer = runTrial(node) ?? (node.answer?.failed ? undefined : node.answer);
    }
    stack.pop();
  }
}

function runTrial(node: AnyOperator): Answer | undefined {
  let answer: Answer | undefined;
  let over = false;
  let seeded = false;
  const dropped = new Set<number | undefined>();
  const record = (value: unknown, failed: boolean): void => {
    if (!over) answer = { value, failed };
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
    if (seeded) return answer;
    for (const { index, link } of node.inputs) {
      if (over || dropped.has(undefined)) break;
      if (!dropped.has(index) && hasPresent(link.dep as Source))
        handler(index, DATA, link.dep.read());
    }
  } catch (error) {
    record(error, true);
  }
  return answer;
}
