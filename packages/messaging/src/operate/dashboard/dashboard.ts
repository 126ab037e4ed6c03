import type { IncomingMessage, ServerResponse } from "node:http";
import type { Store } from "@millrace/core";
import {
  aBoolean,
  anything,
  checkOptions,
  isStore,
  type Rule,
  type Rules,
} from "@millrace/internal";
import { checkToken, warnIfTokenUnset } from "../../base/access/token.js";
import type { PipelineLike } from "../shared/pipelines.js";
import type { QueueLike } from "../shared/queues.js";
import type { WorkflowLike } from "../shared/workflows.js";
import { Router } from "./http/Router.js";
import { Monitors } from "./monitors/Monitors.js";

export interface DashboardOptions {
  /** Default: none. Give a store of them if they come and go. */
  queues?: readonly QueueLike[] | Store<readonly QueueLike[]>;
  /** Default: none. Give a store of them if they come and go. */
  pipelines?: readonly PipelineLike[] | Store<readonly PipelineLike[]>;
  /** Default: none. Give a store of them if they come and go. */
  workflows?: readonly WorkflowLike[] | Store<readonly WorkflowLike[]>;
  /**
   * The secret that every request must carry. Default: none, so whoever can reach the handler can
   * read and remove jobs. Guesses are not rate-limited, so make it long and random.
   */
  token?: string;
  /** Refuses every change and hides its buttons. Default: false. */
  readOnly?: boolean;
  /**
   * The path that it answers under, such as `"/admin/jobs"`. Default: `"/"`, which also suits
   * Express's `app.use(path, …)`. With a wrong one, every request gets a 404.
   */
  basePath?: string;
}

/** A request handler for `node:http`, Express or Fastify. */
export interface Dashboard {
  /** A path that is not the dashboard's goes to `next`, or else gets a 404. */
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** Ends the streams of open pages, which would keep a server from closing. Queues go on. */
  close(): void;
}

const aList: Rule = {
  allowed: "an array, or a store of one",
  test: (value) => Array.isArray(value) || isStore(value),
};

export const dashboardRules: Rules<DashboardOptions> = {
  queues: aList,
  pipelines: aList,
  workflows: aList,
  // Checked apart, by a check that does not quote it.
  token: anything,
  readOnly: aBoolean,
  basePath: {
    allowed: 'a path that starts with "/", such as "/admin/jobs"',
    test: (value) => typeof value === "string" && /^\/(?![/\\])[^?#]*$/.test(value),
  },
};

/** As browsers send it: percent-encoded, and with no slash at the end. */
export function prefixOf(basePath = "/"): string {
  return new URL(basePath, "http://localhost").pathname.replace(/\/+$/, "");
}

/** A live page of queues, pipelines and workflows, with Prometheus metrics at `/metrics`. */
export function dashboard(options: DashboardOptions = {}): Dashboard {
  checkOptions("dashboard", options, dashboardRules);
  const { queues = [], pipelines = [], workflows = [], token, readOnly = false } = options;
  checkToken("dashboard", token);
  warnIfTokenUnset("dashboard", options);
  const prefix = prefixOf(options.basePath);
  const router = new Router(new Monitors(queues, pipelines, workflows, readOnly), token);

  /** The path below the prefix, or "" if the URL is not below it. */
  function pathIn(url = ""): string {
    const [path = ""] = url.split("?", 1);
    return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || "/" : "";
  }

  const handle = (request: IncomingMessage, response: ServerResponse, next?: () => void): void => {
    // Express takes its mount path off `url`, and `basePath` may or may not repeat that path.
    const { url = "", originalUrl } = request as IncomingMessage & { originalUrl?: string };
    const path = pathIn(url) || (originalUrl ? pathIn(originalUrl) : "");
    const query = new URLSearchParams(/\?.*/.exec(url)?.[0]);
    if (next && !router.has(path)) next();
    else void router.answer(path, { request, response, query });
  };
  return Object.assign(handle, { close: () => router.close() });
}
