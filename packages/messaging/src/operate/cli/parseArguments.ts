import { parseArgs } from "node:util";
import type { Command } from "./commands/Command.js";
import { COMMANDS } from "./commands/index.js";
import { type OptionSpec, type Options, UsageError } from "./options.js";

export const COMMON_OPTIONS: Record<string, OptionSpec> = {
  json: { help: "Print one JSON value instead of text" },
  schema: { value: "name", help: "The PostgreSQL schema (default: millrace)" },
  "no-migrate": { help: "Fail on tables of an older format, and leave them as they are" },
  help: { short: "h", help: "Print this help" },
  version: { short: "v", help: "Print the version" },
};

export interface Arguments {
  readonly name: string;
  readonly command: Command | undefined;
  /** The database first. */
  readonly operands: readonly string[];
  readonly options: Options;
}

export function parseArguments(argv: readonly string[]): Arguments {
  const tokens = tokenise(argv);
  const words = tokens.flatMap((token) => (token.kind === "positional" ? token.value : []));
  const options = new Map<string, string>();
  if (words[0] === "help") options.set(words.shift() as string, "");
  const [name, ...operands] = words;
  const command = COMMANDS.get(name ?? "");
  if (name !== undefined && !command) {
    throw new UsageError(`unknown command "${name}"; use ${[...COMMANDS.keys()].join(", ")}`);
  }

  const specs = new Map(Object.entries({ ...COMMON_OPTIONS, ...command?.options }));
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { rawName, value, inlineValue } = token;
    const spec = specs.get(token.name);
    if (!spec) throw new UsageError(`unknown option ${rawName}`);
    if (!spec.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (spec.value && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UsageError(`${rawName} needs a value`);
    }
    if (spec.value && options.has(token.name)) throw new UsageError(`${rawName} is given twice`);
    options.set(token.name, value ?? "");
  }
  if (command && !options.has("help") && !options.has("version")) checkCount(command, operands);
  return { name: name ?? "", command, operands, options };
}

/** Options may come before the command, so the line is split knowing those of every command. */
function tokenise(argv: readonly string[]) {
  const specs = [COMMON_OPTIONS, ...[...COMMANDS.values()].map(({ options = {} }) => options)];
  const options = Object.fromEntries(
    specs.flatMap(Object.entries<OptionSpec>).map(([name, { value, short }]) => {
      return [name, { type: value ? "string" : "boolean", ...(short && { short }) } as const];
    }),
  );
  return parseArgs({ args: [...argv], options, strict: false, tokens: true }).tokens;
}

function checkCount(command: Command, given: readonly string[]): void {
  const wanted = ["<database>", ...command.operands];
  const missing = wanted.find((operand, i) => operand.startsWith("<") && !given[i]);
  if (missing) throw new UsageError(`${missing} is missing`);
  if (given.length <= wanted.length || wanted.at(-1)?.includes("...")) return;
  throw new UsageError(`too many arguments: expected ${wanted.join(" ")}`);
}
