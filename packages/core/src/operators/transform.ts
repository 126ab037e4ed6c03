import { DATA } from "../protocol/messages.js";
import type { Store } from "../store.js";
import { OperatorNode } from "../streams/OperatorNode.js";
import type { OperatorActions, OperatorHandler } from "../streams/operator.js";
import { expose } from "../streams/producer.js";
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

export function forwardEnd({ complete, error }: OperatorActions<never>, payload: unknown): void {
  if (payload === undefined) complete();
  else error(payload);
}

/** A combinator with one input, which ends when that does. `init` returns what to do with each value. */
export function transform<A, B>(
  kind: string,
  input: Store<A>,
  init: (actions: OperatorActions<B>, live: boolean) => (value: A) => void,
): Store<B> {
  return combinator<B>(kind, [input], (actions, live) => {
    const next = init(actions, live);
    return (_index, type, payload) =>
      type === DATA ? next(payload) : forwardEnd(actions, payload);
  });
}
