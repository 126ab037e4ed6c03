import { BlockList, isIP } from "node:net";

/** Whether a name or address, bare or in brackets, can only mean this machine. No DNS is asked. */
export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  const family = isIP(bare);
  if (family === 0) return bare === "localhost";
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return loopback.check(bare, family === 4 ? "ipv4" : "ipv6");
}

/** Whether a URL, such as an Origin header, names this machine. */
export function isLoopbackUrl(url: string): boolean {
  return URL.canParse(url) && isLoopback(new URL(url).hostname);
}

/** Refuses to serve other machines without a token. */
export function checkExposure(caller: string, host: string, token: string | undefined): void {
  if (token !== undefined || isLoopback(host)) return;
  throw new TypeError(
    `${caller}: host ${JSON.stringify(host)} can be reached from other machines, so it needs a token`,
  );
}
