import type { Payload } from "../../base/Payloads.js";

/** Where a message that came over a bridge has been. Topics are named by their ids. */
export interface Route {
  /** The topic that it was first published on, and its seq there. */
  readonly origin: string;
  readonly seq: number;
  /** The topic that passed it to this one. */
  readonly via: string;
}

export interface NewMessage {
  readonly timestamp: number;
  readonly value: Payload;
  /** The key and headers, if it has either. */
  readonly envelope: Payload;
  readonly route: Route | undefined;
}

export interface StoredMessage extends NewMessage {
  readonly seq: number;
}

/** A topic holds every seq from `first` to `last`. A new one has 1 and 0. */
export interface Bounds {
  readonly first: number;
  readonly last: number;
}

export function numbered(message: NewMessage, seq: number): StoredMessage {
  const { timestamp, value, envelope, route } = message;
  return { seq, timestamp, value, envelope, route };
}

export function sizeOf({ value, envelope }: NewMessage): number {
  return (value as string).length + ((envelope as string | undefined)?.length ?? 0);
}

/** A stored message as JSON. The last three are null unless it came over a bridge. */
export type MessageRow = readonly [
  seq: number,
  timestamp: number,
  value: string,
  envelope: string | null,
  origin: string | null,
  originSeq: number | null,
  via: string | null,
];

export function toRow({ seq, timestamp, value, envelope, route }: StoredMessage): MessageRow {
  return [
    seq,
    timestamp,
    value as string,
    (envelope as string | undefined) ?? null,
    route?.origin ?? null,
    route?.seq ?? null,
    route?.via ?? null,
  ];
}

export function fromRow(row: MessageRow): StoredMessage {
  const [seq, timestamp, value, envelope, origin, originSeq, via] = row;
  const route =
    origin === null ? undefined : { origin, seq: originSeq as number, via: via as string };
  return { seq, timestamp, value, envelope: envelope ?? undefined, route };
}
