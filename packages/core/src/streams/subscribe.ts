import { aFunction, check, checkOptions, type Rules } from "@millrace/internal";
import { EXTERNAL, FAILED, VALUES_ONLY } from "../graph/flags.js";
import { withHold } from "../graph/flush.js";
import type { Dependency } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import { StoreWatcher } from "../protocol/StoreWatcher.js";
import type { Store } from "../store.js";
import type { StoreNode } from "../stores/storeNode.js";
import { prepareToConnect, type Stream } from "./Stream.js";
import { hasCurrentValue, streamNode } from "./streamNode.js";
import { raiseUnhandled } from "./unhandledErrors.js";
import { defer } from "./waves.js";

export interface SubscribeOptions {
  /** Called when the store completes. */
  onEnd?: () => void;
  /**
   * Called when the store ends with an error, and each time a derived store throws (the subscription
   * outlasts that). Default: a thrown error is thrown by the write, and a sent one is an unhandled rejection.
   */
  onError?: (error: unknown) => void;
}

export interface Subscription {
  unsubscribe(): void;
}

const subscribeRules: Rules<SubscribeOptions> = { onEnd: aFunction, onError: aFunction };

type ValueListener<T> = (value: T, previous: T | undefined) => void;

export interface Callbacks extends SubscribeOptions {
  /** A change reached the store and left its value as it was. */
  onUnchanged?: () => void;
  /** Called just before the store is connected, once it has forgotten its last connection. */
  onPrepared?: () => void;
  /** The operator whose subscription this is. */
  operator?: Dependency;
}

class Subscriber<T> extends StoreWatcher {
  #previous: T | undefined;
  readonly #listener: ValueListener<T>;
  readonly #options: Callbacks | undefined;

  constructor(node: StoreNode<T>, listener: ValueListener<T>, options: Callbacks | undefined) {
    super(options?.onUnchanged ? 0 : VALUES_ONLY, node);
    this.#listener = listener;
    this.#options = options;
    this.operator = options?.operator;
  }

  begin(): void {
    const node = this.deps.dep;
    prepareToConnect(node);
    this.#options?.onPrepared?.();
    // Reading a stream can cost a dry run of user code: not for a listener that ignores the result.
    const costly = node.flags & EXTERNAL && !(node as { hasValue?: boolean }).hasValue;
    if (!(node.flags & FAILED) && (!costly || this.#listener.length > 1)) {
      try {
        this.#previous = node.read() as T;
      } catch {
        // A store whose `get()` throws has no previous value. Its readers still get the error.
      }
    }
    this.open();
  }

  next(value: unknown): void {
    const previous = this.#previous;
    const listener = this.#listener;
    this.#previous = value as T;
    listener(value as T, previous);
  }

  unchanged(): void {
    this.#options?.onUnchanged?.();
  }

  fail(error: unknown): void {
    if (!this.#options?.onError) throw error;
    this.#options.onError(error);
  }

  end(error: unknown): void {
    this.close();
    if (error === undefined) this.#options?.onEnd?.();
    else (this.#options?.onError ?? raiseUnhandled)(error);
  }
}

/** Calls `listener` with each later value of `store`, but not with the present one. */
export function subscribe<T>(
  store: Store<T>,
  listener: (value: T, previous: T | undefined) => void,
  options?: SubscribeOptions,
): Subscription {
  check("subscribe", "listener", listener, aFunction);
  checkOptions("subscribe", options, subscribeRules);
  return observe(store, listener, options);
}

function observe<T>(
  store: Store<T>,
  listener: ValueListener<T>,
  callbacks?: Callbacks,
): Subscription {
  const subscriber = new Subscriber(streamNode("subscribe", store), listener, callbacks);
  try {
    withHold(() => subscriber.begin(), 0);
  } catch (error) {
    // The caller gets no subscription to end.
    subscriber.close();
    throw error;
  }
  return { unsubscribe: () => subscriber.close() };
}

/**
 * Like `subscribe`, but the first error ends the subscription. With `withCurrent`, it starts with the
 * store's present value, if the store has one and does not emit by itself on connecting.
 */
export function subscribeUntilError<T>(
  store: Store<T>,
  listener: (value: T) => void,
  { onEnd, onError, onUnchanged, operator }: Callbacks,
  withCurrent = false,
): Subscription {
  const node = streamNode("subscribe", store);
  let subscription: Subscription;
  let currentIsDue = withCurrent;
  let hadCurrent = true;
  let stopped = false;

  const unsubscribe = (): void => {
    stopped = true;
    subscription.unsubscribe();
  };
  const fail = (error: unknown): void => {
    unsubscribe();
    onError?.(error);
  };
  const next = (value: T): void => {
    currentIsDue = false;
    listener(value);
  };
  const noteCurrent = (): void => {
    try {
      hadCurrent = hasCurrentValue(node);
    } catch {
      // `sendCurrent` reads again, and passes the error on.
    }
  };
  const sendCurrent = (): void => {
    if (!currentIsDue || stopped) return;
    let value: T;
    try {
      pull(node);
      // A dry run on what the inputs have emitted since would bring back a value that was dropped.
      if (!(hadCurrent ? hasCurrentValue(node) : (node as Stream<T>).hasValue)) return;
      value = node.read();
    } catch (error) {
      fail(error);
      return;
    }
    next(value);
  };
  const end = (): void => {
    sendCurrent();
    if (!stopped) onEnd?.();
    stopped = true;
  };

  // Held, so that no callback runs before `subscription` is set.
  withHold(() => {
    subscription = observe(node, next, {
      onEnd: end,
      onError: onError && fail,
      onUnchanged,
      onPrepared: withCurrent ? noteCurrent : undefined,
      operator,
    });
    if (withCurrent) defer(sendCurrent);
  }, 0);
  return { unsubscribe };
}
