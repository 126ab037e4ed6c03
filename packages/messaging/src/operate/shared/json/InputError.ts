import { reasonOf } from "../describe.js";

/** Something wrong at an offset in the text. */
export class InputError extends Error {
  readonly offset: number;

  constructor(offset: number, message: string) {
    super(message);
    this.offset = offset;
  }
}

/** Both from 1. Lines end as they do on any system. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (const { index, 0: ending } of text.slice(0, offset).matchAll(/\r*\n|\r/g)) {
    line++;
    start = index + ending.length;
  }
  return { line, column: offset - start + 1 };
}

/** An error's message, with its line and column in the text if it has them. */
export function explain(error: unknown, text: string): string {
  if (!(error instanceof InputError)) return reasonOf(error);
  // A text that stops short is blamed on its last line, not on the empty one after it.
  const { line, column } = positionOf(text, Math.min(error.offset, text.trimEnd().length));
  return `line ${line}, column ${column}: ${error.message}`;
}
