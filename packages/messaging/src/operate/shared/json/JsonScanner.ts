import { InputError } from "./InputError.js";

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
/** Anything but a quote, a backslash or a control character. */
const PLAIN_TEXT = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
/** What people and other languages often write. */
const NOT_JSON = [
  [/^(\/[/*]|#)/, "comments"],
  [/^-?(NaN|Infinity|undefined)/, "NaN, Infinity or undefined; use null"],
  [/^(True|False|None)/, "True, False or None; use true, false or null"],
  [/^['‘“]/, 'quotes but "straight double" ones'],
  [/^```/, "Markdown fence around it"],
] as const;
/** Storage takes no deeper value. */
const NESTING_LIMIT = 1000;

/**
 * Checks one JSON value and finds where it ends. `JSON.parse` says neither where a fault is nor where
 * an array's items begin, and it silently rounds long numbers and drops repeated keys.
 */
export class JsonScanner {
  /** Where the scan has got to. */
  at: number;
  /** Where each item begins, if the value is an array. */
  readonly itemStarts: number[] = [];
  readonly #text: string;

  constructor(text: string, at: number) {
    this.#text = text;
    this.at = at;
  }

  scanValue(depth = 0): void {
    this.#skip(SPACE);
    const first = this.#text[this.at];
    if (depth > NESTING_LIMIT) {
      throw new InputError(this.at, `the value is nested more than ${NESTING_LIMIT} levels deep`);
    }
    if (first === '"') this.#scanString();
    else if (first === "[") this.#scanArray(depth);
    else if (first === "{") this.#scanObject(depth);
    else if (!this.#skip(WORD)) this.#scanNumber();
  }

  unexpected(wanted: string): InputError {
    const point = this.#text.codePointAt(this.at);
    const found = point === undefined ? "nothing more" : nameOf(point);
    const ahead = this.#text.slice(this.at, this.at + 10);
    const behind = this.#text.slice(Math.max(this.at - 200, 0), this.at).trimEnd();
    const isAfterLastComma = behind.endsWith(",") && /^[\]}]/.test(ahead);
    const lacking = isAfterLastComma
      ? "comma after the last item"
      : NOT_JSON.find(([pattern]) => pattern.test(ahead))?.[1];
    const hint = lacking ? ` (JSON has no ${lacking})` : "";
    return new InputError(this.at, `expected ${wanted}, but found ${found}${hint}`);
  }

  #scanArray(depth: number): void {
    this.at++;
    if (this.#take("]")) return;
    do {
      this.#skip(SPACE);
      if (depth === 0) this.itemStarts.push(this.at);
      this.scanValue(depth + 1);
    } while (this.#take(","));
    if (!this.#take("]")) throw this.unexpected('"," or "]"');
  }

  #scanObject(depth: number): void {
    this.at++;
    if (this.#take("}")) return;
    const keys = new Set<string>();
    do {
      this.#skip(SPACE);
      const start = this.at;
      if (this.#text[start] !== '"') throw this.unexpected("a key in double quotes");
      this.#scanString();
      const written = this.#text.slice(start, this.at);
      const key = written.includes("\\") ? `"${JSON.parse(written)}"` : written;
      if (keys.has(key)) throw new InputError(start, `the key ${key.slice(0, 80)} is there twice`);
      keys.add(key);
      if (!this.#take(":")) throw this.unexpected('":"');
      this.scanValue(depth + 1);
    } while (this.#take(","));
    if (!this.#take("}")) throw this.unexpected('"," or "}"');
  }

  #scanString(): void {
    this.at++;
    do this.#skip(PLAIN_TEXT);
    while (this.#skip(ESCAPE));
    if (this.#text[this.at] === "\\") {
      throw new InputError(this.at, "a backslash in a string must be doubled, or begin an escape");
    }
    if (this.#text[this.at] !== '"') throw this.unexpected("the string's closing quote");
    this.at++;
  }

  #scanNumber(): void {
    const start = this.at;
    if (!this.#skip(NUMBER)) throw this.unexpected("a JSON value");
    const written = this.#text.slice(start, this.at);
    if (survives(written)) return;
    const problem = `the number ${written.slice(0, 80)} would become ${Number(written)}`;
    throw new InputError(start, `${problem}; write it as a string`);
  }

  #take(character: string): boolean {
    this.#skip(SPACE);
    if (this.#text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.#text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}

/** A fraction is expected to be rounded. A whole number is probably an id, and must not be. */
function survives(written: string): boolean {
  const value = Number(written);
  if (!Number.isFinite(value)) return false;
  return Number.isSafeInteger(value) || /[.eE]/.test(written) || `${value}` === written;
}

function nameOf(point: number): string {
  const character = String.fromCodePoint(point);
  if (character === "\n" || character === "\r") return "the end of the line";
  if (!/[\p{C}\p{Z}]/u.test(character)) return character === '"' ? `'"'` : `"${character}"`;
  return `the character U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
}
