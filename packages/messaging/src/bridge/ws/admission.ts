import type { IncomingMessage } from "node:http";
import { isSameOrigin } from "../../base/access/isSameOrigin.js";
import { isLoopbackUrl } from "../../base/access/loopback.js";
import { isToken } from "../../base/access/token.js";
import { TOKEN_PREFIX } from "../socket/Socket.js";
import { tokenProtocol } from "../socket/tokenProtocol.js";

export function protocolsOf({ headers }: IncomingMessage): string[] {
  return headers["sec-websocket-protocol"]?.split(",").map((name) => name.trim()) ?? [];
}

export function hasToken(request: IncomingMessage, token: string | undefined): boolean {
  if (token === undefined) return true;
  const given = protocolsOf(request).find((name) => name.startsWith(TOKEN_PREFIX));
  return isToken(given, tokenProtocol(token));
}

/** Any page can make its visitor's browser dial any address, but cannot hide where it is from. */
export function hasAllowedOrigin(
  { headers }: IncomingMessage,
  origins: readonly string[] | undefined,
  token: string | undefined,
): boolean {
  // The second is the header's name in version 8 of WebSocket, which `ws` also serves.
  const origin = headers.origin ?? (headers["sec-websocket-origin"] as string | undefined);
  if (origin === undefined) return true;
  if (origins) return origins.includes(origin);
  // A stranger's name can be made to resolve to this machine, so a matching Host alone proves nothing.
  return isLoopbackUrl(origin) || (token !== undefined && isSameOrigin(headers));
}
