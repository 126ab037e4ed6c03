import type { PublishOptions } from "../../topic/TopicMessage.js";

export const WIRE_VERSION = 1;

/**
 * Listed among a hello's topics by a bridge that knows a job's id and the reports `log` and `dropped`.
 * An earlier one refuses any other change to the hello, but ignores a name that it does not have.
 */
export const EXTENSIONS = "\0extensions 1";

export type TopicKind = "topic" | "queue";

/** In a frame that is written, `Value` is the codec's text; in one that was parsed, what it stood for. */
export type WireMessage<Value = unknown, Envelope = PublishOptions> = [
  originSeq: number,
  timestamp: number,
  value: Value,
  envelope: Envelope | null,
  /** Null for the sender itself. */
  origin: string | null,
];

/** An attempt id names one attempt within one session. */
export type RunOrder<Value = unknown> = [
  kind: "run",
  attemptId: number,
  data: Value,
  seq: number,
  attempts: number,
  group: string | null,
  id?: string,
];

export type OrderRow<Value = unknown> =
  RunOrder<Value> | [kind: "abort", attemptId: number, reason: Value];

export type ReportRow<Value = unknown> =
  | [kind: "completed" | "dropped" | "failed" | "unrecoverable", attemptId: number, outcome: Value]
  | [kind: "progress" | "retryAfter", attemptId: number, amount: number]
  | [kind: "log", attemptId: number, text: string]
  | [kind: "returned", attemptId: number];

export type Hello = [
  type: "hello",
  version: number,
  session: string,
  /** The receiver's session, if the sender has heard of it. */
  echo: string | null,
  isServer: boolean,
  topics: [name: string, kind: TopicKind][],
  bridgeId: string,
];

export type MirrorFrame =
  | [type: "offer", name: string, topicId: string, firstSeq: number, lastSeq: number]
  | [type: "follow", name: string, topicId: string, afterSeq: number]
  | [type: "messages", name: string, upToSeq: number, missed: number, rows: WireMessage[]]
  | [type: "stored", name: string, frames: number];

export type JobFrame =
  | [type: "slots", name: string, more: number]
  | [type: "probe", name: string]
  | [type: "orders", name: string, rows: OrderRow[]]
  | [type: "reports", name: string, moreSlots: number, rows: ReportRow[]];

export type ChannelFrame = MirrorFrame | JobFrame;
export type Frame = Hello | [type: "bye"] | ChannelFrame;

/** The peer has broken the protocol. The message is the reason that its connection is closed with. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
  readonly code = "MILLRACE_PROTOCOL";
}
