// Databases cut or refuse text at NUL, and UTF-8 has no form for half a surrogate pair. Each such
// unit, and the marker itself, is stored as U+FFFD and four hex digits. This is a stored format.

const UNSAFE = /[\0\ufffd\p{Surrogate}]/gu;
const ESCAPED = /\ufffd([0-9a-f]{4})/g;

/** Makes any name or key safe for a text column. Ordinary text is unchanged, and no two collide. */
export function escapeText(text: string): string {
  return text.replace(
    UNSAFE,
    (unit) => `\ufffd${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function unescapeText(stored: string): string {
  return stored.replace(ESCAPED, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}
