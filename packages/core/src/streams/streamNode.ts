import { aStore, check } from "@millrace/internal";
import { engine } from "../graph/engine.js";
import { DATA, DIRTY, END, START, STATE } from "../protocol/messages.js";
import type { Callbag, Store } from "../store.js";
import { nativeNode } from "../stores/inputs.js";
import type { StoreNode } from "../stores/storeNode.js";
import { Producer } from "./producer.js";
import { enableStreams, Stream } from "./Stream.js";

/** The DIRTYs of a foreign change come one by one, and nothing may run until the last has come. */
function withoutFlush(fn: () => void): void {
  engine.holds++;
  fn();
  engine.holds--;
}

/** Replays a foreign store's messages inside the graph, so that none of its emissions is lost. */
class ForeignStream extends Producer<unknown> {
  readonly #store: Store<unknown>;

  constructor(store: Store<unknown>) {
    super(
      ({ emit, signal }) => {
        let talkback: Callbag | undefined;
        let left = false;
        store.source(START, (type: number, payload: unknown) => {
          if (left) return;
          if (type === START) talkback = payload as Callbag;
          else if (type === DATA) emit(payload);
          else if (payload === DIRTY) withoutFlush(() => signal(DIRTY));
          else if (type === STATE) signal(payload);
          else if (type === END) {
            left = true;
            this.end(payload);
          }
        });
        return () => {
          if (!left) talkback?.(END);
          left = true;
        };
      },
      { kind: "foreign", cold: true, getter: () => store.get() },
    );
    this.#store = store;
  }

  override hasCurrentValue(): boolean {
    return this.hasValue || this.#store.get() !== undefined;
  }
}

const foreignStreams = /* @__PURE__ */ new WeakMap<object, ForeignStream>();

/** The node through which to hear every value of a store, and its end. */
export function streamNode<T>(caller: string, store: Store<T>, name = "store"): StoreNode<T> {
  enableStreams();
  let node = nativeNode(store) ?? foreignStreams.get(store);
  if (!node) {
    check(caller, name, store, aStore);
    node = new ForeignStream(store);
    foreignStreams.set(store, node as ForeignStream);
  }
  return node as StoreNode<T>;
}

/** Whether a node that has been pulled holds a value. Only a stream can lack one. */
export function hasCurrentValue<T>(node: StoreNode<T>): boolean {
  return !(node instanceof Stream) || node.hasCurrentValue();
}

/** Whether a store is a state or a derived store, which always has a value, rather than a stream. */
export function isValueStore(store: Store<unknown>): boolean {
  const node = nativeNode(store);
  return node !== undefined && !(node instanceof Stream);
}
