import { state } from "@millrace/core";
import type { ErrorStore } from "../../base/ErrorStore.js";
import type { MessageTransport, TransportStatus } from "../MessageTransport.js";
import {
  BAD_FRAME,
  HeartbeatSocket,
  NORMAL,
  READY,
  type WebSocketLike,
} from "../socket/HeartbeatSocket.js";
import { Listeners } from "../socket/Listeners.js";

interface PeerSettings {
  readonly caller: string;
  readonly heartbeatMs: number;
  readonly errors: ErrorStore;
  onEnd(): void;
}

/** The server's end of one accepted connection. */
export function peerTransport(webSocket: WebSocketLike, settings: PeerSettings): MessageTransport {
  const { caller, heartbeatMs, errors } = settings;
  const status = state<TransportStatus>("connected");
  const listeners = new Listeners<string>(caller, errors.report);

  function end(how: TransportStatus): void {
    if (status.get() !== "connected") return;
    settings.onEnd();
    errors.guard(() => status.set(how));
  }

  const socket = new HeartbeatSocket(
    webSocket,
    { caller, heartbeatMs, isOpen: true },
    {
      onFrame: listeners.tell,
      onEnd(error) {
        if (error) errors.note(error);
        end(error ? "disconnected" : "closed");
      },
    },
  );
  socket.send(READY);
  return {
    status,
    send: (frame) => socket.send(frame),
    onMessage: listeners.add,
    drop(reason) {
      socket.close(BAD_FRAME, reason);
      end("disconnected");
    },
    close() {
      socket.close(NORMAL, "the server is closing");
      end("closed");
    },
  };
}
