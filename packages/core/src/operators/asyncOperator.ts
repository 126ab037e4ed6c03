import { aStore, type CancelTimer, check, startTimer } from "@millrace/internal";
import { withHold } from "../graph/flush.js";
import type { Store } from "../store.js";
import { type Connection, coldSource } from "../streams/coldSource.js";
import type { StreamOptions } from "../streams/Stream.js";
import { type Callbacks, type Subscription, subscribeUntilError } from "../streams/subscribe.js";

export interface OperatorConnection<T> extends Connection<T> {
  /**
   * Subscribes for at most as long as the connection lasts. By default the store's end or error is the
   * operator's own. `withCurrent` starts with the store's present value.
   */
  listen<A>(
    store: Store<A>,
    listener: (value: A) => void,
    callbacks?: Callbacks,
    withCurrent?: boolean,
  ): Subscription;
  /** Calls `fire` after `ms`, unless the connection has closed. */
  after(ms: number, fire: () => void): CancelTimer;
}

/**
 * A built-in operator that subscribes to its inputs by itself, and so can emit later, or choose what
 * to subscribe to. Each of its emissions is a change of its own.
 */
export function asyncOperator<T>(
  options: StreamOptions<T>,
  inputs: readonly Store<unknown>[],
  open: (connection: OperatorConnection<T>) => void,
): Store<T> {
  for (const input of inputs) check(options.kind, "input", input, aStore);
  return coldSource<T>({ ...options, upstream: inputs }, (connection) => {
    const { node, isOpen, complete, error } = connection;
    const cleanups = new Set<() => void>();

    const listen: OperatorConnection<T>["listen"] = (
      store,
      listener,
      callbacks = {},
      withCurrent,
    ) => {
      if (!isOpen()) return { unsubscribe() {} };
      const { onEnd = complete, onError = error, onUnchanged } = callbacks;
      const unsubscribe = (): void => {
        cleanups.delete(unsubscribe);
        subscription.unsubscribe();
      };
      const end = (): void => {
        cleanups.delete(unsubscribe);
        onEnd();
      };
      const fail = (cause: unknown): void => {
        cleanups.delete(unsubscribe);
        onError(cause);
      };
      const subscription = subscribeUntilError(
        store,
        listener,
        { onEnd: end, onError: fail, onUnchanged, operator: node },
        withCurrent,
      );
      // Connecting runs user code, which may have closed this connection.
      if (isOpen()) cleanups.add(unsubscribe);
      else unsubscribe();
      return { unsubscribe };
    };

    const after = (ms: number, fire: () => void): CancelTimer => {
      if (!isOpen()) return () => {};
      const cancel = (): void => {
        cleanups.delete(cancel);
        cancelTimer();
      };
      const cancelTimer = startTimer(ms, () => {
        cleanups.delete(cancel);
        // Held, so that a subscriber that throws or emits cannot cut `fire` short.
        withHold(fire, undefined);
      });
      cleanups.add(cancel);
      return cancel;
    };

    open({ ...connection, listen, after });
    return () => {
      for (const cleanup of cleanups) cleanup();
    };
  });
}
