import type { IncomingHttpHeaders } from "node:http";

/** Whether Origin names the host that the request was sent to. A proxy may have changed the scheme. */
export function isSameOrigin({ origin, host }: IncomingHttpHeaders): boolean {
  if (origin === undefined || host === undefined || !URL.canParse(origin)) return false;
  const page = new URL(origin);
  const server = `${page.protocol}//${host}`;
  return page.host !== "" && URL.canParse(server) && new URL(server).host === page.host;
}
