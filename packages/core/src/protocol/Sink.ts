import { aFunction, check } from "@millrace/internal";
import { hooks } from "../graph/engine.js";
import { DISPOSED, NO_DIRTY, STALE, WANTS_DIRTY } from "../graph/flags.js";
import { withHold } from "../graph/flush.js";
import type { Dependency, DirtyListener } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import type { Callbag } from "../store.js";
import { DATA, DIRTY, END, RESOLVED, START, STATE } from "./messages.js";
import { StoreWatcher } from "./StoreWatcher.js";

/** END with no payload means success, so a thrown `undefined` needs something to stand for it. */
export function asEndPayload(error: unknown): unknown {
  return error === undefined ? new Error("Failed with undefined") : error;
}

/** The edge of the graph: turns changes into callbag messages. */
export class Sink extends StoreWatcher implements DirtyListener {
  declare readonly send: Callbag;
  /** Whether a DIRTY awaits its answer. */
  declare dirty: boolean;

  constructor(node: Dependency, sink: Callbag) {
    check("source", "sink", sink, aFunction);
    super(WANTS_DIRTY, node);
    this.send = sink;
    this.dirty = false;
  }

  start(): void {
    withHold(() => {
      this.send(START, (type: number) => {
        if (type === END) this.close();
      });
      if (this.flags & DISPOSED) return;
      (hooks.prepare ?? pull)(this.deps.dep);
      this.open();
    }, 0);
  }

  announce(): void {
    if (this.flags & STALE) this.sendDirty();
  }

  sendDirty(): void {
    if (this.dirty || this.flags & DISPOSED || this.deps.dep.flags & NO_DIRTY) return;
    this.dirty = true;
    this.send(STATE, DIRTY);
  }

  next(value: unknown): void {
    this.sendDirty();
    this.dirty = false;
    if (!(this.flags & DISPOSED)) this.send(DATA, value);
  }

  unchanged(): void {
    if (!this.dirty) return;
    this.dirty = false;
    this.send(STATE, RESOLVED);
  }

  fail(error: unknown): void {
    this.sendDirty();
    if (!(this.flags & DISPOSED)) this.end(asEndPayload(error));
  }

  end(error: unknown): void {
    this.close();
    this.send(END, error);
  }
}
