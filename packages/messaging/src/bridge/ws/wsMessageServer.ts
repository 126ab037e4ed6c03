import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { Store } from "@millrace/core";
import {
  aName,
  anything,
  aPositiveDuration,
  checkOptions,
  type Rule,
  show,
  withMethods,
} from "@millrace/internal";
import { WebSocket, WebSocketServer } from "ws";
import { isSameOrigin } from "../../base/access/isSameOrigin.js";
import { checkExposure, isLoopbackUrl } from "../../base/access/loopback.js";
import { checkToken, isToken, warnIfTokenUnset } from "../../base/access/token.js";
import { ErrorStore } from "../../base/ErrorStore.js";
import { coded } from "../../base/errors.js";
import type { MessageServer, MessageTransport } from "../MessageTransport.js";
import {
  BAD_TOKEN,
  DEFAULT_HEARTBEAT_MS,
  HeartbeatSocket,
  SUBPROTOCOL,
  TOKEN_PREFIX,
  tokenProtocol,
  type WebSocketLike,
} from "../socket/HeartbeatSocket.js";
import { Listeners } from "../socket/Listeners.js";
import { MAX_FRAME_BYTES } from "../wire/limits.js";
import { peerTransport } from "./peerTransport.js";

export interface WsServerOptions {
  /** Default: 0, which takes any free port. */
  port?: number;
  /** The address to bind. Default: `"127.0.0.1"`. Any that is not loopback needs a `token`. */
  host?: string;
  /** Your own HTTP or HTTPS server, in place of `port` and `host`. It is left open at `close`. */
  server?: Server;
  /** The only path to accept. Default: all, which takes the upgrades of a `server`'s other WebSockets too. */
  path?: string;
  /** What each peer must give. Default: none, so any program on this machine may connect. */
  token?: string;
  /**
   * The origins whose pages may connect, such as `"https://app.example.com"`. Default: pages on
   * loopback and, with a token, pages from the server's own host.
   */
  origins?: readonly string[];
  /**
   * How often to check each link, which is dead after two checks with no answer. Default: 5,000. It
   * must cover the longest that a peer blocks, and the time that the largest frame takes.
   */
  heartbeatMs?: number;
}

export interface WsMessageServer extends MessageServer {
  /** 0 if a `server` that was passed in has not listened on one yet. */
  readonly port: number;
  readonly error: Store<Error | undefined>;
  /** Resolves when every connection has ended and the port is free. */
  close(): Promise<void>;
}

const CALLER = "wsMessageServer";

const aPort: Rule = {
  allowed: "a whole number from 0 to 65535",
  test: (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) < 65_536,
};
const aPath: Rule = {
  allowed: 'a path that starts with "/"',
  test: (value) => typeof value === "string" && value.startsWith("/"),
};
const someOrigins: Rule = {
  allowed: 'an array of origins such as "https://app.example.com", with no path',
  test: (value) =>
    Array.isArray(value) &&
    value.every((origin) => typeof origin === "string" && /^[a-z-]+:\/\/[^/*A-Z]+$/.test(origin)),
};

const TOO_BIG = 1009;
/** The codes with which `ws` itself closes a connection that breaks the WebSocket protocol. */
const FAULTS = [1002, 1007, 1008];

/** `ws` closes on a bad frame with a bare code. This adds the reason. */
class WebSocketWithReasons extends WebSocket {
  override close(code?: number, reason?: string | Buffer): void {
    if (reason !== undefined || code === undefined) super.close(code, reason);
    else if (code === TOO_BIG) {
      super.close(code, `oversized frame: the limit is ${MAX_FRAME_BYTES} bytes`);
    } else super.close(code, FAULTS.includes(code) ? "malformed WebSocket frame" : undefined);
  }
}

/** Accepts any number of `wsMessageTransport` peers. Pass it to `topicBridge`. */
export async function wsMessageServer(options: WsServerOptions = {}): Promise<WsMessageServer> {
  checkArguments(options);
  const { path, token, origins, heartbeatMs = DEFAULT_HEARTBEAT_MS } = options;
  const http = options.server ?? (await listen(options));
  const errors = new ErrorStore(CALLER);
  const peers = new Set<MessageTransport>();
  const listeners = new Listeners<MessageTransport>(CALLER, errors.report);
  const accepting = upgrader(MAX_FRAME_BYTES);
  // A browser hides an HTTP status, so a wrong token is reported in a close frame. Nothing is read.
  const refusing = upgrader(1);
  const settings = { caller: CALLER, heartbeatMs, errors };
  let port = portOf(http);
  let closing: Promise<void> | undefined;

  function accept(webSocket: WebSocket): void {
    const onEnd = (): void => void peers.delete(peer);
    const peer = peerTransport(webSocket as WebSocketLike, { ...settings, onEnd });
    peers.add(peer);
    listeners.tell(peer);
  }

  function refuse(webSocket: WebSocket): void {
    const ignoring = { onFrame() {}, onEnd() {} };
    const socket = new HeartbeatSocket(
      webSocket as WebSocketLike,
      { ...settings, isOpen: false },
      ignoring,
    );
    socket.close(BAD_TOKEN, "the token is wrong or missing");
  }

  function onUpgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    const refused = (why: string): void =>
      errors.note(coded("MILLRACE_REFUSED", `${CALLER}: refused a peer: ${why}`));
    if (path !== undefined && request.url?.split("?")[0] !== path) {
      if (http.listenerCount("upgrade") === 1) respond(stream, 404);
      return;
    }
    try {
      // A server that was passed in may have been bound since.
      checkBinding(http, token);
    } catch (error) {
      errors.report(error);
      respond(stream, 403);
      return;
    }
    if (!hasAllowedOrigin(request, origins, token)) {
      refused(`its origin ${show(request.headers.origin)} is not allowed; see the origins option`);
      respond(stream, 403);
    } else if (hasToken(request, token)) {
      accepting.handleUpgrade(request, stream, head, accept);
    } else {
      refused("its token is wrong or missing");
      const isOurs = protocolsOf(request).includes(SUBPROTOCOL);
      if (isOurs) refusing.handleUpgrade(request, stream, head, refuse);
      else respond(stream, 401);
    }
  }

  async function close(): Promise<void> {
    http.off("upgrade", onUpgrade);
    for (const peer of peers) peer.close();
    const servers = options.server ? [accepting, refusing] : [accepting, refusing, http];
    const closed = servers.map((server) => new Promise((resolve) => server.close(resolve)));
    if (!options.server) http.closeAllConnections();
    await Promise.all(closed);
  }

  http.on("upgrade", onUpgrade);
  if (!options.server) http.on("error", errors.report);
  return {
    get port() {
      port = portOf(http) || port;
      return port;
    },
    error: errors.store,
    onPeer(listener) {
      const stop = listeners.add(listener);
      for (const peer of [...peers]) listener(peer);
      return stop;
    },
    close() {
      closing ??= close();
      return closing;
    },
  };
}

function checkArguments(options: WsServerOptions): void {
  checkOptions(CALLER, options, {
    port: aPort,
    host: aName,
    server: withMethods("an HTTP server", "on", "address", "listenerCount"),
    path: aPath,
    token: anything,
    origins: someOrigins,
    heartbeatMs: aPositiveDuration,
  });
  const { server, port, host, token } = options;
  checkToken(CALLER, token);
  if (host !== undefined) checkExposure(CALLER, host, token);
  warnIfTokenUnset(CALLER, options);
  if (!server) return;
  if (port !== undefined || host !== undefined) {
    throw new TypeError(`${CALLER}: give either server, or port and host`);
  }
  checkBinding(server, token);
}

function checkBinding(server: Server, token: string | undefined): void {
  const address = server.address();
  if (address && typeof address === "object") checkExposure(CALLER, address.address, token);
}

function portOf(server: Server): number {
  const address = server.address();
  return typeof address === "object" ? (address?.port ?? 0) : 0;
}

async function listen({ port = 0, host = "127.0.0.1" }: WsServerOptions): Promise<Server> {
  const server = createServer((_, response) => {
    response.writeHead(426, { Upgrade: "websocket", Connection: "close" }).end();
  });
  await once(server.listen(port, host), "listening");
  return server;
}

function upgrader(maxPayload: number): WebSocketServer {
  return new WebSocketServer({
    noServer: true,
    maxPayload,
    WebSocket: WebSocketWithReasons,
    // The default would answer with the first that was offered, which might be the token.
    handleProtocols: (offered) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  });
}

function respond(stream: Duplex, status: number): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0`;
  // A peer that hangs up before it is refused has lost nothing.
  stream.on("error", () => stream.destroy());
  stream.end(`${head}\r\n\r\n`, () => stream.destroy());
}

function protocolsOf({ headers }: IncomingMessage): string[] {
  return headers["sec-websocket-protocol"]?.split(",").map((name) => name.trim()) ?? [];
}

function hasToken(request: IncomingMessage, token: string | undefined): boolean {
  if (token === undefined) return true;
  const given = protocolsOf(request).find((name) => name.startsWith(TOKEN_PREFIX));
  return isToken(given, tokenProtocol(token));
}

/** Any page can make its visitor's browser dial any address, but cannot hide where it is from. */
function hasAllowedOrigin(
  { headers }: IncomingMessage,
  origins: readonly string[] | undefined,
  token: string | undefined,
): boolean {
  // The second is the header's name in version 8 of WebSocket, which `ws` also serves.
  const origin = headers.origin ?? (headers["sec-websocket-origin"] as string | undefined);
  if (origin === undefined) return true;
  if (origins) return origins.includes(origin);
  // A stranger's name can be made to resolve to this machine, so a matching Host alone proves nothing.
  return isLoopbackUrl(origin) || (token !== undefined && isSameOrigin(headers));
}
