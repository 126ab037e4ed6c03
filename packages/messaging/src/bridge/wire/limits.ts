export const MAX_FRAME_BYTES = 20 * 1024 * 1024;
/** The largest message, job or result, as it stands in a frame. */
export const MAX_ROW_BYTES = 19 * 1024 * 1024;
/** Rows share a frame until it has this many characters. */
export const FRAME_LENGTH = 64 * 1024;
/** How many characters of one topic's messages may be on their way, or waiting to be stored. */
export const WINDOW = 1024 * 1024;
/** What a frame costs of that window besides its length, so that empty ones fill it too. */
export const FRAME_COST = 256;
/** The most jobs that an owner may be asked for at once. */
export const MAX_SLOTS = 4096;

export function isOver(text: string, bytes: number): boolean {
  // A UTF-16 unit takes one to three bytes, so most text need not be measured.
  if (text.length * 3 <= bytes) return false;
  return text.length > bytes || new TextEncoder().encode(text).length > bytes;
}
