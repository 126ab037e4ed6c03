import type { ServerResponse } from "node:http";
import { type CancelTimer, startTimer } from "@millrace/internal";
import { reasonOf } from "../../observe/reasonOf.js";
import type { Board } from "../screen/Board.js";
import { readView } from "../screen/readView.js";
import type { Screen, View } from "../screen/Screen.js";
import { writeHead } from "./reply.js";

/** The least time between two updates, however busy the queues are. */
const THROTTLE_MS = 250;
/** Charts move with time, and no store tells of another process's runs. */
const TICK_MS = 1000;
/** After a slow read the feed rests this many times as long, up to the limit. */
const REST_FACTOR = 10;
const LONGEST_REST_MS = 3000;
/** Proxies cut a silent stream, and a page takes it for dead. */
const PING_MS = 10_000;

interface Viewer {
  readonly response: ServerResponse;
  readonly query: string;
  readonly sent: Partial<Record<keyof Screen, string>>;
  wroteAt: number;
}

/**
 * Sends each open page what has changed on its screen, as server-sent events. One round of reads
 * serves them all, and the stores are subscribed to only while there is a page.
 */
export class Feed {
  readonly #board: Board;
  readonly #viewers = new Set<Viewer>();
  #cancelRound: CancelTimer | undefined;
  #isResting = false;
  #isStale = false;

  constructor(board: Board) {
    this.#board = board;
  }

  add(response: ServerResponse, query: URLSearchParams): void {
    // The page may have left while the application's middleware was busy.
    if (response.destroyed) return;
    const viewer = { response, query: `${query}`, sent: {}, wroteAt: Date.now() };
    writeHead(response, 200, "text/event-stream", { "X-Accel-Buffering": "no" });
    response.write("retry: 1000\n\n");
    response.on("close", () => this.#remove(viewer));
    this.#viewers.add(viewer);
    this.#board.watch(this.#changed);
    this.#changed();
  }

  close(): void {
    for (const viewer of this.#viewers) {
      this.#remove(viewer);
      viewer.response.end();
    }
  }

  #remove(viewer: Viewer): void {
    if (this.#viewers.delete(viewer) && this.#viewers.size === 0) this.#board.unwatch();
  }

  readonly #changed = (): void => {
    this.#isStale = true;
    if (!this.#isResting) this.#schedule(0);
  };

  #schedule(ms: number): void {
    this.#cancelRound?.();
    this.#isResting = ms === 0;
    this.#cancelRound = startTimer(ms, () => void this.#round(), { keepAlive: false });
  }

  async #round(): Promise<void> {
    this.#isResting = this.#viewers.size > 0;
    if (!this.#isResting) return;
    this.#isStale = false;
    const start = performance.now();
    await this.#update();
    const cost = performance.now() - start;
    const rest = Math.min(Math.max(cost * REST_FACTOR, THROTTLE_MS), LONGEST_REST_MS);
    const next = (): void => this.#schedule(this.#isStale ? 0 : Math.max(TICK_MS - rest, 0));
    startTimer(rest, next, { keepAlive: false });
  }

  async #update(): Promise<void> {
    const board = this.#board;
    const summary = board.refresh().then(() => JSON.stringify(board.summary));
    const views = new Map<string, Promise<string>>();
    const viewOf = (query: string): Promise<string> =>
      summary
        .then(() => readView(board, new URLSearchParams(query)))
        .catch((error): View => ({ kind: "problem", message: reasonOf(error) }))
        .then((view) => JSON.stringify(view));
    // Each view tells of a failure to read the summary.
    const known = await summary.catch(() => undefined);
    // A page that cannot keep up misses updates, instead of having them kept for it.
    const ready = [...this.#viewers].filter(({ response }) => !response.writableNeedDrain);
    await Promise.all(
      ready.map(async (viewer) => {
        const view = views.get(viewer.query) ?? viewOf(viewer.query);
        views.set(viewer.query, view);
        this.#send(viewer, { summary: known, view: await view });
      }),
    );
  }

  #send(viewer: Viewer, parts: Record<keyof Screen, string | undefined>): void {
    const changes = (["summary", "view"] as const)
      .filter((part) => parts[part] !== undefined && parts[part] !== viewer.sent[part])
      .map((part) => `"${part}":${parts[part]}`);
    const isDue = changes.length > 0 || Date.now() - viewer.wroteAt >= PING_MS;
    if (!isDue || !this.#viewers.has(viewer)) return;
    Object.assign(viewer.sent, parts);
    viewer.wroteAt = Date.now();
    viewer.response.write(`data: {${changes.join()}}\n\n`);
  }
}
