import type { NewMessage } from "./StoredMessage.js";

/** How many other topics a topic remembers having heard from. Each browser tab may be one. */
export const MOST_SOURCES = 10_000;
/** Most gaps are never filled: they are the seqs that a source gave to messages from elsewhere. */
const MOST_GAPS = 32;

/** Both ends are included. */
type Gap = readonly [from: number, to: number];

/** Which of another topic's seqs have reached this one: all up to `seq`, except those in the gaps. */
export interface Source {
  readonly seq: number;
  /** In order. A third topic that relays messages may hold only some of them. */
  readonly gaps: readonly Gap[];
}

/** The topic that messages were copied from, and how far it has now been read. */
export type ReadPosition = readonly [id: string, seq: number];

/** A source as the SQL stores keep it. */
export interface SourceRow {
  readonly seq: number;
  readonly gaps: string | null;
}

export function sourceFromRow({ seq, gaps }: SourceRow): Source {
  return { seq, gaps: gaps === null ? [] : JSON.parse(gaps) };
}

export function sourceToRow({ seq, gaps }: Source): SourceRow {
  return { seq, gaps: gaps.length === 0 ? null : JSON.stringify(gaps) };
}

/** Leaves out the messages that have arrived before, and gives the sources to store with the rest. */
export function withoutRepeats(
  messages: readonly NewMessage[],
  [senderId, readUpTo]: ReadPosition,
  read: (id: string) => Source | undefined,
): { fresh: NewMessage[]; sources: Map<string, Source> } {
  const sources = new Map<string, { seq: number; gaps: Gap[] }>();
  const sourceOf = (id: string): { seq: number; gaps: Gap[] } => {
    let source = sources.get(id);
    if (!source) {
      const stored = read(id);
      source = { seq: stored?.seq ?? 0, gaps: [...(stored?.gaps ?? [])] };
      sources.set(id, source);
    }
    return source;
  };
  const fresh = messages.filter(({ route }) => !route || addSeq(sourceOf(route.origin), route.seq));

  // The sender has dealt with each of its own seqs so far, so it will fill no gap among them.
  const sender = sourceOf(senderId);
  sender.seq = Math.max(sender.seq, readUpTo);
  sender.gaps = sender.gaps
    .filter(([, to]) => to > readUpTo)
    .map(([from, to]) => [Math.max(from, readUpTo + 1), to]);

  for (const source of sources.values()) source.gaps = widest(source.gaps);
  return { fresh, sources };
}

/** Says whether the seq is new. */
function addSeq(source: { seq: number; gaps: Gap[] }, seq: number): boolean {
  if (seq > source.seq) {
    if (seq > source.seq + 1) source.gaps.push([source.seq + 1, seq - 1]);
    source.seq = seq;
    return true;
  }
  const index = source.gaps.findIndex(([from, to]) => from <= seq && seq <= to);
  if (index < 0) return false;
  const [from, to] = source.gaps[index] as Gap;
  const sides: Gap[] = [
    [from, seq - 1],
    [seq + 1, to],
  ];
  source.gaps.splice(index, 1, ...sides.filter(([first, last]) => first <= last));
  return true;
}

/** The earliest is always kept, since it is what a relay with a small `maxSize` leaves. */
function widest(gaps: Gap[]): Gap[] {
  if (gaps.length <= MOST_GAPS) return gaps;
  const later = gaps.slice(1).sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  return [gaps[0] as Gap, ...later.slice(0, MOST_GAPS - 1).sort((a, b) => a[0] - b[0])];
}
