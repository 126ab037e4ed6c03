import { table } from "./table.js";

/** How much of a value is shown as text. */
export const DETAIL_LIMITS = { length: 100_000, isMultiline: true };

/** Short facts side by side with their titles, then long texts below theirs. Unknown ones are left out. */
export function details(
  facts: Record<string, string | number | undefined>,
  blocks: Record<string, string | undefined>,
): string[] {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return [
    ...table(known.map(([title, value]) => [`${title}:`, `${value}`])),
    // Indented, so that no line of a user's text can pass for one of ours.
    ...Object.entries(blocks).flatMap(([title, text]) =>
      text === undefined ? [] : [`${title}:`, ...text.split("\n").map((line) => `  ${line}`)],
    ),
  ];
}

export function timeOf(at: number | undefined): string | undefined {
  return at === undefined ? undefined : (new Date(at).toJSON() ?? `${at}`);
}
