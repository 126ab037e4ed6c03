import { DATA } from "../protocol/messages.js";
import type { Store, StoreOperator, StoreValues } from "../store.js";
import { derived } from "../stores/derived.js";
import { hasCurrentValue, isValueStore, streamNode } from "../streams/streamNode.js";
import { DROP, forwardEnd } from "../streams/TransformNode.js";
import type { Init } from "../streams/types.js";
import { asyncOperator } from "./asyncOperator.js";
import { combinator } from "./operator.js";

/** Emits every value of every input. It completes when all have, and fails with the first error. */
export function merge<const Inputs extends readonly Store<unknown>[]>(
  ...inputs: Inputs
): Store<StoreValues<Inputs>[number]> {
  return combinator({ kind: "merge", cold: true }, inputs, (actions) => {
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

/**
 * Emits each value in an array with the latest value of each of `others`. A value that comes before
 * they all have one is dropped.
 */
export function withLatestFrom<A, const Others extends readonly Store<unknown>[]>(
  ...others: Others
): StoreOperator<A, [A, ...StoreValues<Others>]> {
  type Result = [A, ...StoreValues<Others>];
  const nodes = others.map((other) => streamNode("withLatestFrom", other, "input"));
  const init: Init<Result> = (actions) => {
    const latest = nodes.map((node) => (hasCurrentValue(node) ? node.read() : DROP));
    return (index, type, payload) => {
      const isInput = index === nodes.length;
      if (type !== DATA) {
        if (isInput || payload !== undefined) forwardEnd(actions, payload);
      } else if (!isInput) latest[index] = payload;
      else if (!latest.includes(DROP)) actions.emit([payload, ...latest] as Result);
    };
  };
  // The input comes last, so that it meets the others' new values when one change reaches both.
  return (input) => combinator({ kind: "withLatestFrom", cold: true }, [...nodes, input], init);
}

/**
 * Emits the values of each input in turn, connecting one when the one before has completed. A state or
 * a derived store starts with its present value.
 */
export function concat<const Inputs extends readonly Store<unknown>[]>(
  ...inputs: Inputs
): Store<StoreValues<Inputs>[number]> {
  return asyncOperator<StoreValues<Inputs>[number]>(
    { kind: "concat" },
    inputs,
    ({ emit, complete, listen }) => {
      const follow = (index: number): void => {
        const input = inputs[index] as Store<StoreValues<Inputs>[number]> | undefined;
        if (!input) complete();
        else listen(input, emit, { onEnd: () => follow(index + 1) }, isValueStore(input));
      };
      follow(0);
    },
  );
}

/** `concat(of(...values), input)`, which reads as the last of `values` before it is connected. */
export function startWith<A, B = A>(...values: B[]): StoreOperator<A, A | B> {
  const settings = { kind: "startWith", placeholder: values.at(-1) };
  return (input) =>
    asyncOperator<A | B>(settings, [input], ({ emit, listen }) => {
      for (const value of values) emit(value);
      listen(input, emit, {}, isValueStore(input));
    });
}
