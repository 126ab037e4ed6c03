import { derived, effect, type Store } from "@millrace/core";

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
