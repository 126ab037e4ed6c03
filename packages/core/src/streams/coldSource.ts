import { withHold } from "../graph/flush.js";
import { mark } from "../graph/mark.js";
import type { Dependency } from "../graph/node.js";
import type { Store } from "../store.js";
import { Producer, toStore } from "./producer.js";
import type { StreamOptions } from "./Stream.js";
import type { ProducerActions } from "./types.js";

export interface Connection<T> extends Omit<ProducerActions<T>, "signal"> {
  readonly node: Dependency;
  /** False once the stream has ended or its subscribers have left. The actions then do nothing. */
  isOpen(): boolean;
  /** Tells sinks that a change of the input came to nothing, and that no value is on its way. */
  resolve(): void;
  /** Wraps a callback that runs user code: if that throws, the stream ends with the error. */
  guard<Arguments extends unknown[]>(
    fn: (...args: Arguments) => void,
  ): (...args: Arguments) => void;
}

/** A built-in source: each connection starts afresh, and a closed one cannot disturb the next. */
export function coldSource<T>(
  options: StreamOptions<T>,
  open: (connection: Connection<T>) => (() => void) | undefined,
): Store<T> {
  const node: Producer<T> = new Producer<T>(
    ({ emit, complete, error }) => {
      let left = false;
      const isOpen = (): boolean => !left && !node.closing;
      const close = open({
        node,
        isOpen,
        resolve: () => withHold(mark, node),
        emit: (value) => void (isOpen() && emit(value)),
        complete: () => void (isOpen() && complete()),
        error: (cause) => void (isOpen() && error(cause)),
        guard:
          (fn) =>
          (...args) => {
            try {
              if (isOpen()) fn(...args);
            } catch (thrown) {
              node.throwInto(thrown);
            }
          },
      });
      return () => {
        left = true;
        close?.();
      };
    },
    { ...options, cold: true },
  );
  return toStore(node);
}
