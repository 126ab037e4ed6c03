import { derived, state } from "@millrace/core";
import {
  aFunction,
  aName,
  anObject,
  anything,
  aPositiveDuration,
  type CancelTimer,
  checkOptions,
  startTimer,
} from "@millrace/internal";
import { type Backoff, exponential } from "@millrace/utils";
import { ErrorStore } from "../../base/ErrorStore.js";
import { retryDelay } from "../../base/retryDelay.js";
import type { MessageTransport, TransportStatus } from "../MessageTransport.js";
import { MAX_FRAME_BYTES } from "../wire/limits.js";
import {
  BAD_FRAME,
  BAD_TOKEN,
  DEFAULT_HEARTBEAT_MS,
  HeartbeatSocket,
  NORMAL,
  SUBPROTOCOL,
  tokenProtocol,
  type WebSocketLike,
} from "./HeartbeatSocket.js";
import { Listeners } from "./Listeners.js";

export interface WsTransportOptions {
  /** A `ws:` or `wss:` address. Over `ws:`, the token and the messages can be read on the way. */
  url: string | URL;
  /** The server's token. Default: none. With a wrong one it keeps trying, and says so on `error`. */
  token?: string;
  /**
   * The wait before each new try; null closes the transport. Default: from 100 ms up to 5 s, with
   * jitter. Without jitter, all the peers of a restarted server come back at once.
   */
  backoff?: Backoff;
  /**
   * How often to check the link, which is dead after two checks with no answer. Default: 5,000. It
   * must cover the longest that the peer blocks, and the time that the largest frame takes.
   */
  heartbeatMs?: number;
}

type Dial = (url: string, protocols: string[]) => WebSocketLike;

const CALLER = "wsMessageTransport";

/** Dials a `wsMessageServer`, from Node or a browser, and dials again whenever the link is lost. */
export function wsMessageTransport(options: WsTransportOptions): Required<MessageTransport> {
  const url = checkArguments(options);
  const { token, heartbeatMs = DEFAULT_HEARTBEAT_MS } = options;
  const backoff = options.backoff ?? exponential({ maxDelay: 5000, jitter: 0.5 });
  const protocols = token === undefined ? [SUBPROTOCOL] : [SUBPROTOCOL, tokenProtocol(token)];
  const status = state<TransportStatus>("connecting");
  const errors = new ErrorStore(CALLER);
  const listeners = new Listeners<string>(CALLER, errors.report);
  let socket: HeartbeatSocket | undefined;
  let cancelWait: CancelTimer | undefined;
  let failures = 0;
  let isClosed = false;

  const setStatus = (next: TransportStatus): void => errors.guard(() => status.set(next));

  async function connect(): Promise<void> {
    const dial = await loadDial();
    if (isClosed) return;
    const settings = { caller: CALLER, heartbeatMs, isOpen: false };
    socket = new HeartbeatSocket(dial(url, protocols), settings, {
      onFrame: listeners.tell,
      onReady: () => setStatus("connected"),
      onEnd(error, code) {
        // A refusal would only be repeated, so the waits go on growing.
        if (status.get() === "connected" && code !== BAD_FRAME) failures = 0;
        if (error && (code === BAD_TOKEN || code === BAD_FRAME)) errors.report(error);
        else if (error) errors.note(error);
        reconnect(error);
      },
    });
  }

  /** These failures are of the program or the page, such as `ws:` from `https:`, and last. */
  function giveUp(error: unknown): void {
    errors.report(error);
    close();
  }

  function reconnect(error: Error | undefined): void {
    if (isClosed) return;
    socket = undefined;
    try {
      const delay = retryDelay(CALLER, { maxRetries: Infinity, backoff }, ++failures, error);
      if (delay !== null) cancelWait = startTimer(delay, () => connect().catch(giveUp));
      if (status.get() === "connected") setStatus("disconnected");
      if (delay === null) close();
    } catch (backoffError) {
      giveUp(backoffError);
    }
  }

  function close(): void {
    isClosed = true;
    cancelWait?.();
    socket?.close(NORMAL, "closed");
    setStatus("closed");
  }

  connect().catch(giveUp);
  return {
    status: derived([status], () => status.get(), { name: `${CALLER}.status` }),
    error: errors.store,
    send: (frame) => socket?.send(frame),
    onMessage: listeners.add,
    drop(reason) {
      if (!socket) return;
      socket.close(BAD_FRAME, reason);
      reconnect(new Error(reason));
    },
    close,
  };
}

/** `ws` is preferred even where Node has a WebSocket, since it can limit frames and end a dead link. */
async function loadDial(): Promise<Dial> {
  // Bundlers and jsdom resolve `ws` to a stub, which has no such export.
  const NodeSocket = globalThis.process?.versions?.node && (await import("ws")).WebSocket;
  if (!NodeSocket) return (url, protocols) => new WebSocket(url, protocols) as WebSocketLike;
  const options = { maxPayload: MAX_FRAME_BYTES, perMessageDeflate: false };
  return (url, protocols) => new NodeSocket(url, protocols, options) as WebSocketLike;
}

/** Neither the address nor the token is quoted, since errors end up in logs. */
function checkArguments(options: WsTransportOptions): string {
  if (!anObject.test(options)) throw new TypeError(`${CALLER}: options must be { url, token }`);
  const rules = { url: anything, token: anything, backoff: aFunction };
  checkOptions(CALLER, options, { ...rules, heartbeatMs: aPositiveDuration });
  if (options.token !== undefined && !aName.test(options.token)) {
    throw new TypeError(`${CALLER}: token must be ${aName.allowed}; its value is not shown here`);
  }
  const url = String(options.url);
  if (/^wss?:\/\/[^#]+$/i.test(url) && URL.canParse(url)) return url;
  throw new TypeError(`${CALLER}: url must be a ws:// or wss:// address with no #fragment`);
}
