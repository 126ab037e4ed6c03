import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { aName, checkOptions, type Rules } from "@millrace/internal";
import { checkExposure, isLoopback } from "../../base/access/loopback.js";
import { checkToken } from "../../base/access/token.js";
import { type DashboardOptions, dashboard, dashboardRules, prefixOf } from "./dashboard.js";
import { replyJson } from "./http/reply.js";

export interface ServeDashboardOptions extends DashboardOptions {
  /** Default: 0, for any free port. */
  port?: number;
  /** The address to bind. Default: `"127.0.0.1"`. Any but a loopback address needs a `token`. */
  host?: string;
  /**
   * Names that the Host header may have besides loopback ones, such as a reverse proxy's. Default:
   * none on a loopback address, and any on another, where the token keeps strangers out.
   */
  allowedHosts?: readonly string[];
}

export interface DashboardServer {
  /** Where a browser on this machine finds it. It never holds the token. */
  readonly url: string;
  readonly port: number;
  /** Ends every connection. Queues go on. */
  close(): Promise<void>;
}

const serverRules: Rules<Omit<ServeDashboardOptions, keyof DashboardOptions>> = {
  port: {
    allowed: "a whole number from 0 to 65535",
    test: (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 65_535,
  },
  host: aName,
  allowedHosts: {
    allowed: 'an array of host names, such as ["jobs.example.com"]',
    test: (value) =>
      Array.isArray(value) && value.every((name) => aName.test(name) && hostnameOf(name)),
  },
};

/** The name in a Host header, or "" if it is not one. */
function hostnameOf(header = ""): string {
  const url = `http://${header}`;
  return !/[/\\@?#]/.test(header) && URL.canParse(url) ? new URL(url).hostname : "";
}

/** Serves a dashboard on a server of its own, which keeps the process alive until it is closed. */
export async function serveDashboard(
  options: ServeDashboardOptions = {},
): Promise<DashboardServer> {
  checkOptions("serveDashboard", options, { ...dashboardRules, ...serverRules });
  const { port = 0, host = "127.0.0.1", allowedHosts, ...rest } = options;
  checkToken("serveDashboard", rest.token);
  checkExposure("serveDashboard", host, rest.token);

  // Without this, any site could point its own name at this address and count as the same origin.
  const allowed = allowedHosts?.map((name) => hostnameOf(name));
  const isAllowed = (name: string): boolean =>
    isLoopback(name) || (allowed?.includes(name) ?? !isLoopback(host));

  const handler = dashboard(rest);
  const server = createServer((request, response) => {
    if (isAllowed(hostnameOf(request.headers.host))) handler(request, response);
    else replyJson(response, 403, { error: "This Host is not among the allowed hosts" });
  });
  try {
    await once(server.listen(port, host.replace(/^\[(.*)\]$/, "$1")), "listening");
  } catch (error) {
    handler.close();
    throw error;
  }

  const bound = server.address() as AddressInfo;
  const address =
    bound.address === "0.0.0.0" || bound.address === "::" ? "localhost" : bound.address;
  const name = isIPv6(address) ? `[${address}]` : address;
  let closed: Promise<unknown> | undefined;
  return {
    url: `http://${name}:${bound.port}${prefixOf(rest.basePath)}/`,
    port: bound.port,
    async close() {
      handler.close();
      closed ??= once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
