import type { ChannelFrame, TopicKind } from "./wire/Frame.js";

/** What a channel has of its session. */
export interface ChannelContext {
  /** The topic's name on the wire. */
  readonly name: string;
  /** The id of the bridge at the other end, which is the same in each of its sessions. */
  readonly peer: string;
  /** Whether the peer knows the rows that were added to version 1. */
  readonly hasExtensions: boolean;
  /** Begins every error message. */
  readonly caller: string;
  send(frame: ChannelFrame | string): void;
  report(error: unknown): void;
  /** From the next session on, peers take this bridge for a new one. */
  changeBridgeId(): void;
}

/** One topic's or queue's exchange of frames with one peer, for one session. */
export interface Channel {
  /** `length` is that of its text. Throws a ProtocolError if the frame has no place here. */
  receive(frame: ChannelFrame, length: number): void;
  /** Sends what it can at once, since the session is about to end. */
  flush(): void;
  /** `isOrderly` if either side chose to end the session. */
  end(isOrderly: boolean): void;
}

/** Opens a channel for one topic or queue in each session. */
export interface ChannelFactory {
  readonly kind: TopicKind;
  /** Gives undefined if it has been destroyed. */
  open(context: ChannelContext): Channel | undefined;
  /** The bridge has been destroyed. */
  end?(): void;
}
