import type { Command } from "./commands/Command.js";
import { COMMANDS } from "./commands/index.js";
import type { OptionSpec } from "./options.js";
import { table } from "./output/table.js";
import { COMMON_OPTIONS } from "./parseArguments.js";

const DATABASE = `<database> is the path of a SQLite file, or a postgres:// URL. To keep a password out of
the process list, leave it out of the URL and set PGPASSWORD.`;

function section(title: string, rows: string[][]): string {
  return [`${title}:`, ...table(rows).map((line) => `  ${line}`)].join("\n");
}

function optionsSection(options: Record<string, OptionSpec>): string {
  const rows = Object.entries(options).map(([name, { short, value, help }]) => [
    `${short ? `-${short}, ` : ""}--${name}${value ? ` <${value}>` : ""}`,
    help,
  ]);
  return section("Options", rows);
}

function usage(name: string, { operands }: Command): string {
  return [name, "<database>", ...operands].join(" ");
}

export function generalHelp(): string {
  const commands = [...COMMANDS].map(([name, command]) => [usage(name, command), command.summary]);
  return [
    "Usage: millrace <command> <database> [arguments] [options]",
    DATABASE,
    section("Commands", commands),
    optionsSection(COMMON_OPTIONS),
    'Run "millrace <command> --help" for its own options.',
    "Exit codes: 0 done, 1 failed, 2 the command line is wrong.",
  ].join("\n\n");
}

export function commandHelp(name: string, command: Command): string {
  return [
    `Usage: millrace ${usage(name, command)} [options]`,
    `${command.summary}.`,
    command.details ?? [],
    DATABASE,
    optionsSection({ ...command.options, ...COMMON_OPTIONS }),
  ]
    .flat()
    .join("\n\n");
}
