const VERSION = 1;

/** At three bytes each, these and the envelope fit in the 8,000 bytes of a PostgreSQL NOTIFY. */
const MOST_CHARACTERS = 2200;

export interface BusMessage {
  /** The sending cache, which ignores its own messages. */
  readonly from: string;
  /** The keys that changed. Absent when any key may have. */
  readonly keys?: readonly string[];
  /** The change only cleared a stale copy. It must not set off the same in others, or it would never end. */
  readonly repair?: boolean;
}

/** As few texts as carry the message. A key too long for one makes it a message about every key. */
export function writeMessages({ keys, ...envelope }: BusMessage): string[] {
  const write = (some?: string[]): string =>
    JSON.stringify({ v: VERSION, ...envelope, keys: some });
  if (!keys) return [write()];
  const groups: string[][] = [];
  let room = 0;
  for (const key of keys) {
    const size = JSON.stringify(key).length + 1;
    if (size > MOST_CHARACTERS) return [write()];
    if (size > room) {
      groups.push([]);
      room = MOST_CHARACTERS;
    }
    groups.at(-1)?.push(key);
    room -= size;
  }
  return groups.map(write);
}

/** Gives undefined for anything but a message of this version. */
export function readMessage(text: string): BusMessage | undefined {
  try {
    const message = JSON.parse(text);
    const hasKeys = (message.keys ?? []).every((key: unknown) => typeof key === "string");
    return message.v === VERSION && typeof message.from === "string" && hasKeys
      ? message
      : undefined;
  } catch {
    return undefined;
  }
}
