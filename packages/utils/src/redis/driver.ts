import { check, type Rule, withMethods } from "@millrace/internal";

/** A client of ioredis or of node-redis, for one server. It stays yours to connect and to close. */
export interface RedisClient {
  sendCommand(...parameters: never[]): unknown;
  duplicate(...parameters: never[]): unknown;
}

/** A connection of its own for one subscription. It does not reconnect. */
export interface Subscriber {
  subscribe(channel: string, onMessage: (message: string) => void): Promise<void>;
  ping(): Promise<unknown>;
  close(): void;
}

/** The two libraries behind one interface. */
export interface RedisDriver {
  /** A `keyPrefix` of the client's that `send` does not apply by itself. */
  readonly keyPrefix: string;
  send(command: string, ...args: string[]): Promise<unknown>;
  newSubscriber(onError: (error: Error) => void): Subscriber;
}

interface Common {
  connect(): Promise<unknown>;
  ping(): Promise<unknown>;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "end", listener: () => void): unknown;
  on(event: "message", listener: (channel: string, message: string) => void): unknown;
}

interface Ioredis extends Common {
  call(command: string, ...args: string[]): Promise<unknown>;
  duplicate(overrides: object): Ioredis;
  subscribe(channel: string): Promise<unknown>;
  disconnect(): void;
}

interface NodeRedis extends Common {
  readonly options?: { readonly socket?: object; readonly keyPrefix?: string | Buffer };
  readonly isOpen: boolean;
  sendCommand(args: string[]): Promise<unknown>;
  duplicate(overrides: object): NodeRedis;
  subscribe(channel: string, listener: (message: string) => void): Promise<unknown>;
  destroy(): void;
}

const hasMethods = /* @__PURE__ */ withMethods("", "sendCommand", "duplicate", "subscribe");

const aClient: Rule = {
  allowed: "an ioredis or node-redis client for one server (not a URL, a pool or a cluster)",
  test: (value) => {
    const cluster = value as { isCluster?: boolean; masters?: unknown };
    return hasMethods.test(value) && !cluster.isCluster && !("masters" in cluster);
  },
};

export function driverOf(caller: string, client: RedisClient): RedisDriver {
  // A URL may hold a password, so the error does not quote it.
  check(caller, "client", typeof client === "string" ? "…" : client, aClient);
  return "call" in client
    ? ioredis(client as unknown as Ioredis)
    : nodeRedis(client as unknown as NodeRedis);
}

function ioredis(client: Ioredis): RedisDriver {
  return {
    keyPrefix: "",
    // In lower case, or ioredis would not find the keys to put its `keyPrefix` on.
    send: (command, ...args) => client.call(command.toLowerCase(), ...args),
    newSubscriber(onError) {
      const own = client.duplicate({
        lazyConnect: true,
        retryStrategy: null,
        disconnectTimeout: 0,
      });
      own.on("error", onError);
      own.on("end", () => onError(new Error("Connection is closed")));
      return {
        async subscribe(channel, onMessage) {
          own.on("message", (_, message) => onMessage(message));
          await own.connect();
          await own.subscribe(channel);
        },
        ping: () => own.ping(),
        close: () => own.disconnect(),
      };
    },
  };
}

function nodeRedis(client: NodeRedis): RedisDriver {
  return {
    keyPrefix: String(client.options?.keyPrefix ?? ""),
    send: (...args) => client.sendCommand(args),
    newSubscriber(onError) {
      // `destroy` does not reach a socket that is still connecting; the signal does.
      const closing = new AbortController();
      const socket = {
        ...client.options?.socket,
        reconnectStrategy: false,
        signal: closing.signal,
      };
      const own = client.duplicate({ socket });
      own.on("error", onError);
      return {
        async subscribe(channel, onMessage) {
          await own.connect();
          await own.subscribe(channel, (message) => onMessage(message));
        },
        ping: () => own.ping(),
        close() {
          if (own.isOpen) own.destroy();
          closing.abort();
        },
      };
    },
  };
}
