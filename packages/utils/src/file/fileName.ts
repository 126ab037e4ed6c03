import { createHash } from "node:crypto";

// A name is "id-", the id, and ".entry". In the id, each UTF-16 unit outside a-z, 0-9, "-" and "_"
// is written as %XX or %uXXXX, so that names are the same on file systems that fold case or
// normalise Unicode. A long id is cut, and followed by "~" and a hash of the whole.

const LONGEST_STEM = 120;

export const ENTRY_EXTENSION = ".entry";

function spell(id: string): string {
  const escaped = id.replace(/[^a-z0-9_-]/g, (unit) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `%${hex.padStart(2, "0")}` : `%u${hex.padStart(4, "0")}`;
  });
  return `id-${escaped}`;
}

export function fileName(id: string): string {
  const stem = spell(id);
  if (stem.length <= LONGEST_STEM) return stem + ENTRY_EXTENSION;
  const hash = createHash("sha256").update(stem).digest("hex");
  return `${stem.slice(0, LONGEST_STEM)}~${hash}${ENTRY_EXTENSION}`;
}

/** How the file name of every id that starts with `prefix` begins. */
export function fileNamePrefix(prefix: string): string {
  return spell(prefix).slice(0, LONGEST_STEM);
}
