import { InputError, positionOf } from "./InputError.js";
import { JsonScanner } from "./JsonScanner.js";

export type Format = "json" | "jsonl";

export interface Records {
  /** Whether they are the items of one array. */
  readonly areItems: boolean;
  readonly values: unknown[];
  /** Where in the text each begins. */
  readonly starts: number[];
}

/** Between records: any space, the marks of files that were joined, and DOS's end of file. */
function skipBlanks(text: string, from: number): number {
  let at = from;
  while (at < text.length && (text[at] === "\x1a" || text[at]?.trim() === "")) at++;
  return at;
}

/** Exactly one value, be it an array or not. */
export function parseValue(text: string): unknown {
  const start = skipBlanks(text, 0);
  const scanner = new JsonScanner(text, start);
  scanner.scanValue();
  const end = scanner.at;
  scanner.at = skipBlanks(text, end);
  if (scanner.at < text.length) throw scanner.unexpected("nothing after the value");
  return JSON.parse(text.slice(start, end));
}

/**
 * Reads JSON values that each begin a line. That covers JSON Lines, one document, and what `jq`
 * prints. Unless the format is JSON Lines, an array that is the only value is a list of records.
 */
export function parseRecords(text: string, format: Format | undefined): Records {
  const records: Records = { areItems: false, values: [], starts: [] };
  for (let start = skipBlanks(text, 0); start < text.length; ) {
    const scanner = scanRecord(text, start, records.values.length > 0 || format === "jsonl");
    const value: unknown = JSON.parse(text.slice(start, scanner.at));
    const end = scanner.at;
    scanner.at = skipBlanks(text, end);
    const isLast = scanner.at === text.length;
    if (isLast && records.values.length === 0 && format !== "jsonl" && Array.isArray(value)) {
      return { areItems: true, values: value, starts: scanner.itemStarts };
    }
    if (!isLast && format === "json") throw scanner.unexpected("nothing after the JSON value");
    if (!isLast && !/[\r\n\ufeff]/.test(text.slice(end, scanner.at))) {
      throw scanner.unexpected("the end of the line");
    }
    records.values.push(value);
    records.starts.push(start);
    start = scanner.at;
  }
  return records;
}

function scanRecord(text: string, start: number, isOneOfMany: boolean): JsonScanner {
  const scanner = new JsonScanner(text, start);
  try {
    scanner.scanValue();
    return scanner;
  } catch (error) {
    // A line that was cut short runs on into the next, where the fault is found but does not lie.
    const lineEnd = start + text.slice(start).search(/[\r\n]|$/);
    const nextLine = text.slice(lineEnd, skipBlanks(text, lineEnd) + 1);
    const isLineOfItsOwn =
      (isOneOfMany || text[start] === "{") &&
      skipBlanks(text, start + 1) < lineEnd &&
      /^\s*$|[\r\n][[{]$/.test(nextLine);
    if (isLineOfItsOwn) new JsonScanner(text.slice(0, lineEnd), start).scanValue();
    if (!(error instanceof InputError) || error.offset <= lineEnd || !isOneOfMany) throw error;
    const { line } = positionOf(text, start);
    throw new InputError(error.offset, `${error.message}, in the record from line ${line}`);
  }
}
