import { type CancelTimer, startTimer, toError } from "@millrace/internal";
import type { PostgresListener } from "../adapter/PostgresConnection.js";
import { reconnectDelay } from "../timing/backoff.js";
import {
  answerWithin,
  cannotConnect,
  type DriverClient,
  dropSocket,
  quoteIdentifier,
} from "./driver.js";

interface Registration {
  readonly channel: string;
  readonly listener: PostgresListener;
  /** The connection on which it was last told that it is listening. */
  heardOn?: DriverClient;
}

/**
 * The one LISTEN connection. It exists while anybody listens, and loops: connect, bring the
 * server's channels in line with ours, wait until they change or a heartbeat is due, and again.
 * Any failure drops it, and the next attempt starts after a delay.
 */
export class ListenConnection {
  readonly #newClient: () => DriverClient;
  readonly #timeout: number;
  readonly #registrations = new Set<Registration>();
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
    const registration = { channel, listener };
    this.#registrations.add(registration);
    this.#changed();
    return () => {
      if (this.#registrations.delete(registration)) this.#changed();
    };
  }

  /** Tells each listener to look at its tables, as after a reconnection. */
  announceAgain(): void {
    for (const { listener } of [...this.#registrations])
      guard(listener, () => listener.onListening?.());
  }

  close(): void {
    this.#registrations.clear();
    this.#changed();
  }

  #changed(): void {
    this.#hasChanged = true;
    if (this.#registrations.size === 0) this.#disconnect();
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
      for (const registration of this.#registrations) {
        const { listener } = registration;
        if (registration.channel === channel) guard(listener, () => listener.onMessage(payload));
      }
    });
    this.#serve(client).catch((error) => this.#lost(client, toError(error)));
  }

  async #serve(client: DriverClient): Promise<void> {
    await this.#answer(client.connect()).catch((error) => Promise.reject(cannotConnect(error)));
    let channels = new Set<string>();
    while (this.#client === client) {
      this.#hasChanged = false;
      const registrations = [...this.#registrations];
      const wanted = new Set(registrations.map(({ channel }) => channel));
      const changes = commands("LISTEN", wanted, channels) + commands("UNLISTEN", channels, wanted);
      await this.#answer(client.query(changes || "SELECT 1"));
      channels = wanted;
      this.#failures = 0;
      for (const registration of registrations) this.#announce(registration, client);
      if (!this.#hasChanged && this.#client === client) await this.#waitForChange();
    }
  }

  #announce(registration: Registration, client: DriverClient): void {
    if (registration.heardOn === client || !this.#registrations.has(registration)) return;
    registration.heardOn = client;
    guard(registration.listener, () => registration.listener.onListening?.());
  }

  /** Ends early on `#disconnect`, because pg never settles a `connect` that we abandon. */
  #answer(answer: Promise<unknown>): Promise<unknown> {
    const abandoned = new Promise<void>((resolve) => {
      this.#abandon = resolve;
    });
    return answerWithin(this.#timeout, Promise.race([answer, abandoned]));
  }

  #waitForChange(): Promise<void> {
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
    this.#disconnect();
    this.#retryLater(error);
  }

  #retryLater(error: Error): void {
    this.#cancelReconnect = startTimer(reconnectDelay(this.#failures++), () => this.#connect());
    for (const { listener } of [...this.#registrations]) listener.onError(error);
  }

  #disconnect(): void {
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
