import {
  type Callbag,
  DATA,
  DIRTY,
  END,
  inspect,
  RESOLVED,
  START,
  STATE,
  type Store,
} from "@millrace/core";

/**
 * What a store sends after a change. `nothing` means that it dropped the value, as a filter does.
 */
export type StoreNotification =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "nothing" | "end" };

/**
 * Subscribes by the protocol, since `subscribe` tells neither of a change on its way nor of one that
 * came to nothing. Gives a function that unsubscribes.
 */
export function listen(
  store: Store<unknown>,
  onNotification: (notification: StoreNotification) => void,
  onDirty?: () => void,
): () => void {
  let talkback: Callbag | undefined;
  store.source(START, (type: number, payload: unknown) => {
    if (type === START) talkback = payload as Callbag;
    else if (type === DATA) onNotification({ kind: "value", value: payload });
    else if (type === STATE && payload === DIRTY) onDirty?.();
    else if (type === STATE && payload === RESOLVED) onNotification({ kind: "nothing" });
    else if (type === END) {
      talkback = undefined;
      onNotification(payload === undefined ? { kind: "end" } : { kind: "error", error: payload });
    }
  });
  return () => {
    const close = talkback;
    talkback = undefined;
    close?.(END);
  };
}

export function read(store: Store<unknown>): StoreNotification {
  try {
    return { kind: "value", value: store.get() };
  } catch (error) {
    return { kind: "error", error };
  }
}

/** A stream reads as undefined until it has a value; a writable store always has one. */
export function readPresent(store: Store<unknown>): StoreNotification | undefined {
  const notification = read(store);
  const isEmpty =
    notification.kind === "value" && notification.value === undefined && !("set" in store);
  return isEmpty ? undefined : notification;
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

/** The store without the means to write to it. */
export function readOnly<Value>(store: Store<Value>): Store<Value> {
  return { get: () => store.get(), source: store.source };
}
