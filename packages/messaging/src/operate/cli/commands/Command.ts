import type { Database } from "../Database.js";
import type { OptionSpec, Options } from "../options.js";
import type { Terminal } from "../output/Terminal.js";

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
