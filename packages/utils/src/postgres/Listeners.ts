import { type CancelTimer, startTimer, toError } from "@millrace/internal";
import type { PostgresListener } from "../adapter/PostgresConnection.js";
import { exponential } from "../backoff/backoff.js";
import {
  answerWithin,
  cannotConnect,
  type DriverClient,
  dropSocket,
  quoteIdentifier,
} from "./driver.js";

interface Subscription {
  readonly channel: string;
  readonly listener: PostgresListener;
  /** The connection on which it was last told that it is listening. */
  heardOn?: DriverClient;
}

const reconnectDelay = /* @__PURE__ */ exponential({ base: 50, maxDelay: 2000, jitter: "equal" });

/**
 * The one LISTEN connection. It exists while anybody listens, and goes round: connect, bring the
 * server's channels in line with ours, rest until they change or a heartbeat is due, and again.
 * Any failure drops it, and the next round starts after a delay.
 */
export class Listeners {
  readonly #newClient: () => DriverClient;
  readonly #timeout: number;
  readonly #subscriptions = new Set<Subscription>();
  #client: DriverClient | undefined;
  #failures = 0;
  #cancelReconnect: CancelTimer | undefined;
  #hasChanged = false;
  #wake: (() => void) | undefined;
  #abandon: (() => void) | undefined;

  constructor(newClient: () => DriverClient, timeout: number) {
    this.#newClient = newClient;
    this.#timeout = timeout;
  }

  add(channel: string, listener: PostgresListener): () => void {
    const subscription = { channel, listener };
    this.#subscriptions.add(subscription);
    this.#changed();
    return () => {
      if (this.#subscriptions.delete(subscription)) this.#changed();
    };
  }

  close(): void {
    this.#subscriptions.clear();
    this.#changed();
  }

  #changed(): void {
    this.#hasChanged = true;
    if (this.#subscriptions.size === 0) this.#hangUp();
    else if (this.#client) this.#wake?.();
    else if (!this.#cancelReconnect) this.#connect();
  }

  #connect(): void {
    this.#cancelReconnect = undefined;
    let client: DriverClient;
    try {
      client = this.#newClient();
    } catch (error) {
      // pg reads the URL's certificate files here, and they may be in the middle of a renewal.
      this.#retryLater(cannotConnect(error));
      return;
    }
    this.#client = client;
    client.on("error", (error) => this.#lost(client, error));
    client.on("notification", ({ channel, payload = "" }) => {
      for (const subscription of this.#subscriptions) {
        const { listener } = subscription;
        if (subscription.channel === channel) guard(listener, () => listener.onMessage(payload));
      }
    });
    this.#serve(client).catch((error) => this.#lost(client, toError(error)));
  }

  async #serve(client: DriverClient): Promise<void> {
    await this.#answer(client.connect()).catch((error) => Promise.reject(cannotConnect(error)));
    let channels = new Set<string>();
    while (this.#client === client) {
      this.#hasChanged = false;
      const subscriptions = [...this.#subscriptions];
      const wanted = new Set(subscriptions.map(({ channel }) => channel));
      const changes = commands("LISTEN", wanted, channels) + commands("UNLISTEN", channels, wanted);
      await this.#answer(client.query(changes || "SELECT 1"));
      channels = wanted;
      this.#failures = 0;
      for (const subscription of subscriptions) this.#announce(subscription, client);
      if (!this.#hasChanged && this.#client === client) await this.#rest();
    }
  }

  #announce(subscription: Subscription, client: DriverClient): void {
    if (subscription.heardOn === client || !this.#subscriptions.has(subscription)) return;
    subscription.heardOn = client;
    guard(subscription.listener, () => subscription.listener.onListening?.());
  }

  /** Ends early on `#hangUp`, because pg never settles a `connect` that we abandon. */
  #answer(answer: Promise<unknown>): Promise<unknown> {
    const abandoned = new Promise<void>((resolve) => {
      this.#abandon = resolve;
    });
    return answerWithin(this.#timeout, Promise.race([answer, abandoned]));
  }

  #rest(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel();
        resolve();
      };
      const cancel = startTimer(this.#timeout / 3, wake);
      this.#wake = wake;
    });
  }

  #lost(client: DriverClient, error: Error): void {
    if (this.#client !== client) return;
    this.#hangUp();
    this.#retryLater(error);
  }

  #retryLater(error: Error): void {
    this.#cancelReconnect = startTimer(reconnectDelay(this.#failures++) ?? 0, () =>
      this.#connect(),
    );
    for (const { listener } of [...this.#subscriptions]) listener.onError(error);
  }

  #hangUp(): void {
    const client = this.#client;
    this.#client = undefined;
    this.#cancelReconnect?.();
    this.#cancelReconnect = undefined;
    this.#wake?.();
    this.#abandon?.();
    if (!client) return;
    void client.end();
    dropSocket(client);
  }
}

function commands(verb: string, channels: Set<string>, except: Set<string>): string {
  return [...channels]
    .filter((channel) => !except.has(channel))
    .map((channel) => `${verb} ${quoteIdentifier(channel)};`)
    .join("");
}

function guard(listener: PostgresListener, call: () => void): void {
  try {
    call();
  } catch (error) {
    listener.onError(toError(error));
  }
}
