import { inspect, type Store } from "@millrace/core";
import type { Answer } from "./listen.js";

export function read(store: Store<unknown>): Answer {
  try {
    return { kind: "value", value: store.get() };
  } catch (error) {
    return { kind: "error", error };
  }
}

/** A stream reads as undefined until it has a value; a writable store always has one. */
export function readPresent(store: Store<unknown>): Answer | undefined {
  const answer = read(store);
  const isEmpty = answer.kind === "value" && answer.value === undefined && !("set" in store);
  return isEmpty ? undefined : answer;
}

/**
 * Whether only `derived` stores lie between `inputs` and `store`. Such a store is silent when its
 * value stays the same, whereas a stream's silence means that it dropped the value.
 */
export function isComputed(store: Store<unknown>, inputs: readonly Store<unknown>[]): boolean {
  const streams = (...stores: Store<unknown>[]): number =>
    inspect(...stores).nodes.filter(({ kind }) => kind !== "derived" && kind !== "state").length;
  return streams(store, ...inputs) === streams(...inputs);
}

/** Whether any part of `store` reads its inputs' latest values, as `derived` and `combine` do. */
export function readsLatest(store: Store<unknown>): boolean {
  return inspect(store).nodes.some(({ kind }) => kind === "derived");
}
