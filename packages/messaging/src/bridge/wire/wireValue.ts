import { decode, encode } from "@millrace/utils/codec";

/** The codec's mark for what is not plain JSON, and the tag of a sparse array in that notation. */
const RICH = "1d";
const SPARSE = -7;
const MOST_SPARSE_ITEMS = 1000;

/** The codec's `encode`, refusing what `readValue` would. */
export function writeValue(value: unknown): string {
  return checked(encode(value));
}

export function readValue(text: string): unknown {
  return decode(checked(text));
}

/** Twenty bytes can stand for an array of four billion holes, which whoever gets it would walk. */
function checked(text: string): string {
  if (!text.startsWith(RICH) || !text.includes("-")) return text;
  const parts: unknown = JSON.parse(text.slice(RICH.length));
  let items = 0;
  for (const part of Array.isArray(parts) ? parts : []) {
    if (Array.isArray(part) && part[0] === SPARSE) items += Math.abs(part[1]);
  }
  if (items <= MOST_SPARSE_ITEMS + text.length) return text;
  throw new RangeError(`its sparse arrays are ${items} items long, and nearly all holes`);
}
