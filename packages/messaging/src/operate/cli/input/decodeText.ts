import { positionOf } from "../../shared/json/InputError.js";

/** Longest first, since UTF-32's little-endian mark begins with UTF-16's. */
const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

/** JSON begins with an ASCII character and holds no NUL, so its zero bytes give it away. */
const ZEROS = [
  [/^000000/, "utf-32be"],
  [/^..000000/, "utf-32le"],
  [/^00/, "utf-16be"],
  [/^..00/, "utf-16le"],
] as const;

/** Decodes by the file's own marks, else by `encoding`, else as UTF-8. No code page is guessed. */
export function decodeText(bytes: Buffer, encoding: string | undefined): string {
  const start = bytes.toString("hex", 0, 4);
  const used =
    MARKS.find(([mark]) => start.startsWith(mark))?.[1] ??
    ZEROS.find(([pattern]) => pattern.test(start))?.[1] ??
    encoding ??
    "utf-8";
  if (used.startsWith("utf-32")) return decodeUtf32(bytes, used === "utf-32le");
  try {
    return decode(bytes, used, true);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    const before = validStart(bytes, used);
    throw new Error(
      `line ${positionOf(before, before.length).line}: this is not ${used.toUpperCase()} text; save ` +
        "it as UTF-8, or name its encoding, as in --encoding windows-1252",
    );
  }
}

function decode(bytes: Buffer, encoding: string, isWhole: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  // Unless it streams, Node 20 and 22 read windows-1252 as Latin-1, and lose € and curly quotes.
  return decoder.decode(bytes, { stream: true }) + (isWhole ? decoder.decode() : "");
}

/** The text before the first bad byte, found by halving. */
function validStart(bytes: Buffer, encoding: string): string {
  let text = "";
  for (let good = 0, bad = bytes.length + 1; bad - good > 1; ) {
    const middle = Math.floor((good + bad) / 2);
    try {
      text = decode(bytes.subarray(0, middle), encoding, false);
      good = middle;
    } catch {
      bad = middle;
    }
  }
  return text;
}

/** TextDecoder does not know it, but PowerShell writes it. */
function decodeUtf32(bytes: Buffer, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 <= bytes.length ? view.getUint32(at, isLittleEndian) : Infinity;
    if (point > 0x10ffff) {
      throw new Error(`line ${positionOf(text, text.length).line}: this is not UTF-32 text`);
    }
    text += String.fromCodePoint(point);
  }
  return text;
}
