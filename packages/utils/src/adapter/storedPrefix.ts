import { escapeText } from "@millrace/internal";

/** How the stored form of every id that starts with `prefix` begins. */
export function storedPrefix(prefix: string): string {
  // In an id, a final high surrogate may be half of a pair, and then it is not escaped.
  return escapeText(prefix.replace(/[\ud800-\udbff]$/, ""));
}
