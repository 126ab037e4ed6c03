import type { StoredMessage } from "./TopicStore.js";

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
