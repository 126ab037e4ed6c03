import { reasonOf } from "../shared/describe.js";
import { COMMANDS } from "./commands/index.js";
import { Database } from "./Database.js";
import { commandHelp, generalHelp } from "./help.js";
import { UsageError } from "./options.js";
import { Terminal } from "./output/Terminal.js";
import { parseArguments } from "./parseArguments.js";

const FAILED = 1;
const USAGE_ERROR = 2;

/** Runs the `millrace` command, and gives its exit code. */
export async function main(argv: readonly string[], version: string): Promise<number> {
  const terminal = new Terminal(argv);
  try {
    await run(argv, version, terminal);
  } catch (error) {
    terminal.fail(reasonOf(error));
    if (error instanceof UsageError) {
      const name = argv.find((word) => COMMANDS.has(word));
      process.stderr.write(`Try "millrace ${name ? `${name} ` : ""}--help".\n`);
      return USAGE_ERROR;
    }
  }
  await terminal.flush();
  return terminal.hasFailed ? FAILED : 0;
}

async function run(argv: readonly string[], version: string, terminal: Terminal): Promise<void> {
  const { name, command, operands, options } = parseArguments(argv);
  terminal.isJson = options.has("json");
  if (options.has("version")) return terminal.print({ version }, () => [version]);
  if (options.has("help"))
    return terminal.write(command ? commandHelp(name, command) : generalHelp());
  if (!command) throw new UsageError(`a command is needed: ${[...COMMANDS.keys()].join(", ")}`);

  const [address = "", ...rest] = operands;
  const database = new Database(address, options, (error) => terminal.warn(reasonOf(error)));
  try {
    await command.run({ database, operands: rest, options, terminal });
  } finally {
    await database.close();
  }
}
