import { createHmac } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import type { TLSSocket } from "node:tls";
import { isSameOrigin } from "../../../base/access/isSameOrigin.js";
import { isToken } from "../../../base/access/token.js";

/** Decides who may read, and which requests may change anything. */
export class AccessControl {
  readonly #token: string | undefined;
  readonly #cookieName: string;
  /** Stands in for the token in the cookie, which browsers also send to the host's other ports. */
  readonly #cookieValue: string;

  constructor(token: string | undefined) {
    const derive = (use: string): string =>
      createHmac("sha256", token ?? "")
        .update(use)
        .digest("base64url");
    this.#token = token;
    // Keyed after the token, so that two dashboards on one host do not sign each other out.
    this.#cookieName = `millrace_${derive("name").slice(0, 4)}`;
    this.#cookieValue = derive("pass");
  }

  isAuthorized(request: IncomingMessage, query: URLSearchParams): boolean {
    if (this.#token === undefined || this.#hasBearer(request)) return true;
    const cookies = request.headers.cookie?.split(";") ?? [];
    return (
      isToken(query.get("token"), this.#token) ||
      cookies.some((cookie) => isToken(cookie.trim(), `${this.#cookieName}=${this.#cookieValue}`))
    );
  }

  /** Whether a request comes from the dashboard's own page, or from a program with the token. */
  isTrustedOrigin(request: IncomingMessage): boolean {
    const { origin, "sec-fetch-site": site } = request.headers;
    // The browser's own verdict also holds behind a proxy that rewrites Host.
    if (site !== undefined) return site === "same-origin";
    return origin === undefined ? this.#hasBearer(request) : isSameOrigin(request.headers);
  }

  /** With no Path, it is sent to the folder of the URL that set it, wherever that is mounted. */
  cookieFor({ socket, headers }: IncomingMessage): string {
    const isSecure = (socket as TLSSocket).encrypted || headers.origin?.startsWith("https:");
    return `${this.#cookieName}=${this.#cookieValue}; HttpOnly; SameSite=Lax${isSecure ? "; Secure" : ""}`;
  }

  #hasBearer({ headers }: IncomingMessage): boolean {
    const token = this.#token;
    const given = /^Bearer +(.*)$/i.exec(headers.authorization ?? "")?.[1];
    if (token === undefined || given === undefined) return false;
    // The page percent-encodes it, since a header cannot carry every character.
    return isToken(given, token) || isToken(percentDecode(given), token);
  }
}
