import { availableParallelism, cpus } from "node:os";

export function printMachine(): void {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
}

/** Prints a Markdown table. Numbers keep three significant digits. */
export function printTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  const text = (cell: string | number): string =>
    typeof cell === "string" ? cell : cell.toLocaleString("en-US", { maximumSignificantDigits: 3 });
  const lines = [header, header.map(() => "---"), ...rows.map((row) => row.map(text))];
  const widths = header.map((_, column) =>
    Math.max(...lines.map((line) => line[column]?.length ?? 0)),
  );
  for (const line of lines) {
    console.log(`| ${line.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`);
  }
  console.log();
}
