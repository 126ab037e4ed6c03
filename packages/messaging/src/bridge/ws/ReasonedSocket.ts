import { WebSocket } from "ws";
import { MAX_FRAME_BYTES } from "../wire/limits.js";

const TOO_BIG = 1009;
/** The codes with which `ws` itself closes a connection that breaks the WebSocket protocol. */
const FAULTS = [1002, 1007, 1008];

/** `ws` closes on a bad frame with a bare code. This adds the reason. */
export class ReasonedSocket extends WebSocket {
  override close(code?: number, reason?: string | Buffer): void {
    if (reason !== undefined || code === undefined) super.close(code, reason);
    else if (code === TOO_BIG) {
      super.close(code, `oversized frame: the limit is ${MAX_FRAME_BYTES} bytes`);
    } else super.close(code, FAULTS.includes(code) ? "malformed WebSocket frame" : undefined);
  }
}
