import type { ServerResponse } from "node:http";
import { type CancelTimer, startTimer } from "@millrace/internal";
import { reasonOf } from "../../shared/describe.js";
import type { Monitors } from "../monitors/Monitors.js";
import type { PageData, View } from "../PageData.js";
import { readView } from "../views/readView.js";
import { writeHead } from "./reply.js";

/** The least time between two updates, however busy the queues are. */
const THROTTLE_MS = 250;
/** Charts move with time, and no store tells of another process's runs. */
const TICK_MS = 1000;
/** After a slow read, the next waits this many times as long, up to the limit. */
const BACKOFF_FACTOR = 10;
const MAX_BACKOFF_MS = 3000;
/** Proxies cut a silent stream, and a page takes it for dead. */
const PING_MS = 10_000;

interface Client {
  readonly response: ServerResponse;
  readonly query: string;
  readonly sent: Partial<Record<keyof PageData, string>>;
  wroteAt: number;
}

/**
 * Sends each open page what has changed in its data, as server-sent events. One round of reads
 * serves them all, and the stores are subscribed to only while there is a page.
 */
export class LiveUpdates {
  readonly #monitors: Monitors;
  readonly #clients = new Set<Client>();
  #cancelRound: CancelTimer | undefined;
  #isThrottled = false;
  #isStale = false;

  constructor(monitors: Monitors) {
    this.#monitors = monitors;
  }

  add(response: ServerResponse, query: URLSearchParams): void {
    // The page may have left while the application's middleware was busy.
    if (response.destroyed) return;
    const client = { response, query: `${query}`, sent: {}, wroteAt: Date.now() };
    writeHead(response, 200, "text/event-stream", { "X-Accel-Buffering": "no" });
    response.write("retry: 1000\n\n");
    response.on("close", () => this.#remove(client));
    this.#clients.add(client);
    this.#monitors.watch(this.#changed);
    this.#changed();
  }

  close(): void {
    for (const client of this.#clients) {
      this.#remove(client);
      client.response.end();
    }
  }

  #remove(client: Client): void {
    if (this.#clients.delete(client) && this.#clients.size === 0) this.#monitors.unwatch();
  }

  readonly #changed = (): void => {
    this.#isStale = true;
    if (!this.#isThrottled) this.#schedule(0);
  };

  #schedule(ms: number): void {
    this.#cancelRound?.();
    this.#isThrottled = ms === 0;
    this.#cancelRound = startTimer(ms, () => void this.#round(), { keepAlive: false });
  }

  async #round(): Promise<void> {
    this.#isThrottled = this.#clients.size > 0;
    if (!this.#isThrottled) return;
    this.#isStale = false;
    const start = performance.now();
    await this.#update();
    const cost = performance.now() - start;
    const wait = Math.min(Math.max(cost * BACKOFF_FACTOR, THROTTLE_MS), MAX_BACKOFF_MS);
    const next = (): void => this.#schedule(this.#isStale ? 0 : Math.max(TICK_MS - wait, 0));
    startTimer(wait, next, { keepAlive: false });
  }

  async #update(): Promise<void> {
    const monitors = this.#monitors;
    const summary = monitors.refresh().then(() => JSON.stringify(monitors.summary));
    const views = new Map<string, Promise<string>>();
    const viewOf = (query: string): Promise<string> =>
      summary
        .then(() => readView(monitors, new URLSearchParams(query)))
        .catch((error): View => ({ kind: "problem", message: reasonOf(error) }))
        .then((view) => JSON.stringify(view));
    // Each view tells of a failure to read the summary.
    const known = await summary.catch(() => undefined);
    // A page that cannot keep up misses updates, instead of having them kept for it.
    const ready = [...this.#clients].filter(({ response }) => !response.writableNeedDrain);
    await Promise.all(
      ready.map(async (client) => {
        const view = views.get(client.query) ?? viewOf(client.query);
        views.set(client.query, view);
        this.#send(client, { summary: known, view: await view });
      }),
    );
  }

  #send(client: Client, parts: Record<keyof PageData, string | undefined>): void {
    const changes = (["summary", "view"] as const)
      .filter((part) => parts[part] !== undefined && parts[part] !== client.sent[part])
      .map((part) => `"${part}":${parts[part]}`);
    const isDue = changes.length > 0 || Date.now() - client.wroteAt >= PING_MS;
    if (!isDue || !this.#clients.has(client)) return;
    Object.assign(client.sent, parts);
    client.wroteAt = Date.now();
    client.response.write(`data: {${changes.join()}}\n\n`);
  }
}
