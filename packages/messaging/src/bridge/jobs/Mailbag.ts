import { afterIo, type CancelTimer } from "@millrace/internal";
import type { Line } from "../Channel.js";
import { Rows } from "../wire/Rows.js";

/** Gathers the rows of one turn of the event loop into as few frames as they fit. */
export class Mailbag {
  readonly #line: Line;
  readonly #type: "orders" | "reports";
  readonly #rows = new Rows();
  #cancel: CancelTimer | undefined;

  constructor(line: Line, type: "orders" | "reports") {
    this.#line = line;
    this.#type = type;
  }

  add(text: string): void {
    this.#rows.add(text);
    if (this.#rows.isFull) this.flush();
    else this.#cancel ??= afterIo(() => this.flush());
  }

  /** Reports carry an offer of slots with them, which saves each round trip a frame. */
  flush(moreSlots = 0): void {
    this.#cancel?.();
    this.#cancel = undefined;
    const { name, send } = this.#line;
    if (this.#rows.length === 0) {
      if (moreSlots > 0) send(["slots", name, moreSlots]);
    } else if (this.#type === "orders") send(this.#rows.take("orders", name));
    else send(this.#rows.take("reports", name, moreSlots));
  }
}
