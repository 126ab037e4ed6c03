import { type Store, subscribe } from "@millrace/core";
import { vi } from "vitest";
import type { BusListener, CacheBus } from "../../src/index.js";

/** A synchronous tier such as a user would write, with its calls recorded. */
export function mapTier(entries: Record<string, unknown> = {}) {
  const data = new Map(Object.entries(entries));
  return {
    data,
    load: vi.fn((key: string): unknown => data.get(key)),
    save: vi.fn((key: string, value: unknown): unknown => data.set(key, value)),
    clear: vi.fn((key: string): unknown => data.delete(key)),
  };
}

/** A function whose calls the test answers by hand. */
export function byHand() {
  const calls: { resolve(value?: unknown): void; reject(error: unknown): void }[] = [];
  const fn = vi.fn(() => new Promise((resolve, reject) => calls.push({ resolve, reject })));
  async function answer(index: number, value?: unknown) {
    if (!calls[index]) throw new Error(`There has been no call ${index}`);
    if (value instanceof Error) calls[index].reject(value);
    else calls[index].resolve(value);
    await settle();
  }
  return Object.assign(fn, { answer });
}

/** Lets every promise that can settle do so, under fake timers too. */
export const settle = () =>
  vi.isFakeTimers() ? vi.advanceTimersByTimeAsync(0) : new Promise(setImmediate);

export function record<T>(store: Store<T>) {
  const heard: T[] = [];
  subscribe(store, (value) => heard.push(value));
  return heard;
}

/** A bus within this process. `deliver` decides when each message arrives. */
export function localBus(deliver = (arrive: () => void): unknown => queueMicrotask(arrive)) {
  const listeners = new Set<BusListener>();
  const bus = {
    publish: vi.fn((message: string): unknown => {
      for (const listener of listeners) deliver(() => listener.onMessage(message));
      return undefined;
    }),
    subscribe(listener: BusListener) {
      listeners.add(listener);
      listener.onListening();
      return () => listeners.delete(listener);
    },
  } satisfies CacheBus;
  return { ...bus, listeners };
}
