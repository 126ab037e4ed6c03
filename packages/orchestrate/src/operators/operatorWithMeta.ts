import {
  DATA,
  END,
  type OperatorActions,
  operator,
  producer,
  STATE,
  type Store,
  subscribe,
} from "@millrace/core";
import { readOnly } from "../base/stores.js";

/** What an operator does on one connection. */
export interface Connection<Value> {
  onValue(value: Value): void;
  /** `error` is undefined for a completion. */
  onEnd(error: unknown): void;
}

export interface OperatorWithMeta<Value, Meta> {
  readonly store: Store<Value>;
  /** Subscribing to it alone connects `store` too. */
  readonly meta: Store<Meta>;
  updateMeta(changes: Partial<Meta>): void;
}

const GET_MARKER = 0;
const INPUT = 2;

/**
 * A synchronous operator with side effects and a `meta` companion. `get()` on an operator with no
 * value feeds a temporary handler its inputs' present values, and that must neither count nor save.
 * `readOwn` may give a value in place of the input's, or `{ value: undefined }` if it cannot know yet.
 * The next `connect` then hears that a value is owed, since a reader may be waiting for it.
 */
export function operatorWithMeta<Value, Meta extends object>(
  input: Store<Value>,
  name: string | undefined,
  initialMeta: Meta,
  connect: (actions: OperatorActions<Value>, isValueOwed: boolean) => Connection<Value>,
  readOwn?: (isConnected: boolean) => { readonly value: Value } | undefined,
): OperatorWithMeta<Value, Meta> {
  let isConnected = false;
  let isValueOwed = false;
  // This never emits, so only the temporary handler of `get()` gets its value.
  const getMarker = producer(undefined, { initial: true });
  // This tells the real handler of its connection, even if the input stays silent.
  const connectMarker = producer(({ emit }) => {
    isConnected = true;
    emit(true);
    return () => {
      isConnected = false;
    };
  });
  const store = operator<Value>(
    [getMarker, connectMarker, input],
    (actions) => {
      let isForGet = false;
      let own: { readonly value: Value } | undefined;
      let connection: Connection<Value> | undefined;
      return (index, type, payload) => {
        if (index === GET_MARKER) {
          isForGet = true;
          own = readOwn?.(isConnected);
          if (own?.value !== undefined) actions.emit(own.value);
        }
        if (isForGet) {
          if (index !== INPUT) return;
          if (own) isValueOwed = own.value === undefined;
          else actions.emit(payload);
          return;
        }
        if (type !== STATE && !connection) {
          connection = connect(actions, isValueOwed);
          isValueOwed = false;
        }
        if (index !== INPUT) return;
        if (type === DATA) connection?.onValue(payload);
        else if (type === END) connection?.onEnd(payload);
        else actions.signal(payload);
      };
    },
    { name, resubscribable: true },
  );

  let current = initialMeta;
  const meta = producer<Meta>(
    () => {
      // The error is on `meta` for this subscriber to see.
      const subscription = subscribe(store, () => {}, { onError: () => {} });
      return () => subscription.unsubscribe();
    },
    { initial: initialMeta },
  );

  return {
    store: {
      source: store.source,
      // The operator keeps what a temporary handler gave, which storage may have outdated.
      get() {
        if (isConnected || !readOwn) return store.get();
        const own = readOwn(false);
        return own ? own.value : input.get();
      },
    },
    meta: readOnly(meta),
    updateMeta(changes) {
      const keys = Object.keys(changes) as (keyof Meta)[];
      if (keys.every((key) => Object.is(changes[key], current[key]))) return;
      current = { ...current, ...changes };
      meta.emit(current);
    },
  };
}
