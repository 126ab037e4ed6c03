import { type Callbag, DATA, DIRTY, END, RESOLVED, START, STATE, type Store } from "@millrace/core";

/** A store's answer to a change. `nothing` is a filter's: the change went no further. */
export type Answer =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "nothing" | "end" };

/**
 * Subscribes by the protocol, since `subscribe` tells neither of a change on its way nor of one that
 * came to nothing. Gives a function that unsubscribes.
 */
export function listen(
  store: Store<unknown>,
  onAnswer: (answer: Answer) => void,
  onDirty?: () => void,
): () => void {
  let talkback: Callbag | undefined;
  store.source(START, (type: number, payload: unknown) => {
    if (type === START) talkback = payload as Callbag;
    else if (type === DATA) onAnswer({ kind: "value", value: payload });
    else if (type === STATE && payload === DIRTY) onDirty?.();
    else if (type === STATE && payload === RESOLVED) onAnswer({ kind: "nothing" });
    else if (type === END) {
      talkback = undefined;
      onAnswer(payload === undefined ? { kind: "end" } : { kind: "error", error: payload });
    }
  });
  return () => {
    const close = talkback;
    talkback = undefined;
    close?.(END);
  };
}
