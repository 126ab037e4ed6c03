import { pull } from "../graph/pull.js";
import { held } from "../graph/scheduler.js";
import type { Store } from "../store.js";
import { hasPresent, streamNode } from "./streamNode.js";
import { type SubscribeOptions, type Subscription, subscribe } from "./subscribe.js";
import { defer } from "./waves.js";

/**
 * Like `subscribe`, but first passes on the present value, if the store has one and does not emit by
 * itself on connecting. An error is final. Returns a function that stops it.
 */
export function follow<T>(
  caller: string,
  store: Store<T>,
  listener: (value: T) => void,
  { onEnd, onError }: Required<SubscribeOptions>,
): () => void {
  const node = streamNode(caller, store);
  let owesPresent = true;
  let stopped = false;

  const stop = (): void => {
    stopped = true;
    subscription.unsubscribe();
  };
  const fail = (error: unknown): void => {
    stop();
    onError(error);
  };
  const hear = (value: T): void => {
    owesPresent = false;
    listener(value);
  };
  const payPresent = (): void => {
    if (!owesPresent || stopped) return;
    let value: T;
    try {
      pull(node);
      if (!hasPresent(node)) return;
      value = node.read();
    } catch (error) {
      fail(error);
      return;
    }
    hear(value);
  };
  const end = (): void => {
    payPresent();
    if (!stopped) onEnd();
    stopped = true;
  };

  let subscription: Subscription;
  held(() => {
    subscription = subscribe(node, hear, { onEnd: end, onError: fail });
    defer(payPresent);
  }, 0);
  return stop;
}
