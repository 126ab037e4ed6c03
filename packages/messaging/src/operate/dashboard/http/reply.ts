import type { OutgoingHttpHeaders, ServerResponse } from "node:http";

export function writeHead(
  response: ServerResponse,
  status: number,
  type: string,
  headers?: OutgoingHttpHeaders,
): void {
  response.writeHead(status, {
    "Content-Type": type,
    // no-transform keeps compression middleware from holding events back.
    "Cache-Control": "no-store, no-transform",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    ...(status === 401 && { "WWW-Authenticate": 'Bearer realm="millrace"' }),
    ...headers,
  });
}

export function reply(
  response: ServerResponse,
  status: number,
  type: string,
  body: string,
  headers?: OutgoingHttpHeaders,
): void {
  writeHead(response, status, type, { "Content-Length": Buffer.byteLength(body), ...headers });
  response.end(body);
}

export function replyJson(response: ServerResponse, status: number, value: unknown): void {
  reply(response, status, "application/json; charset=utf-8", JSON.stringify(value));
}
