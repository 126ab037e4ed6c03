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

  flush(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    if (this.#rows.length > 0) this.#line.send(this.#rows.take(this.#type, this.#line.name));
  }
}
