import { type CancelTimer, startTimer } from "@millrace/internal";
import { exponential } from "../timing/backoff.js";
import { withTimeout } from "../timing/withTimeout.js";
import { type BusMessage, writeMessages } from "./busMessage.js";
import type { CacheBus } from "./types.js";

/** Clients queue commands while they are offline, and a `save` must not wait out the outage. */
const PUBLISH_TIMEOUT_MS = 2000;
/** Past this many unsent keys, the others are told that every key has changed. */
const MOST_KEYS = 10_000;

const retryDelay = /* @__PURE__ */ exponential({ base: 100, maxDelay: 2000, jitter: "equal" });

/** Keys that other processes have yet to hear of. They go in batches, and are retried until they do. */
export class InvalidationPublisher {
  readonly #bus: CacheBus;
  readonly #envelope: BusMessage;
  readonly #fail: (error: unknown) => void;
  readonly #keys = new Set<string>();
  #hasOverflowed = false;
  /** The attempt that has not yet taken its keys, and the latest attempt of any kind. */
  #next: Promise<void> | undefined;
  #latest = Promise.resolve();
  #failures = 0;
  #cancelRetry: CancelTimer | undefined;
  #isClosed = false;

  constructor(bus: CacheBus, envelope: BusMessage, fail: (error: unknown) => void) {
    this.#bus = bus;
    this.#envelope = envelope;
    this.#fail = fail;
  }

  /** Resolves after the first attempt to send the key; at once, while the bus is down. */
  add(key: string): Promise<void> | undefined {
    this.#keep(key);
    return this.#failures > 0 && !this.#isClosed ? undefined : this.#flush();
  }

  /** What is unsent gets one more attempt. */
  close(): void {
    this.#isClosed = true;
    this.#cancelRetry?.();
    if (this.#keys.size > 0 || this.#hasOverflowed) this.#flush();
  }

  #keep(key: string): void {
    if (this.#keys.size < MOST_KEYS) this.#keys.add(key);
    else this.#hasOverflowed = true;
  }

  #flush(): Promise<void> {
    this.#next ??= this.#latest.then(() => this.#send());
    this.#latest = this.#next;
    return this.#next;
  }

  async #send(): Promise<void> {
    const keys = this.#hasOverflowed ? undefined : [...this.#keys];
    this.#keys.clear();
    this.#hasOverflowed = false;
    this.#next = undefined;
    this.#cancelRetry?.();
    try {
      const sent = writeMessages({ ...this.#envelope, keys }).map(async (text) =>
        this.#bus.publish(text),
      );
      await withTimeout(
        PUBLISH_TIMEOUT_MS,
        Promise.all(sent),
        "cascadingCache: no answer from the bus",
      );
      this.#failures = 0;
      if (this.#keys.size > 0) this.#flush();
    } catch (error) {
      if (keys) for (const key of keys) this.#keep(key);
      else this.#hasOverflowed = true;
      const delay = retryDelay(this.#failures++) ?? 0;
      if (!this.#isClosed) this.#cancelRetry = startTimer(delay, () => this.#flush());
      this.#fail(error);
    }
  }
}
