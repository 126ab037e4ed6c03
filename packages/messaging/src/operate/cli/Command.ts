import type { Database } from "./Database.js";
import type { Terminal } from "./output/Terminal.js";

export interface OptionSpec {
  /** What help calls its value. An option without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** The options that were given. A switch has the value "". */
export type Options = ReadonlyMap<string, string>;

export interface Invocation {
  /** Not opened until it is used, so check the rest first. */
  readonly database: Database;
  /** Those after the database, in a number that `operands` allows. */
  readonly operands: readonly string[];
  readonly options: Options;
  readonly terminal: Terminal;
}

export interface Command {
  readonly summary: string;
  /** Those after the database: `<required>`, `[optional]` or `[repeated...]`. */
  readonly operands: readonly string[];
  readonly options?: Readonly<Record<string, OptionSpec>>;
  readonly details?: string;
  run(invocation: Invocation): Promise<void>;
}

/** The command line itself is wrong, and nothing has been changed. */
export class UsageError extends Error {}

export function misused(name: string, value: string, allowed: string): UsageError {
  return new UsageError(`${name} must be ${allowed}; got "${value}"`);
}

export function wholeNumber(name: string, text: string, least: number, most = Infinity): number {
  const value = /^\d{1,15}$/.test(text) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw misused(name, text, `a whole number ${range}`);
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
  throw misused(`--${name}`, text, `one of ${choices.join(", ")}`);
}
