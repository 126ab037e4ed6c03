import type { Store } from "@millrace/core";

/** `connecting` is before the first connection, `disconnected` between two, and `closed` is for good. */
export type TransportStatus = "connecting" | "connected" | "disconnected" | "closed";

/**
 * A link to one peer. While `status` stays `connected`, frames must arrive whole, in order and
 * once. Any may be lost when it changes: the bridge then works out what to send again.
 */
export interface MessageTransport {
  readonly status: Store<TransportStatus>;
  /** Why a connection failed or ended. */
  readonly error?: Store<Error | undefined>;
  /** Only called while connected. A frame is JSON text of at most 20 MiB. */
  send(frame: string): void;
  /** Returns the function that unsubscribes. */
  onMessage(listener: (frame: string) => void): () => void;
  /** Ends the present connection, whose peer broke the protocol. Without it, `close` is called. */
  drop?(reason: string): void;
  close(): unknown;
}

/** Links to any number of peers. */
export interface MessageServer {
  /** Why a peer was refused or lost. */
  readonly error?: Store<Error | undefined>;
  /** Tells of each present and later peer. A peer's transport ends with its first connection. */
  onPeer(listener: (peer: MessageTransport) => void): () => void;
  close(): unknown;
}
