import type { PageData } from "../PageData.js";
import { ApiError, call, urlOf } from "./api.js";
import { route } from "./route.js";

const RETRY_MS = 1500;
/** The server writes every ten seconds at least. */
const SILENCE_MS = 25_000;

export type ConnectionStatus = "connecting" | "live" | "frozen" | "offline" | "locked";

/** Keeps the data that the address names up to date. */
export class LiveData {
  data: Partial<PageData> = {};
  status: ConnectionStatus = "connecting";
  #isFrozen = false;
  #leave = new AbortController();
  #timer: number | undefined;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  toggleFrozen(): void {
    this.#isFrozen = !this.#isFrozen;
    if (!this.#isFrozen) {
      void this.open();
      return;
    }
    this.close();
    this.#show("frozen");
  }

  close(): void {
    this.#leave.abort();
    clearTimeout(this.#timer);
  }

  /** Reads the data now, without waiting for the server's next update, and then follows it. */
  async open(): Promise<void> {
    this.close();
    this.#leave = new AbortController();
    const { signal } = this.#leave;
    const status = this.#isFrozen ? "frozen" : "live";
    this.#after(SILENCE_MS, () => this.#lost());
    try {
      this.#show(status, await call<PageData>(`api/screen?${route()}`, { signal }));
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof ApiError)) return this.#lost();
      if (error.status === 401) {
        this.close();
        return this.#show("locked");
      }
      this.#show(status, { view: { kind: "problem", message: error.message } });
    }
    // A browser has only six connections to a server, which hidden tabs must not hold.
    if (this.#isFrozen || document.hidden) this.close();
    else this.#follow(signal);
  }

  #follow(signal: AbortSignal): void {
    const source = new EventSource(urlOf(`api/events?${route()}`));
    signal.addEventListener("abort", () => source.close());
    source.onerror = () => this.#lost();
    source.onmessage = ({ data }: MessageEvent<string>) => {
      this.#after(SILENCE_MS, () => this.#lost());
      this.#show("live", JSON.parse(data));
    };
  }

  #lost(): void {
    this.close();
    this.#after(RETRY_MS, () => void this.open());
    this.#show("offline");
  }

  #after(ms: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(action, ms);
  }

  #show(status: ConnectionStatus, changes?: Partial<PageData>): void {
    this.status = status;
    this.data = { ...this.data, ...changes };
    this.#onChange();
  }
}
