import { aFunction, anArray, check, checkOptions } from "@millrace/internal";
import { WANTS_DIRTY } from "../graph/flags.js";
import type { Store, StoreOperator } from "../store.js";
import { OperatorNode } from "../streams/OperatorNode.js";
import { toStore } from "../streams/producer.js";
import { type StreamOptions, streamRules } from "../streams/Stream.js";
import { streamNode } from "../streams/streamNode.js";
import { type MakeTransform, TransformNode } from "../streams/TransformNode.js";
import type { Init, OperatorActions, OperatorHandler, ProducerOptions } from "../streams/types.js";

/**
 * A stream computed from the messages of other stores. `init` runs for each connection, and for
 * `get()` while the operator has no value of its own, so keep state inside it.
 */
export function operator<T>(
  deps: readonly Store<unknown>[],
  init: (actions: OperatorActions<T>) => OperatorHandler,
  options?: ProducerOptions<T>,
): Store<T> {
  check("operator", "deps", deps, anArray);
  check("operator", "init", init, aFunction);
  checkOptions("operator", options, streamRules);
  const nodes = deps.map((dep) => streamNode("operator", dep, "a dependency"));
  const checkedInit = (actions: OperatorActions<T>): OperatorHandler => {
    const handler = init(actions);
    check("operator", "the result of init", handler, aFunction);
    return handler;
  };
  return toStore(
    new OperatorNode(WANTS_DIRTY, nodes, checkedInit, { ...options, kind: "operator" }),
  );
}

/** A built-in synchronous operator. Its handler gets DATA and END; signals pass through by themselves. */
export function combinator<T>(
  options: StreamOptions<T>,
  inputs: readonly Store<unknown>[],
  init: Init<T>,
): Store<T> {
  const nodes = inputs.map((input) => streamNode(options.kind, input, "input"));
  return toStore(new OperatorNode(0, nodes, init, options));
}

/** A built-in operator that turns each value into one or none, and ends when its input does. */
export function transformer<A, B>(
  options: StreamOptions<B>,
  make: MakeTransform<A, B>,
): StoreOperator<A, B> {
  return (input) =>
    toStore(new TransformNode(options, streamNode(options.kind, input, "input"), make));
}
