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
