import { show } from "@millrace/internal";

const LONGEST_PATH = 24;

/** A path as code would spell it: `db.users[0]["first name"]`. */
export function showPath(path: readonly unknown[]): string {
  const spell = (keys: readonly unknown[]): string => keys.map(showKey).join("");
  if (path.length <= LONGEST_PATH) return `db${spell(path)}`;
  return `db${spell(path.slice(0, LONGEST_PATH / 2))} … ${spell(path.slice(-LONGEST_PATH / 2))}`;
}

function showKey(key: unknown): string {
  return typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${show(key)}]`;
}

/** An array's index as a number, and any other key as it is. */
export function indexOrKey(key: string | symbol): string | symbol | number {
  return typeof key === "string" && String(Number(key) >>> 0) === key ? Number(key) : key;
}
