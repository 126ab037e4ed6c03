import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { script, styles } from "../page/bundled.js";
import { reply } from "./reply.js";

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24' fill='none' " +
  "stroke='%230d8a9c' stroke-width='2.5'%3E%3Ccircle cx='12' cy='12' r='7'/%3E" +
  "%3Cpath d='M12 1v22M1 12h22M4 4l16 16M20 4 4 20'/%3E%3C/svg%3E";

/** The whole page in one answer, so that it works under any path. It holds no data. */
export function replyPage(response: ServerResponse, status: number): void {
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Millrace</title>
<link rel="icon" href="${ICON}">
<style>${styles}</style>
</head>
<body${status === 401 ? " data-locked" : ""}>
<div id="app"></div>
<noscript>The Millrace dashboard needs JavaScript.</noscript>
<script type="module">${script}</script>
</body>
</html>`;
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(styles)}`,
    "img-src data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
    "require-trusted-types-for 'script'",
  ].join("; ");
  reply(response, status, "text/html; charset=utf-8", html, { "Content-Security-Policy": policy });
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
