import type { RecordChange, RecordLog, StoredRecord } from "../../../base/RecordLog.js";

/**
 * Writes a topic's changes through to a record log, if it has one. The stored records are:
 *
 *   SEQ                  [timestamp, value, envelope, origin, its seq, via]
 *   id:                  the topic's id
 *   source:ID            [its highest seq, this topic's last seq at the time, its gaps]
 *   cursor:NAME          [position, missed, when it was written]
 *   delivery:SEQ:NAME    [attempts, dueAt, holder]
 */
export class RecordWriter {
  readonly #open: (() => RecordLog) | undefined;
  readonly #restore: (records: ReadonlyMap<string | number, StoredRecord>) => void;
  /** Undefined after a failed write, when memory is ahead of storage. */
  #log: RecordLog | undefined;
  #changes: RecordChange[] = [];

  constructor(
    open: (() => RecordLog) | undefined,
    restore: (records: ReadonlyMap<string | number, StoredRecord>) => void,
  ) {
    this.#open = open;
    this.#restore = restore;
  }

  get isStored(): boolean {
    return this.#open !== undefined;
  }

  /** Makes memory agree with storage. Comes before each read or change. */
  load(): void {
    if (this.#log || !this.#open) return;
    const log = this.#open();
    this.#restore(log.records);
    this.#log = log;
  }

  has(key: string): boolean {
    return this.#log?.records.has(key) ?? true;
  }

  put(key: string | number, body: unknown): void {
    if (this.#open) this.#changes.push(["put", key, body, null]);
  }

  drop(key: string | number): void {
    if (this.#open) this.#changes.push(["drop", key]);
  }

  commit(): void {
    if (this.#changes.length === 0) return;
    const log = this.#log;
    const changes = this.#changes;
    this.#changes = [];
    this.#log = undefined;
    log?.write(changes);
    this.#log = log;
  }
}

export function splitKey(key: string): [string, string] {
  const colon = key.indexOf(":");
  return [key.slice(0, colon), key.slice(colon + 1)];
}
