import { inspect } from "node:util";
import { toError } from "@millrace/internal";
import { showPath } from "../memory/showPath.js";
import type { ExpectedChange } from "./ExpectedChange.js";

const MOST_LINES = 50;

/** `UPDATE db.users[0].name: 'Ada' → 'Grace'` */
export function showChange(change: ExpectedChange): string {
  const { op, path } = change;
  const side = (name: "before" | "after"): string =>
    name in change ? showValue(change[name]) : "(anything)";
  const sides = { INSERT: ["after"], UPDATE: ["before", "after"], DELETE: ["before"] } as const;
  const place = typeof path === "string" ? `db.${path}` : showPath(path);
  return `${op} ${place}: ${sides[op].map(side).join(" → ")}`;
}

function showValue(value: unknown): string {
  return inspect(value, { depth: 6, breakLength: 100, compact: 3 }).replaceAll("\n", "\n    ");
}

export function showError(thrown: unknown): string {
  const { name, message } = toError(thrown);
  return `${name} ${JSON.stringify(message)}`;
}

/** The lines as a paragraph to append to a message. */
export function listing(lines: readonly string[]): string {
  if (lines.length === 0) return "";
  const rest = lines.length > MOST_LINES ? `\n  … and ${lines.length - MOST_LINES} more` : "";
  return `\n\n${lines.slice(0, MOST_LINES).join("\n")}${rest}`;
}
