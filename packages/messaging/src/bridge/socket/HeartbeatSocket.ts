import { type CancelTimer, startInterval, startTimer } from "@millrace/internal";
import { coded } from "../../base/errors.js";

/** The part that a browser's WebSocket and that of `ws` have in common. */
export interface WebSocketLike {
  readonly bufferedAmount: number;
  onmessage: ((event: { data: unknown }) => void) | null;
  onerror: ((event: { message?: string; error?: unknown }) => void) | null;
  onclose: ((event: { code: number; reason: string }) => void) | null;
  send(text: string): void;
  close(code?: number, reason?: string): void;
  /** Only in `ws`. */
  terminate?(): void;
}

export interface SocketListener {
  onFrame(text: string): void;
  /** The peer has accepted the connection. */
  onReady?(): void;
  /** Called once, unless this side closes it. `error` is undefined if the peer left in good order. */
  onEnd(error: Error | undefined, code: number): void;
}

export const SUBPROTOCOL = "millrace";
/** A browser can set no header but the list of subprotocols, and a URL would be logged. */
export const TOKEN_PREFIX = "millrace.token.";
export const DEFAULT_HEARTBEAT_MS = 5000;

// Scripts in a browser may only close with 1000, or with a code from 3000 up.
export const NORMAL = 1000;
export const BAD_FRAME = 4400;
export const BAD_TOKEN = 4401;

// Scripts can neither send nor see WebSocket's own pings. No frame of a bridge is one character long.
export const READY = "=";
const PING = "?";
const PONG = "!";

/** How many heartbeats in a row may go unanswered. */
const MOST_SILENT_BEATS = 2;
/** How many may pass while a peer talks but reads nothing, and the answers to it pile up. */
const MOST_BLOCKED_BEATS = 6;
const CLOSE_MS = 1000;
const REASON_BYTES = 123;

/** One WebSocket connection, with a heartbeat that also limits how long it may take to open. */
export class HeartbeatSocket {
  readonly #socket: WebSocketLike;
  readonly #listener: SocketListener;
  readonly #caller: string;
  readonly #stopHeartbeat: CancelTimer;
  #failure: { message?: string; error?: unknown } | undefined;
  #cancelKill: CancelTimer | undefined;
  /** Counted in beats and not by the clock, so that a stall of this process is not blamed on the peer. */
  #silentBeats = 0;
  /** Roughly how much has been sent, how much of it had left at the last beat, and since when that is. */
  #sent = 0;
  #gone = 0;
  #blockedBeats = 0;
  #isOpen: boolean;
  #hasEnded = false;

  constructor(
    socket: WebSocketLike,
    { caller, heartbeatMs, isOpen }: { caller: string; heartbeatMs: number; isOpen: boolean },
    listener: SocketListener,
  ) {
    this.#socket = socket;
    this.#listener = listener;
    this.#caller = caller;
    this.#isOpen = isOpen;
    this.#stopHeartbeat = startInterval(heartbeatMs, () => this.#beat(heartbeatMs));
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onerror = (event) => {
      this.#failure = event;
      // `ws` has sent a close frame with the cause, and would wait 30 s for the answer.
      this.#killLater();
    };
    socket.onclose = ({ code, reason }) => {
      this.#cancelKill?.();
      const why = reason || this.#failure?.message || `code ${code}`;
      const isOrderly = code === NORMAL && !this.#failure;
      this.#end(isOrderly ? undefined : `the connection ended: ${why}`, code);
    };
  }

  send(text: string): void {
    if (!this.#isOpen) return;
    this.#sent += text.length;
    this.#socket.send(text);
  }

  /** What has been sent is still delivered, if the peer takes it within a second. */
  close(code: number, reason: string): void {
    if (!this.#finish()) return;
    // Other characters take several bytes each.
    this.#socket.close(code, reason.replace(/[^ -~]/g, "?").slice(0, REASON_BYTES));
    this.#killLater();
  }

  #receive(data: unknown): void {
    if (this.#hasEnded) return;
    this.#silentBeats = 0;
    if (data === READY && !this.#isOpen) {
      this.#isOpen = true;
      this.#listener.onReady?.();
    } else if (data === PING) {
      this.#sendUnlessBusy(PONG);
    } else if (data !== PONG) {
      // Binary data goes the same way, to be refused where every other malformed frame is.
      this.#listener.onFrame(data as string);
    }
  }

  /** What is waiting to be sent shows life just as well, and a peer that reads nothing must cost nothing. */
  #sendUnlessBusy(text: string): void {
    if (this.#socket.bufferedAmount === 0) this.send(text);
  }

  #beat(heartbeatMs: number): void {
    const { bufferedAmount } = this.#socket;
    const gone = this.#sent - bufferedAmount;
    this.#blockedBeats = bufferedAmount > 0 && gone <= this.#gone ? this.#blockedBeats + 1 : 0;
    this.#gone = gone;
    const isSilent = ++this.#silentBeats > MOST_SILENT_BEATS;
    if (!isSilent && this.#blockedBeats < MOST_BLOCKED_BEATS) {
      this.#sendUnlessBusy(PING);
      return;
    }
    const fault = isSilent ? "was silent" : "read nothing";
    this.#end(
      `the peer ${fault} for ${(isSilent ? MOST_SILENT_BEATS : MOST_BLOCKED_BEATS) * heartbeatMs} ms`,
      0,
    );
    if (this.#socket.terminate) this.#socket.terminate();
    else this.#socket.close();
  }

  #killLater(): void {
    this.#cancelKill ??= startTimer(CLOSE_MS, () => this.#socket.terminate?.(), {
      keepAlive: false,
    });
  }

  /** Says whether it had not ended before. */
  #finish(): boolean {
    if (this.#hasEnded) return false;
    this.#hasEnded = true;
    this.#isOpen = false;
    this.#stopHeartbeat();
    return true;
  }

  #end(why: string | undefined, code: number): void {
    if (!this.#finish()) return;
    const kind = code === BAD_TOKEN ? "MILLRACE_REFUSED" : "MILLRACE_DISCONNECTED";
    const error = why === undefined ? undefined : coded(kind, `${this.#caller}: ${why}`);
    if (error && this.#failure?.error) error.cause = this.#failure.error;
    this.#listener.onEnd(error, code);
  }
}

/** A token in the few characters that a subprotocol's name may have: the hex of its UTF-8. */
export function tokenProtocol(token: string): string {
  const bytes = new TextEncoder().encode(token);
  return TOKEN_PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
