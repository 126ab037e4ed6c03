import { aDuration, aPositiveDuration, type CancelTimer, check } from "@millrace/internal";
import type { StoreOperator, StoreOptions } from "../store.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { asyncOperator } from "./asyncOperator.js";

/** Emits a value once `ms` have passed without another. A value still waiting at completion is emitted then. */
export function debounce<A>(
  ms: number,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("debounce", "ms", ms, aDuration);
  const settings = builtInOptions<A>("debounce", unlessKey(options));
  return (input) =>
    asyncOperator(settings, [input], ({ emit, complete, resolve, listen, after }) => {
      let waiting: { value: A; cancel: CancelTimer } | undefined;
      const emitWaiting = (): void => {
        const due = waiting;
        waiting = undefined;
        due?.cancel();
        if (due) emit(due.value);
      };
      const wait = (value: A): void => {
        waiting?.cancel();
        waiting = { value, cancel: after(ms, emitWaiting) };
      };
      const onEnd = (): void => {
        emitWaiting();
        complete();
      };
      const onUnchanged = (): void => {
        if (!waiting) resolve();
      };
      listen(input, wait, { onEnd, onUnchanged });
    });
}

/** Emits a value at once, then drops those that come in the next `ms`. */
export function throttle<A>(
  ms: number,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("throttle", "ms", ms, aDuration);
  const settings = builtInOptions<A>("throttle", unlessKey(options));
  return (input) =>
    asyncOperator(settings, [input], ({ emit, resolve, listen, after }) => {
      let dropping = false;
      const receive = (value: A): void => {
        if (dropping) {
          resolve();
          return;
        }
        dropping = true;
        after(ms, () => {
          dropping = false;
        });
        emit(value);
      };
      listen(input, receive, { onUnchanged: resolve });
    });
}

/** Emits each value `ms` later. Completion waits for them; an error does not. */
export function delay<A>(ms: number, options?: StoreOptions<A>): StoreOperator<A, A> {
  check("delay", "ms", ms, aDuration);
  const settings = builtInOptions<A>("delay", options);
  return (input) =>
    asyncOperator(settings, [input], ({ emit, complete, resolve, listen, after }) => {
      let waiting = 0;
      let ended = false;
      const wait = (value: A): void => {
        waiting++;
        after(ms, () => {
          emit(value);
          if (--waiting === 0 && ended) complete();
        });
      };
      const onEnd = (): void => {
        ended = true;
        if (waiting === 0) complete();
      };
      const onUnchanged = (): void => {
        if (waiting === 0) resolve();
      };
      listen(input, wait, { onEnd, onUnchanged });
    });
}

/** Ends with an error named "TimeoutError" if `ms` pass without a value, from connecting or from the last. */
export function timeout<A>(ms: number, options?: StoreOptions<A>): StoreOperator<A, A> {
  check("timeout", "ms", ms, aDuration);
  const settings = builtInOptions<A>("timeout", options);
  return (input) =>
    asyncOperator(settings, [input], ({ emit, error, resolve, listen, after }) => {
      const expire = (): void =>
        error(
          Object.assign(new Error(`timeout: no value came in ${ms} ms`), { name: "TimeoutError" }),
        );
      let cancel = after(ms, expire);
      const receive = (value: A): void => {
        cancel();
        cancel = after(ms, expire);
        emit(value);
      };
      listen(input, receive, { onUnchanged: resolve });
    });
}

/** Emits an array of the values of each `ms`, even an empty one, and of the rest at completion. */
export function bufferTime<A>(ms: number, options?: StoreOptions<A[]>): StoreOperator<A, A[]> {
  check("bufferTime", "ms", ms, aPositiveDuration);
  const settings = builtInOptions<A[]>("bufferTime", options);
  return (input) =>
    asyncOperator(settings, [input], ({ emit, complete, listen, after }) => {
      const buffer: A[] = [];
      const tick = (): void => {
        after(ms, tick);
        emit(buffer.splice(0));
      };
      const onEnd = (): void => {
        emit(buffer.splice(0));
        complete();
      };
      after(ms, tick);
      listen(input, (value) => buffer.push(value), { onEnd });
    });
}
