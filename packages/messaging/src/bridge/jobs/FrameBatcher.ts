import { afterIo, type CancelTimer } from "@millrace/internal";
import type { ChannelContext } from "../Channel.js";
import { RowBuffer } from "../wire/RowBuffer.js";

/** Gathers the rows of one turn of the event loop into as few frames as they fit. */
export class FrameBatcher {
  readonly #context: ChannelContext;
  readonly #type: "orders" | "reports";
  readonly #rows = new RowBuffer();
  #cancel: CancelTimer | undefined;

  constructor(context: ChannelContext, type: "orders" | "reports") {
    this.#context = context;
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
    const { name, send } = this.#context;
    if (this.#rows.length === 0) {
      if (moreSlots > 0) send(["slots", name, moreSlots]);
    } else if (this.#type === "orders") send(this.#rows.take("orders", name));
    else send(this.#rows.take("reports", name, moreSlots));
  }
}
