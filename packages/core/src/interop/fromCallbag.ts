import { aFunction, check } from "@millrace/internal";
import { DATA, END, START } from "../protocol/messages.js";
import type { Callbag, Store } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { defer } from "../streams/waves.js";

/** A store from any callbag source. It asks for each next value, so pullable sources work too. */
export function fromCallbag<T = unknown>(source: (type: 0, sink: never) => void): Store<T> {
  check("fromCallbag", "source", source, aFunction);
  return coldSource<T>({ kind: "fromCallbag" }, ({ emit, complete, error, guard }) => {
    let talkback: Callbag | undefined;
    const ask = guard(() => talkback?.(DATA));
    const sink = (type: number, payload: unknown): void => {
      if (type === END) {
        talkback = undefined;
        if (payload === undefined) complete();
        else error(payload);
      } else if (type === START || type === DATA) {
        if (type === START) talkback = payload as Callbag;
        else emit(payload as T);
        defer(ask);
      }
    };
    source(START, sink as never);
    return () => talkback?.(END);
  });
}
