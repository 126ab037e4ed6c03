import { explain } from "../shared/json/InputError.js";
import { parseValue } from "../shared/json/parseRecords.js";

export interface OptionSpec {
  /** What help calls its value. An option without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** The options that were given. A switch has the value "". */
export type Options = ReadonlyMap<string, string>;

/** The command line itself is wrong, and nothing has been changed. */
export class UsageError extends Error {}

export function invalidValue(name: string, value: string, allowed: string): UsageError {
  return new UsageError(`${name} must be ${allowed}; got "${value}"`);
}

export function wholeNumber(name: string, text: string, least: number, most = Infinity): number {
  const value = /^\d{1,15}$/.test(text) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw invalidValue(name, text, `a whole number ${range}`);
}

export function wholeOption(options: Options, name: string, least: number, most?: number) {
  const text = options.get(name);
  return text === undefined ? undefined : wholeNumber(`--${name}`, text, least, most);
}

export function choiceOption<Choice extends string>(
  options: Options,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const text = options.get(name) as Choice | undefined;
  if (text === undefined || choices.includes(text)) return text;
  throw invalidValue(`--${name}`, text, `one of ${choices.join(", ")}`);
}

export function numberOption(options: Options, name: string): number | undefined {
  const text = options.get(name);
  if (text === undefined) return undefined;
  if (/^[+-]?\d{1,15}(\.\d+)?$/.test(text)) return Number(text);
  throw invalidValue(`--${name}`, text, "a number");
}

export function jsonArgument(name: string, text: string): unknown {
  try {
    return parseValue(text);
  } catch (error) {
    throw new UsageError(`${name}: ${explain(error, text)}`);
  }
}
