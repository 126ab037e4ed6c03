import { state } from "@millrace/core";
import { sleep } from "@millrace/internal";
import { isLoopback } from "../../../base/access/loopback.js";
import { serveDashboard } from "../../dashboard/serveDashboard.js";
import { reasonOf } from "../../shared/describe.js";
import { workflowOf } from "../../shared/workflows.js";
import { UsageError, wholeOption } from "../options.js";
import { NO_ORCHESTRATE } from "../orchestrate.js";
import type { Command } from "./Command.js";

const DEFAULT_PORT = 7420;
/** How soon a queue or a workflow that is new to the database is shown. */
const DISCOVERY_MS = 2000;

export const dashboard: Command = {
  summary: "Serve the dashboard and /metrics until interrupted",
  operands: [],
  details: "The token is better set in MILLRACE_TOKEN, where the process list does not show it.",
  options: {
    port: { value: "number", help: `0 for any free one (default: ${DEFAULT_PORT})` },
    host: { value: "address", help: "Any but loopback needs a token (default: 127.0.0.1)" },
    token: { value: "secret", help: "What every request must carry" },
    "allowed-hosts": { value: "a,b", help: "Further names to answer to, such as a proxy's" },
    "base-path": { value: "path", help: "The path to answer under (default: /)" },
    "read-only": { help: "Refuse every change" },
  },
  async run({ database, options, terminal }) {
    const port = wholeOption(options, "port", 0, 65_535) ?? DEFAULT_PORT;
    const host = options.get("host");
    const token = options.get("token") ?? (process.env.MILLRACE_TOKEN || undefined);
    if (host !== undefined && token === undefined && !isLoopback(host)) {
      throw new UsageError(`--host ${host} needs a token: set MILLRACE_TOKEN or give --token`);
    }
    if (token === undefined && process.env.MILLRACE_TOKEN === "") {
      terminal.warn("MILLRACE_TOKEN is empty, so ANYONE who can reach the dashboard gets in");
    }
    const queues = state(await database.queues());
    const { canReadWorkflows } = database;
    const workflows = state(canReadWorkflows ? await database.workflows() : []);
    if (!canReadWorkflows && (await Promise.all(queues.get().map(workflowOf))).some(Boolean)) {
      terminal.warn(NO_ORCHESTRATE);
    }
    const server = await serveDashboard({
      queues,
      workflows,
      port,
      host,
      ...(token && { token }),
      allowedHosts: options.get("allowed-hosts")?.split(/\s*,\s*/),
      basePath: options.get("base-path"),
      readOnly: options.has("read-only"),
    }).catch(explain);

    const stop = new AbortController();
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
    terminal.print({ url: server.url }, () => [`The dashboard is at ${server.url}`]);
    while (!stop.signal.aborted) {
      try {
        await sleep(DISCOVERY_MS, stop.signal);
        queues.set(await database.queues());
        if (canReadWorkflows) workflows.set(await database.workflows());
      } catch (error) {
        if (!stop.signal.aborted) terminal.warn(reasonOf(error));
      }
    }
    await server.close();
  },
};

function explain(error: NodeJS.ErrnoException): never {
  if (error.code === "EADDRINUSE") throw new Error(`${error.message}; choose another with --port`);
  throw error instanceof TypeError ? new UsageError(error.message) : error;
}
