import { createHash, timingSafeEqual } from "node:crypto";
import { aName } from "@millrace/internal";

/** Unlike the usual check, this never quotes the value. */
export function checkToken(caller: string, token: unknown): void {
  if (token === undefined || aName.test(token)) return;
  throw new TypeError(`${caller}: token must be ${aName.allowed}; its value is not shown here`);
}

/** `token: process.env.NAME` with the variable unset would leave a server open in silence. */
export function warnIfTokenUnset(caller: string, options: { readonly token?: unknown }): void {
  if (!("token" in options) || options.token !== undefined) return;
  process.emitWarning(
    `${caller}: token is undefined, so ANYONE who can reach this server can read and change its ` +
      "data. Is an environment variable unset? To have no token, leave the option out",
    { code: "MILLRACE_TOKEN_UNSET" },
  );
}

/** Compares digests, so that the time taken tells neither the token's text nor its length. */
export function isToken(given: unknown, token: string): boolean {
  return typeof given === "string" && timingSafeEqual(digest(given), digest(token));
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text, "utf16le").digest();
}
