import { TOKEN_PREFIX } from "./Socket.js";

/** A token in the few characters that a subprotocol's name may have: the hex of its UTF-8. */
export function tokenProtocol(token: string): string {
  const bytes = new TextEncoder().encode(token);
  return TOKEN_PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
