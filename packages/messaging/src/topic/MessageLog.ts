import { escapeText } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { decode, encode } from "@millrace/utils/codec";
import { Journal, type JournalChange } from "../shared/Journal.js";
import type { TopicMessage } from "./TopicMessage.js";

/** A topic's newest messages: in memory, and also in a journal if there is an adapter. */
export class MessageLog<T> {
  readonly #messages = new Map<number, TopicMessage<T>>();
  readonly #maxSize: number;
  readonly #openJournal: (() => Journal) | undefined;
  /** Undefined after a failed write, until it has been read again. */
  #journal: Journal | undefined;
  lastSeq = 0;

  constructor(name: string, caller: string, maxSize: number, adapter?: CheckpointAdapter) {
    this.#maxSize = maxSize || Infinity;
    if (!adapter) return;
    this.#openJournal = () => new Journal(adapter, `millrace/topic/${escapeText(name)}`, caller);
    this.#load(this.#openJournal());
  }

  get size(): number {
    return this.#messages.size;
  }

  get firstSeq(): number {
    return this.lastSeq - this.size + 1;
  }

  get(seq: number): TopicMessage<T> | undefined {
    return this.#messages.get(seq);
  }

  append(content: Omit<TopicMessage<T>, "seq">): TopicMessage<T> {
    const text = this.#openJournal && encode(content);
    if (this.#openJournal && !this.#journal) this.#load(this.#openJournal());
    const seq = this.lastSeq + 1;
    const dropped = this.size >= this.#maxSize ? [this.firstSeq] : [];
    this.#store([["put", seq, text, null], ...dropped.map((old) => ["drop", old] as const)]);
    // A copy, so that changing the value afterwards cannot make memory and storage differ.
    const message = { seq, ...(text ? decode<typeof content>(text) : content) };
    for (const old of dropped) this.#messages.delete(old);
    this.#messages.set(++this.lastSeq, message);
    return message;
  }

  forget(): void {
    this.#messages.clear();
    this.#journal = undefined;
  }

  #store(changes: readonly JournalChange[]): void {
    const journal = this.#journal;
    this.#journal = undefined;
    journal?.write(changes);
    this.#journal = journal;
  }

  #load(journal: Journal): void {
    const seqs = ([...journal.records.keys()] as number[]).sort((a, b) => a - b);
    const dropped = seqs.splice(0, Math.max(seqs.length - this.#maxSize, 0));
    this.#messages.clear();
    for (const seq of seqs) {
      const text = journal.records.get(seq)?.body as string;
      this.#messages.set(seq, { seq, ...decode<Omit<TopicMessage<T>, "seq">>(text) });
    }
    this.lastSeq = seqs.at(-1) ?? 0;
    this.#journal = journal;
    if (dropped.length > 0) this.#store(dropped.map((old) => ["drop", old]));
  }
}
