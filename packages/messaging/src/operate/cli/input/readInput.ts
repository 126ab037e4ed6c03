import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { explain, positionOf } from "../../shared/json/InputError.js";
import { parseRecords, parseValue } from "../../shared/json/parseRecords.js";
import { choiceOption, invalidValue, type Options, UsageError } from "../options.js";
import { decodeText } from "./decodeText.js";

/** Under the longest string that V8 can hold. */
const MOST_BYTES = 500 * 1024 * 1024;

export interface Input {
  readonly values: readonly unknown[];
  /** Where a value came from, for a message. */
  placeOf(index: number): string;
}

/** The data of the jobs that `add` was given, all checked. */
export async function readInput(operand: string | undefined, options: Options): Promise<Input> {
  const file = options.get("file");
  if (file !== undefined && operand !== undefined) {
    throw new UsageError("give either [value|file] or --file, not both");
  }
  if (operand === undefined && file === undefined && process.stdin.isTTY) {
    throw new UsageError("give a JSON value or a file, or pipe the jobs in");
  }
  if (operand === undefined || operand === "-") return readRecords(file ?? "-", options);
  try {
    return { values: [parseValue(operand)], placeOf: () => "the value" };
  } catch (error) {
    if (existsSync(operand)) return readRecords(operand, options);
    if (/\.(json|jsonl|ndjson)$/i.test(operand)) throw new Error(`there is no file "${operand}"`);
    const hint = /^\s*[[{"]/.test(operand) ? "" : ` (a JSON string needs its quotes: '"text"')`;
    const quoted = hint ? `"${operand}"` : "the value";
    throw new Error(`${quoted} is neither a file nor JSON: ${explain(error, operand)}${hint}`);
  }
}

async function readRecords(path: string, options: Options): Promise<Input> {
  const format = choiceOption(options, "format", ["json", "jsonl"]);
  const encoding = encodingIn(options);
  const name = path === "-" ? "standard input" : path;
  let text = "";
  try {
    const bytes = await (path === "-" ? buffer(process.stdin) : readFile(path));
    if (bytes.length > MOST_BYTES) throw new Error("it is over 500 MiB; split it");
    text = decodeText(bytes, encoding);
    const { areItems, values, starts } = parseRecords(text, format);
    if (areItems && !format && /\.(jsonl|ndjson)$/i.test(path)) {
      throw new Error(
        "it is named as JSON Lines but holds one array: give --format json for a job from each " +
          "item, or --format jsonl for one job",
      );
    }
    const placeOf = (index: number): string =>
      `${name}: line ${positionOf(text, starts[index] ?? 0).line} (record ${index + 1})`;
    return { values, placeOf };
  } catch (error) {
    throw new Error(`${name}: ${explain(error, text)}. Nothing was added`);
  }
}

function encodingIn(options: Options): string | undefined {
  const label = options.get("encoding");
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    throw invalidValue(
      "--encoding",
      `${label}`,
      "an encoding's name, such as windows-1252 or shift_jis",
    );
  }
}
