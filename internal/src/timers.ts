// Every timer goes through here. The globals are looked up at each call, so that fake timers work.

/** `setTimeout` fires at once when asked to wait longer than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export type CancelTimer = () => void;

export interface TimerOptions {
  /** Whether the timer holds a Node process open. Default: true. */
  keepAlive?: boolean;
}

/** Calls `fire` once, after `ms` of any length. */
export function startTimer(ms: number, fire: () => void, options?: TimerOptions): CancelTimer {
  let handle: ReturnType<typeof setTimeout>;
  const wait = (left: number): void => {
    handle =
      left > LONGEST_TIMEOUT
        ? setTimeout(() => wait(left - LONGEST_TIMEOUT), LONGEST_TIMEOUT)
        : setTimeout(fire, Math.max(left, 0));
    if (options?.keepAlive === false) (handle as { unref?(): void }).unref?.();
  };
  wait(ms);
  return () => clearTimeout(handle);
}

/** Calls `fire` every `ms`, even after a call that throws. */
export function startInterval(ms: number, fire: () => void, options?: TimerOptions): CancelTimer {
  const tick = (): void => {
    cancel = startTimer(ms, tick, options);
    fire();
  };
  let cancel = startTimer(ms, tick, options);
  return () => cancel();
}

/** Taken at import: a turn of the event loop is not a wait, and fake timers must not hold it up. */
const immediates = /* @__PURE__ */ (() =>
  typeof setImmediate === "function" ? { set: setImmediate, clear: clearImmediate } : undefined)();

/** Calls `fire` once the event loop has served I/O, without a timer's millisecond where it can. */
export function afterIo(fire: () => void): CancelTimer {
  if (!immediates) return startTimer(0, fire);
  const { set, clear } = immediates;
  const handle = set(fire);
  return () => clear(handle);
}

/** Resolves after `ms`, or rejects with the signal's reason as soon as it aborts. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      cancel();
      reject(signal?.reason);
    };
    const cancel = startTimer(ms, () => {
      signal?.removeEventListener("abort", abort);
      resolve();
    });
    signal?.addEventListener("abort", abort, { once: true });
  });
}
