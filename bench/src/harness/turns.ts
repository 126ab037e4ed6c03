/** Gives each entry `rounds` turns, one at a time and with a rotating start. Returns each one's results. */
export async function takeTurns<Entry, Result>(
  entries: readonly Entry[],
  rounds: number,
  turn: (entry: Entry) => Result | Promise<Result>,
): Promise<Result[][]> {
  const results = entries.map((): Result[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let offset = 0; offset < entries.length; offset++) {
      const index = (round + offset) % entries.length;
      results[index]?.push(await turn(entries[index] as Entry));
    }
  }
  return results;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}
