import type { RecordLog, StoredRecord } from "../../../base/RecordLog.js";
import { randomId } from "../../../base/randomId.js";
import { MOST_SOURCES, type Source, withoutRepeats } from "../mirrorPositions.js";
import {
  type Bounds,
  fromRow,
  type MessageRow,
  numbered,
  type StoredMessage,
  toRow,
} from "../StoredMessage.js";
import type { Append, Page, TopicStore } from "../TopicStore.js";
import { MemoryCursor } from "./MemoryCursor.js";
import { RecordWriter, splitKey } from "./RecordWriter.js";

/** A topic in memory, and also in a record log if it is given one. */
export class MemoryTopicStore implements TopicStore {
  readonly isAsync = false;
  readonly writer: RecordWriter;
  readonly cursors = new Map<string, MemoryCursor>();
  #id = randomId();
  /** The last is the newest. Dropped ones leave holes at the front, which are cut off in bulk. */
  #messages: (StoredMessage | undefined)[] = [];
  #first = 1;
  #last = 0;
  /** The one that was heard from longest ago comes first. */
  readonly #sources = new Map<string, Source>();

  constructor(openLog?: () => RecordLog) {
    this.writer = new RecordWriter(openLog, (records) => this.#restore(records));
    this.writer.load();
    // Only one process uses a record log, so whoever held these leases is gone.
    for (const cursor of this.cursors.values()) cursor.endLeases();
  }

  open(): string {
    return this.#id;
  }

  counts(): Bounds {
    this.writer.load();
    return { first: this.#first, last: this.#last };
  }

  append({ messages, maxSize, source }: Append): StoredMessage[] {
    const { writer } = this;
    writer.load();
    const copied = source && withoutRepeats(messages, source, (id) => this.#sources.get(id));
    const stored: StoredMessage[] = [];
    for (const message of copied?.fresh ?? messages) {
      const added = numbered(message, ++this.#last);
      this.#messages.push(added);
      stored.push(added);
      if (writer.isStored) writer.put(added.seq, toRow(added).slice(1));
    }
    if (copied) for (const [id, changed] of copied.sources) this.#saveSource(id, changed);
    this.#trim(maxSize);
    if (!writer.has("id:")) writer.put("id:", this.#id);
    writer.commit();
    return stored;
  }

  read(after: number, limit: number): Page {
    const { first, last } = this.counts();
    const from = Math.max(after + 1, first);
    const start = this.#indexOf(from);
    const messages = this.#messages.slice(start, start + limit) as StoredMessage[];
    return { first, last, messages };
  }

  /** The seq must be within the bounds. */
  at(seq: number): StoredMessage {
    return this.#messages[this.#indexOf(seq)] as StoredMessage;
  }

  source(id: string): Source | undefined {
    this.writer.load();
    return this.#sources.get(id);
  }

  cursor(name: string): MemoryCursor {
    const cursor = this.cursors.get(name) ?? new MemoryCursor(this, name);
    this.cursors.set(name, cursor);
    return cursor;
  }

  #indexOf(seq: number): number {
    return this.#messages.length - 1 - (this.#last - seq);
  }

  #trim(maxSize: number): void {
    for (; this.#last - this.#first >= maxSize; this.#first++) {
      this.#messages[this.#indexOf(this.#first)] = undefined;
      this.writer.drop(this.#first);
    }
    const holes = this.#indexOf(this.#first);
    if (holes > 32 + maxSize) this.#messages = this.#messages.slice(holes);
  }

  #saveSource(id: string, source: Source): void {
    this.#sources.delete(id);
    this.#sources.set(id, source);
    this.writer.put(`source:${id}`, [source.seq, this.#last, source.gaps]);
    if (this.#sources.size <= MOST_SOURCES) return;
    const oldest = this.#sources.keys().next().value as string;
    this.#sources.delete(oldest);
    this.writer.drop(`source:${oldest}`);
  }

  #restore(records: ReadonlyMap<string | number, StoredRecord>): void {
    const messages: StoredMessage[] = [];
    const sources: [id: string, seq: number, heardAt: number, gaps?: Source["gaps"]][] = [];
    for (const cursor of this.cursors.values()) cursor.clear();
    for (const [key, { body }] of records) {
      if (typeof key === "number") {
        messages.push(fromRow([key, ...(body as unknown[])] as unknown as MessageRow));
        continue;
      }
      const [kind, rest] = splitKey(key);
      if (kind === "id") this.#id = body as string;
      else if (kind === "source") sources.push([rest, ...(body as [number, number])]);
      else if (kind === "cursor") this.cursor(rest).restore(body);
      else {
        const [seq, name] = splitKey(rest);
        this.cursor(name).restoreDelivery(Number(seq), body);
      }
    }
    this.#messages = messages.sort((a, b) => a.seq - b.seq);
    this.#first = messages[0]?.seq ?? 1;
    this.#last = messages.at(-1)?.seq ?? 0;
    this.#sources.clear();
    sources.sort((a, b) => a[2] - b[2]);
    for (const [id, seq, , gaps = []] of sources) this.#sources.set(id, { seq, gaps });
  }
}
