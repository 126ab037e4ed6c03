import { printable } from "./printable.js";

/** Characters that take two columns of a terminal, and those that take none. */
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
const COMBINING = /[\p{Mn}\p{Cf}]/gu;

function widthOf(text: string): number {
  return [...text.replace(WIDE, "..").replace(COMBINING, "")].length;
}

/** Lines of aligned columns. A column whose last cell is a number is aligned to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const texts = rows.map((row) => row.map((cell) => printable(`${cell}`)));
  const columns = (rows.at(-1) ?? []).map((cell, column) => ({
    isNumeric: typeof cell === "number",
    width: texts.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? "")), 0),
  }));
  return texts.map((row) =>
    columns
      .map(({ isNumeric, width }, column) => {
        const text = row[column] ?? "";
        const padding = " ".repeat(width - widthOf(text));
        return isNumeric ? padding + text : text + padding;
      })
      .join("  ")
      .trimEnd(),
  );
}
