import { DATA } from "../protocol/messages.js";
import type { Store, StoreValues } from "../store.js";
import { derived } from "../stores/derived.js";
import { streamNode } from "../streams/streamNode.js";
import { forwardEnd } from "../streams/TransformNode.js";
import { combinator } from "./operator.js";

/** Emits every value of every input. It completes when all have, and fails with the first error. */
export function merge<const Inputs extends readonly Store<unknown>[]>(
  ...inputs: Inputs
): Store<StoreValues<Inputs>[number]> {
  return combinator("merge", inputs, (actions) => {
    let open = inputs.length;
    if (open === 0) actions.complete();
    return (_index, type, payload) => {
      if (type === DATA) actions.emit(payload);
      else if (payload !== undefined || --open === 0) forwardEnd(actions, payload);
    };
  });
}

/** The inputs' values as an array, once for each change. It ends as `merge` does. */
export function combine<const Inputs extends readonly Store<unknown>[]>(
  ...inputs: Inputs
): Store<StoreValues<Inputs>> {
  const nodes = inputs.map((input) => streamNode("combine", input, "input"));
  return derived(nodes, (...values) => values as StoreValues<Inputs>);
}
