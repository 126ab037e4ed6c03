import type { Store, StoreOperator } from "../store.js";
import { OperatorNode } from "../streams/OperatorNode.js";
import type { OperatorActions, OperatorHandler } from "../streams/operator.js";
import { expose } from "../streams/producer.js";
import { type MakeStep, StepNode } from "../streams/StepNode.js";
import { streamNode } from "../streams/streamNode.js";

/** A built-in synchronous operator. Its handler gets DATA and END; signals pass through by themselves. */
export function combinator<T>(
  kind: string,
  inputs: readonly Store<unknown>[],
  init: (actions: OperatorActions<T>, live: boolean) => OperatorHandler,
): Store<T> {
  const nodes = inputs.map((input) => streamNode(kind, input, "input"));
  return expose(new OperatorNode(0, nodes, init, { kind, cold: true }));
}

/** A built-in operator that turns each value into one or none, and ends when its input does. */
export function stepwise<A, B>(kind: string, make: MakeStep<A, B>): StoreOperator<A, B> {
  return (input) => expose(new StepNode(kind, streamNode(kind, input, "input"), make));
}
