import { aFunction, aStore, check, checkOptions } from "@millrace/internal";
import { EXTERNAL, FAILED, VALUES_ONLY } from "../graph/flags.js";
import { freshen, type Source } from "../graph/Source.js";
import { held } from "../graph/scheduler.js";
import { Observer } from "../protocol/Observer.js";
import type { Store } from "../store.js";
import { streamNode } from "./streamNode.js";
import { raiseUnhandled } from "./unhandled.js";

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

type ValueListener<T> = (value: T, previous: T | undefined) => void;

interface Callbacks extends SubscribeOptions {
  /** A change reached the store and left its value as it was. */
  onUnchanged?: () => void;
}

class Subscriber<T> extends Observer {
  #previous: T | undefined;
  readonly #listener: ValueListener<T>;
  readonly #options: Callbacks | undefined;

  constructor(node: Source<T>, listener: ValueListener<T>, options: Callbacks | undefined) {
    super(options?.onUnchanged ? 0 : VALUES_ONLY, node);
    this.#listener = listener;
    this.#options = options;
  }

  begin(): void {
    const node = this.deps.dep;
    freshen(node);
    // Reading a stream can cost a trial run of user code: not for a listener that ignores the result.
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

  override unchanged(): void {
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
  check("subscribe", "store", store, aStore);
  check("subscribe", "listener", listener, aFunction);
  checkOptions("subscribe", options, { onEnd: aFunction, onError: aFunction });
  return observe(store, listener, options);
}

/** `subscribe` for our own operators. */
export function observe<T>(
  store: Store<T>,
  listener: ValueListener<T>,
  callbacks?: Callbacks,
): Subscription {
  const subscriber = new Subscriber(streamNode("subscribe", store), listener, callbacks);
  try {
    held(() => subscriber.begin(), 0);
  } catch (error) {
    // The caller gets no subscription to end.
    subscriber.close();
    throw error;
  }
  return { unsubscribe: () => subscriber.close() };
}

/** Like `subscribe`, for protocols in which an error is the last word. */
export function subscribeUntilError<T>(
  store: Store<T>,
  listener: (value: T) => void,
  { onEnd, onError }: SubscribeOptions,
): Subscription {
  let subscription: Subscription;
  const fail = (error: unknown): void => {
    subscription.unsubscribe();
    onError?.(error);
  };
  // Held, so that nothing is heard before `subscription` is set.
  return held(() => {
    subscription = subscribe(store, listener, { onEnd, onError: onError && fail });
    return subscription;
  }, 0);
}
