import { batch, type OperatorActions, type Store } from "@millrace/core";
import {
  aName,
  aStore,
  aString,
  check,
  checkOptions,
  isThenable,
  toError,
} from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { anAdapter, checkLoaded } from "../base/adapter.js";
import { whenSettled } from "../base/async.js";
import { type Connection, operatorWithMeta } from "./operatorWithMeta.js";

export interface CheckpointMeta {
  readonly id: string;
  /** Whether this connection began with a saved value. */
  readonly recovered: boolean;
  /** Saves that have landed. */
  readonly persistCount: number;
  /** Why the load or the latest save failed. Values are forwarded all the same. */
  readonly error: Error | undefined;
}

export interface CheckpointStore<Value> extends Store<Value> {
  readonly meta: Store<CheckpointMeta>;
  /** Removes the saved value, after the saves under way. A promise if the adapter gives one. */
  clear(): void | Promise<void>;
}

export type CheckpointedStore<Value> = CheckpointStore<Value>;

/**
 * Saves each value and forwards it. A new connection begins with the saved value, if there is one.
 * With no subscriber `get()` reads that value, which an asynchronous adapter cannot give in time.
 */
export function checkpoint(
  id: string,
  adapter: CheckpointAdapter,
  options?: {
    /** Shown by `inspect`. Default: none. */
    name?: string;
  },
): <Value>(input: Store<Value>) => CheckpointStore<Value>;
/** With the type of the values stated. */
export function checkpoint<Value>(
  id: string,
  adapter: CheckpointAdapter,
  options?: { name?: string },
): (input: Store<Value>) => CheckpointStore<Value>;
/** The first form again, because `ReturnType` and `Parameters` see only the last. */
export function checkpoint(
  id: string,
  adapter: CheckpointAdapter,
  options?: { name?: string },
): <Value>(input: Store<Value>) => CheckpointStore<Value>;
export function checkpoint(id: string, adapter: CheckpointAdapter, options?: { name?: string }) {
  check("checkpoint", "id", id, aName);
  check("checkpoint", "adapter", adapter, anAdapter);
  checkOptions("checkpoint", options, { name: aString });
  const enqueue = inOrder();

  return <Value>(input: Store<Value>) => {
    check("checkpoint", "input", input, aStore);
    const initial: CheckpointMeta = { id, recovered: false, persistCount: 0, error: undefined };
    const { store, meta, updateMeta } = operatorWithMeta(
      input,
      options?.name,
      initial,
      connect,
      readSaved,
    );
    let persistCount = 0;
    let loadError: Error | undefined;
    /** What a connection last loaded or saved. */
    let latest: Value | undefined;
    let isAsync = false;

    function readSaved(isConnected: boolean): { readonly value: Value } | undefined {
      if (isConnected) return isAsync && latest !== undefined ? { value: latest } : undefined;
      if (!isAsync) {
        const saved = enqueue(() => checkLoaded("checkpoint", adapter.load(id)));
        if (!isThenable(saved)) return saved === undefined ? undefined : { value: saved as Value };
        isAsync = true;
        // `get()` cannot wait. A connection loads again, and reports a failure.
        saved.then(undefined, () => {});
      }
      return { value: latest as Value };
    }

    function save(value: Value): void {
      latest = value;
      whenSettled(
        () => enqueue(() => adapter.save(id, value)),
        () => updateMeta({ persistCount: ++persistCount, error: loadError }),
        (error) => updateMeta({ error: toError(error) }),
      );
    }

    function connect(
      { emit, complete, error: fail }: OperatorActions<Value>,
      isValueOwed: boolean,
    ): Connection<Value> {
      let hasNewValue = false;
      /** What has come during the load, to follow the saved value. */
      let backlog: (() => void)[] | undefined = [];
      const forward = (send: () => void): void => void (backlog ? backlog.push(send) : send());
      const onLoaded = (saved: unknown, error?: Error): void => {
        const waiting = backlog ?? [];
        backlog = undefined;
        loadError = error;
        if (!hasNewValue && !error) latest = saved as Value | undefined;
        batch(() => {
          updateMeta({ recovered: saved !== undefined, error });
          if (saved !== undefined) emit(saved as Value);
          else if (isValueOwed && !hasNewValue) emit(input.get());
          for (const send of waiting) send();
        });
      };
      whenSettled(
        () => enqueue(() => adapter.load(id)),
        (saved) => {
          try {
            checkLoaded("checkpoint", saved);
          } catch (refusal) {
            // Unlike a failed load this will not pass, and nothing saved could ever be recovered.
            updateMeta({ error: toError(refusal) });
            return fail(refusal);
          }
          onLoaded(saved);
        },
        (error) => onLoaded(undefined, toError(error)),
      );
      return {
        onValue(value) {
          hasNewValue = true;
          save(value);
          forward(() => emit(value));
        },
        onEnd(error) {
          if (error === undefined) return forward(complete);
          forward(() => {
            updateMeta({ error: toError(error) });
            fail(error);
          });
        },
      };
    }

    function clear(): void | Promise<void> {
      latest = undefined;
      const cleared = enqueue(() => adapter.clear(id));
      if (isThenable(cleared)) return Promise.resolve(cleared).then(() => {});
    }

    return { ...store, meta, clear };
  };
}

/**
 * Gives a function that makes calls one after another. While they are synchronous, so is it; once
 * one gives a promise, later ones wait for that to settle.
 */
function inOrder(): (call: () => unknown) => unknown {
  let last: Promise<void> | undefined;
  return (call) => {
    const result = last ? last.then(call) : call();
    if (!isThenable(result)) return result;
    const promise = Promise.resolve(result);
    const release = (): void => {
      if (last === settled) last = undefined;
    };
    const settled = promise.then(release, release);
    last = settled;
    return promise;
  };
}
