import type { Store } from "@millrace/core";
import { aStore, aString, check, checkOptions, toError } from "@millrace/internal";
import { type OperatorWithMeta, operatorWithMeta } from "./operatorWithMeta.js";

export interface TrackMeta {
  readonly status: "idle" | "active" | "completed" | "errored";
  /** Values emitted on this connection. */
  readonly count: number;
  /** Milliseconds from the first value to the end, once there have been both. */
  readonly duration: number | undefined;
  readonly error: Error | undefined;
}

export interface TrackedStore<Value> extends Store<Value> {
  readonly meta: Store<TrackMeta>;
}

const IDLE: TrackMeta = { status: "idle", count: 0, duration: undefined, error: undefined };

/** Forwards values, and describes their stream in `meta`. Each new connection starts that afresh. */
export function track(options?: {
  /** Shown by `inspect`. Default: none. */
  name?: string;
}): <Value>(input: Store<Value>) => TrackedStore<Value>;
/** With the type of the values stated. */
export function track<Value>(options?: {
  name?: string;
}): (input: Store<Value>) => TrackedStore<Value>;
/** The first form again, because `ReturnType` and `Parameters` see only the last. */
export function track(options?: {
  name?: string;
}): <Value>(input: Store<Value>) => TrackedStore<Value>;
export function track(options?: { name?: string }) {
  checkOptions("track", options, { name: aString });
  return <Value>(input: Store<Value>) => {
    check("track", "input", input, aStore);
    const { store, meta, updateMeta }: OperatorWithMeta<Value, TrackMeta> = operatorWithMeta(
      input,
      options?.name,
      IDLE,
      ({ emit, complete, error: fail }) => {
        let count = 0;
        let firstAt: number | undefined;
        updateMeta(IDLE);
        return {
          onValue(value) {
            firstAt ??= Date.now();
            updateMeta({ status: "active", count: ++count });
            emit(value);
          },
          onEnd(error) {
            const duration = firstAt === undefined ? undefined : Math.max(Date.now() - firstAt, 0);
            if (error === undefined) {
              updateMeta({ status: "completed", duration });
              complete();
            } else {
              updateMeta({ status: "errored", duration, error: toError(error) });
              fail(error);
            }
          },
        };
      },
    );
    return { ...store, meta };
  };
}
