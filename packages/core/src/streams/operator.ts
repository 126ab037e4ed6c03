import { aFunction, anArray, check, checkOptions } from "@millrace/internal";
import { LISTENER } from "../graph/flags.js";
import type { Store } from "../store.js";
import { OperatorNode } from "./OperatorNode.js";
import { expose, type ProducerActions, type ProducerOptions } from "./producer.js";
import { streamRules } from "./Stream.js";
import { streamNode } from "./streamNode.js";

export interface OperatorActions<T> extends ProducerActions<T> {
  /** Stops listening to one dependency, or to all, for the rest of this connection. */
  disconnect(depIndex?: number): void;
  /** Sets the value without emitting it. */
  seed(value: T): void;
}

/** Gets each DATA, STATE and END message of each dependency. */
// biome-ignore lint/suspicious/noExplicitAny: the callbag protocol leaves payloads untyped
export type OperatorHandler = (depIndex: number, type: number, data: any) => void;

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
  return expose(new OperatorNode(LISTENER, nodes, checkedInit, { ...options, kind: "operator" }));
}
