import {
  aName,
  aPositiveDuration,
  type CancelTimer,
  checkOptions,
  startTimer,
  toError,
} from "@millrace/internal";
import type { BusListener, CacheBus } from "../cache/types.js";
import { reconnectDelay } from "../timing/backoff.js";
import type { RedisClient } from "./driver.js";
import { driverOf, type RedisDriver, type Subscriber } from "./driver.js";

export interface RedisBusOptions {
  /**
   * Default: `"millrace:cache"`. Caches of different data should each have their own, or a change in
   * one drops the other's copy of the same key.
   */
  channel?: string;
  /**
   * Milliseconds between pings, and for an answer to one. Default: 5,000. A link that dies in silence
   * goes unnoticed, and copies stay stale, for up to twice this long.
   */
  heartbeat?: number;
}

/**
 * A bus for `cascadingCache` on Redis pub/sub. It publishes through `client`. Each cache listens on a
 * duplicate of it, which reconnects by itself and ends with the cache's `destroy()`.
 */
export function redisBus(client: RedisClient, options: RedisBusOptions = {}): CacheBus {
  const driver = driverOf("redisBus", client);
  checkOptions("redisBus", options, { channel: aName, heartbeat: aPositiveDuration });
  const { channel = "millrace:cache", heartbeat = 5000 } = options;
  return {
    publish: (message) => driver.send("PUBLISH", channel, message),
    subscribe: (listener) => keepSubscribed(driver, { channel, heartbeat }, listener),
  };
}

/** Reconnecting is done here, because only then is it certain when messages arrive again. */
function keepSubscribed(
  driver: RedisDriver,
  { channel, heartbeat }: Required<RedisBusOptions>,
  listener: BusListener,
): () => void {
  let current: Subscriber | undefined;
  let cancelTimer: CancelTimer | undefined;
  let failures = 0;

  /** There is one thing to wait for at a time: an answer, the next ping, or the next connection. */
  function after(ms: number, fire: () => void): void {
    cancelTimer?.();
    cancelTimer = startTimer(ms, fire);
  }

  function disconnect(): void {
    const subscriber = current;
    current = undefined;
    cancelTimer?.();
    subscriber?.close();
  }

  function connect(): void {
    const subscriber = driver.newSubscriber(lost);
    current = subscriber;
    awaitAnswer(
      subscriber.subscribe(channel, (message) => listener.onMessage(message)),
      () => {
        failures = 0;
        listener.onListening();
      },
    );

    function awaitAnswer(answer: Promise<unknown>, onAnswer?: () => void): void {
      after(heartbeat, () => lost(new Error(`no answer from the server in ${heartbeat} ms`)));
      answer.then(() => {
        if (current !== subscriber) return;
        after(heartbeat, () => awaitAnswer(subscriber.ping()));
        onAnswer?.();
      }, lost);
    }

    function lost(cause: unknown): void {
      if (current !== subscriber) return;
      disconnect();
      after(reconnectDelay(failures++), connect);
      listener.onError(new Error(`redisBus: not listening: ${toError(cause).message}`, { cause }));
    }
  }

  connect();
  return disconnect;
}
