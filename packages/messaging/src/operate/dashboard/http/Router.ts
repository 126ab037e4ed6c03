import type { IncomingMessage, ServerResponse } from "node:http";
import { reasonOf } from "../../shared/describe.js";
import type { WorkflowLike } from "../../shared/workflows.js";
import { HttpError } from "../HttpError.js";
import type { Monitors } from "../monitors/Monitors.js";
import type { QueueMonitor } from "../monitors/QueueMonitor.js";
import type { PageData } from "../PageData.js";
import { jobIn } from "../views/query.js";
import { readEditableData } from "../views/readJobs.js";
import { METRICS_TYPE, readMetrics } from "../views/readMetrics.js";
import { readView } from "../views/readView.js";
import { readRuns } from "../views/readWorkflow.js";
import { SCANS } from "../views/scans.js";
import { AccessControl } from "./AccessControl.js";
import { CHANGES } from "./changes.js";
import { LiveUpdates } from "./LiveUpdates.js";
import { reply, replyJson } from "./reply.js";
import { replyPage } from "./replyPage.js";
import { RUN_CHANGES } from "./runChanges.js";

interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly query: URLSearchParams;
}

interface Route {
  readonly methods: readonly string[];
  answer(exchange: Exchange): void | Promise<void>;
}

const READING = ["GET", "HEAD"];

/** Answers the dashboard's paths, each behind the same checks. */
export class Router {
  readonly #monitors: Monitors;
  readonly #access: AccessControl;
  readonly #updates: LiveUpdates;
  readonly #routes = new Map<string, Route>();
  #isClosed = false;

  constructor(monitors: Monitors, token: string | undefined) {
    this.#monitors = monitors;
    this.#access = new AccessControl(token);
    this.#updates = new LiveUpdates(monitors);
    this.#route("/", READING, ({ response }) => replyPage(response, 200));
    this.#route("/metrics", READING, async ({ response }) =>
      reply(response, 200, METRICS_TYPE, await readMetrics(monitors)),
    );
    this.#route("/api/screen", READING, async ({ response, query }) => {
      await monitors.refresh();
      const view = await readView(monitors, query);
      replyJson(response, 200, { summary: monitors.summary, view } satisfies PageData);
    });
    this.#route("/api/events", ["GET"], ({ response, query }) =>
      this.#updates.add(response, query),
    );
    // Beside the page, not under /api, since that decides where its cookie is sent.
    this.#route("/session", ["POST"], ({ request, response }) => {
      if (token !== undefined) response.appendHeader("Set-Cookie", this.#access.cookieFor(request));
      replyJson(response, 200, {});
    });
    this.#route("/api/data", READING, async ({ response, query }) => {
      const monitor = this.#queueIn(query);
      const data = await monitor.read(() => readEditableData(monitor.queue, jobIn(query)));
      replyJson(response, 200, data);
    });
    for (const [path, scan] of Object.entries(SCANS)) {
      this.#route(path, READING, async ({ response, query }) => {
        const monitor = this.#queueIn(query);
        replyJson(response, 200, await monitor.read(() => scan(monitor.runtime, query)));
      });
    }
    this.#route("/api/runs", READING, async ({ response, query }) =>
      replyJson(response, 200, await readRuns(this.#workflowIn(query), query)),
    );
    for (const [path, change] of Object.entries(CHANGES)) {
      this.#routeChange(path, ({ request, query }) =>
        change(this.#queueIn(query).queue, query, request),
      );
    }
    for (const [path, change] of Object.entries(RUN_CHANGES)) {
      this.#routeChange(path, ({ request, query }) =>
        change(this.#workflowIn(query), query, request),
      );
    }
  }

  has(path: string): boolean {
    return this.#routes.has(path);
  }

  /** Never rejects: whoever asked is told of any failure. */
  async answer(path: string, exchange: Exchange): Promise<void> {
    try {
      await this.#answer(path, exchange);
    } catch (error) {
      const { response } = exchange;
      const status = error instanceof HttpError ? error.status : 503;
      // Something else, such as the application's timeout, has answered meanwhile.
      if (response.headersSent) response.end();
      else replyJson(response, status, { error: reasonOf(error) });
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#updates.close();
    this.#monitors.close();
  }

  #queueIn(query: URLSearchParams): QueueMonitor {
    this.#monitors.sync();
    return this.#monitors.queueList.find(query.get("queue"));
  }

  #workflowIn(query: URLSearchParams): WorkflowLike {
    this.#monitors.sync();
    return this.#monitors.workflowList.find(query.get("workflow")).workflow;
  }

  #routeChange(path: string, change: (exchange: Exchange) => Promise<object>): void {
    this.#route(path, ["POST"], async (exchange) => {
      if (this.#monitors.readOnly) throw new HttpError(403, "This dashboard is read-only");
      replyJson(exchange.response, 200, await change(exchange));
    });
  }

  #route(path: string, methods: readonly string[], answer: Route["answer"]): void {
    this.#routes.set(path, { methods, answer });
  }

  #answer(path: string, exchange: Exchange): void | Promise<void> {
    const { request, response, query } = exchange;
    const route = this.#routes.get(path);
    if (!route) throw new HttpError(404, "There is nothing at this path");
    if (this.#isClosed) throw new HttpError(503, "The dashboard is closed");
    if (!this.#access.isAuthorized(request, query)) {
      if (path === "/") return replyPage(response, 401);
      throw new HttpError(401, "The token is missing or wrong");
    }
    if (!route.methods.includes(request.method ?? "")) {
      response.setHeader("Allow", route.methods.join(", "));
      throw new HttpError(405, `Use ${route.methods[0]} here`);
    }
    if (request.method === "POST" && !this.#access.isTrustedOrigin(request)) {
      throw new HttpError(403, "A change must come from the dashboard's own origin");
    }
    return route.answer(exchange);
  }
}
