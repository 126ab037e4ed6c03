import type { OrderRow, ReportRow, WireMessage } from "./Frame.js";
import { FRAME_LENGTH, isOver, MAX_ROW_BYTES } from "./limits.js";

type WrittenRow = WireMessage<string, string> | OrderRow<string> | ReportRow<string>;

/** Throws if the row fits no frame. */
export function rowText(row: WrittenRow): string {
  const text = JSON.stringify(row);
  if (!isOver(text, MAX_ROW_BYTES)) return text;
  throw new RangeError(`it takes over ${MAX_ROW_BYTES} bytes on the wire`);
}

/** The rows of the frame that is being filled. */
export class RowBuffer {
  /** In characters. */
  length = 0;
  #texts: string[] = [];

  get isFull(): boolean {
    return this.length >= FRAME_LENGTH;
  }

  add(text: string): void {
    this.#texts.push(text);
    this.length += text.length + 1;
  }

  /** Gives the frame that begins with `head` and ends with the rows, and starts afresh. */
  take(...head: (string | number)[]): string {
    const frame = `${JSON.stringify(head).slice(0, -1)},[${this.#texts.join()}]]`;
    this.#texts = [];
    this.length = 0;
    return frame;
  }
}
