/** What a terminal would obey, or use to reorder a line, and what UTF-8 cannot carry. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Surrogate}]/gu;

/** Writes each such character as JSON would, so JSON text keeps its meaning. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
