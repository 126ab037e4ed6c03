import { aFunction, check } from "@millrace/internal";
import { DISPOSED, LISTENER, MUTE, STALE } from "../graph/flags.js";
import type { Dependency, Listener } from "../graph/node.js";
import { held } from "../graph/scheduler.js";
import type { Callbag } from "../store.js";
import { DATA, DIRTY, END, RESOLVED, START, STATE } from "./messages.js";
import { Observer } from "./Observer.js";

/** END with no payload means success, so a thrown `undefined` needs something to stand for it. */
export function asEndPayload(error: unknown): unknown {
  return error === undefined ? new Error("Failed with undefined") : error;
}

/** The edge of the graph: turns changes into callbag messages. */
export class Sink extends Observer implements Listener {
  declare readonly send: Callbag;
  /** Whether a DIRTY awaits its answer. */
  declare dirty: boolean;

  constructor(node: Dependency, sink: Callbag) {
    check("source", "sink", sink, aFunction);
    super(LISTENER, node);
    this.send = sink;
    this.dirty = false;
  }

  greet(): void {
    held(() => {
      this.send(START, (type: number) => {
        if (type === END) this.close();
      });
      if (!(this.flags & DISPOSED)) this.open();
    }, 0);
  }

  announce(): void {
    if (this.flags & STALE) this.sayDirty();
  }

  sayDirty(): void {
    if (this.dirty || this.flags & DISPOSED || this.deps.dep.flags & MUTE) return;
    this.dirty = true;
    this.send(STATE, DIRTY);
  }

  next(value: unknown): void {
    this.sayDirty();
    this.dirty = false;
    if (!(this.flags & DISPOSED)) this.send(DATA, value);
  }

  override unchanged(): void {
    if (!this.dirty) return;
    this.dirty = false;
    this.send(STATE, RESOLVED);
  }

  fail(error: unknown): void {
    this.sayDirty();
    if (!(this.flags & DISPOSED)) this.end(asEndPayload(error));
  }

  end(error: unknown): void {
    this.close();
    this.send(END, error);
  }
}
