import { writeFileSync } from "node:fs";
import { derived, effect, type Store } from "@millrace/core";
import type { Job } from "@millrace/messaging";
import type { Measures } from "./measurePipeline.js";
import type { File, Found, Path } from "./walk.js";

type Jobs = readonly Job<File, Measures>[];

/** A file's name may hold control characters, which a terminal would obey. */
export function printable(text: Path): string {
  return Buffer.from(text)
    .toString()
    .replace(
      /[\p{Cc}\p{Bidi_Control}]/gu,
      (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
    );
}

function measured(jobs: Jobs): (Measures & { path: Path })[] {
  return jobs.flatMap(({ data, result }) => (result ? [{ ...result, path: data.path }] : []));
}

export function report(jobs: Jobs, found: Found): void {
  const files = measured(jobs);
  const byHash = new Map<string, typeof files>();
  for (const file of files) {
    if (!byHash.get(file.sha256)?.push(file)) byHash.set(file.sha256, [file]);
  }
  const duplicates = [...byHash].filter(([, group]) => group.length > 1);
  if (duplicates.length > 0) console.log("\nDuplicates");
  for (const [sha256, group] of duplicates) {
    const names = group.map(({ path }) => `\n    ${printable(path)}`).sort();
    console.log(`  ${sha256} (${group[0]?.size} bytes)${names.join("")}`);
  }

  // A job's error names the step that failed; its cause is the system's own.
  const failed = jobs.flatMap(({ data, error }) =>
    error ? [{ ...data, error: error.cause ?? error }] : [],
  );
  const unreadable = [...found.unreadable, ...failed];
  if (unreadable.length > 0) console.log("\nUnreadable");
  for (const { path, error } of unreadable) {
    console.log(`  ${printable(path)}: ${printable((error as Error).message)}`);
  }

  const sum = (field: "size" | "lines"): number =>
    files.reduce((total, file) => total + file[field], 0);
  console.log(`\nTotal: ${files.length} files, ${sum("size")} bytes, ${sum("lines")} lines`);
  console.log(
    `Sets of duplicates: ${duplicates.length}. Unreadable: ${unreadable.length}. ` +
      `Links and special files skipped: ${found.skipped}.`,
  );
}

/** Writes what `sha256sum --check` reads, which marks a line whose name has escapes with a backslash. */
export function writeSums(file: string, jobs: Jobs): void {
  const lines = measured(jobs).map(({ sha256, path }) => {
    const name = Buffer.from(path).toString("latin1");
    const escaped = name.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
    return `${escaped === name ? "" : "\\"}${sha256}  ${escaped}\n`;
  });
  writeFileSync(file, lines.join(""), "latin1");
}

const BAR_WIDTH = 30;

/** Draws a bar on a terminal, or prints a line at each tenth. Returns a function that ends it. */
export function showProgress(
  queue: Record<"waiting" | "active", Store<number>>,
  total: number,
): () => void {
  const { isTTY } = process.stdout;
  const done = derived(
    [queue.waiting, queue.active],
    (waiting, active) => total - waiting - active,
  );
  // Changes only when there is something new to show, and so spares the terminal.
  const ticks = isTTY ? 200 : 10;
  const share = derived([done], (count) =>
    total ? Math.floor((count / total) * ticks) / ticks : 1,
  );

  const stop = effect([share], (part) => {
    const text = `${Math.round(part * 100)}% (${done.get()}/${total})`;
    const bar = "█".repeat(Math.max(part, 0) * BAR_WIDTH).padEnd(BAR_WIDTH, "░");
    process.stdout.write(isTTY ? `\r${bar} ${text}` : `${text}\n`);
  });
  return () => {
    stop();
    if (isTTY) process.stdout.write("\n");
  };
}
