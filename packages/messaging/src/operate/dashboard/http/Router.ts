import type { IncomingMessage, ServerResponse } from "node:http";
import { reasonOf } from "../../observe/reasonOf.js";
import { METRICS_TYPE, readMetrics } from "../metrics/readMetrics.js";
import type { Board } from "../screen/Board.js";
import { readView } from "../screen/readView.js";
import type { Screen } from "../screen/Screen.js";
import { CHANGES } from "./changes.js";
import { Feed } from "./Feed.js";
import { Gate } from "./Gate.js";
import { Refusal } from "./Refusal.js";
import { reply, replyJson } from "./reply.js";
import { replyPage } from "./replyPage.js";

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
  readonly #board: Board;
  readonly #gate: Gate;
  readonly #feed: Feed;
  readonly #routes = new Map<string, Route>();
  #isClosed = false;

  constructor(board: Board, token: string | undefined) {
    this.#board = board;
    this.#gate = new Gate(token);
    this.#feed = new Feed(board);
    this.#route("/", READING, ({ response }) => replyPage(response, 200));
    this.#route("/metrics", READING, async ({ response }) =>
      reply(response, 200, METRICS_TYPE, await readMetrics(board)),
    );
    this.#route("/api/screen", READING, async ({ response, query }) => {
      await board.refresh();
      const view = await readView(board, query);
      replyJson(response, 200, { summary: board.summary, view } satisfies Screen);
    });
    this.#route("/api/events", ["GET"], ({ response, query }) => this.#feed.add(response, query));
    // Beside the page, not under /api, since that decides where its cookie is sent.
    this.#route("/session", ["POST"], ({ request, response }) => {
      if (token !== undefined) response.appendHeader("Set-Cookie", this.#gate.cookieFor(request));
      replyJson(response, 200, {});
    });
    for (const [path, change] of Object.entries(CHANGES)) {
      this.#route(path, ["POST"], async ({ response, query }) => {
        if (board.readOnly) throw new Refusal(403, "This dashboard is read-only");
        board.enrol();
        const { queue } = board.queueRoster.find(query.get("queue"));
        replyJson(response, 200, await change(queue, query));
      });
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
      const status = error instanceof Refusal ? error.status : 503;
      // Something else, such as the application's timeout, has answered meanwhile.
      if (response.headersSent) response.end();
      else replyJson(response, status, { error: reasonOf(error) });
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#feed.close();
    this.#board.close();
  }

  #route(path: string, methods: readonly string[], answer: Route["answer"]): void {
    this.#routes.set(path, { methods, answer });
  }

  #answer(path: string, exchange: Exchange): void | Promise<void> {
    const { request, response, query } = exchange;
    const route = this.#routes.get(path);
    if (!route) throw new Refusal(404, "There is nothing at this path");
    if (this.#isClosed) throw new Refusal(503, "The dashboard is closed");
    if (!this.#gate.admits(request, query)) {
      if (path === "/") return replyPage(response, 401);
      throw new Refusal(401, "The token is missing or wrong");
    }
    if (!route.methods.includes(request.method ?? "")) {
      response.setHeader("Allow", route.methods.join(", "));
      throw new Refusal(405, `Use ${route.methods[0]} here`);
    }
    if (request.method === "POST" && !this.#gate.trusts(request)) {
      throw new Refusal(403, "A change must come from the dashboard's own origin");
    }
    return route.answer(exchange);
  }
}
