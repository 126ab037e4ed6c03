import { aDuration, aStore, type CancelTimer, check, startTimer } from "@millrace/internal";
import type { StoreOperator } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { observe } from "../streams/subscribe.js";

/** Emits a value once `ms` have passed without another. A value still waiting at completion is emitted then. */
export function debounce<A>(ms: number): StoreOperator<A, A> {
  check("debounce", "ms", ms, aDuration);
  return (input) => {
    check("debounce", "input", input, aStore);
    return coldSource<A>(
      { kind: "debounce", upstream: [input] },
      ({ emit, complete, error, resolve }) => {
        let waiting: { value: A; cancel: CancelTimer } | undefined;
        const emitWaiting = (): void => {
          const due = waiting;
          waiting = undefined;
          due?.cancel();
          if (due) emit(due.value);
        };
        const wait = (value: A): void => {
          waiting?.cancel();
          waiting = { value, cancel: startTimer(ms, emitWaiting) };
        };
        const onEnd = (): void => {
          emitWaiting();
          complete();
        };
        const onUnchanged = (): void => {
          if (!waiting) resolve();
        };
        const subscription = observe(input, wait, { onEnd, onError: error, onUnchanged });
        return () => {
          waiting?.cancel();
          subscription.unsubscribe();
        };
      },
    );
  };
}

/** Emits a value at once, then drops those that come in the next `ms`. */
export function throttle<A>(ms: number): StoreOperator<A, A> {
  check("throttle", "ms", ms, aDuration);
  return (input) => {
    check("throttle", "input", input, aStore);
    return coldSource<A>(
      { kind: "throttle", upstream: [input] },
      ({ emit, complete, error, resolve }) => {
        let cancel: CancelTimer | undefined;
        const receive = (value: A): void => {
          if (cancel) {
            resolve();
            return;
          }
          cancel = startTimer(ms, () => {
            cancel = undefined;
          });
          emit(value);
        };
        const subscription = observe(input, receive, {
          onEnd: complete,
          onError: error,
          onUnchanged: resolve,
        });
        return () => {
          cancel?.();
          subscription.unsubscribe();
        };
      },
    );
  };
}
