import { isThenable, newerFormat } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";

/**
 * A change to one record, in values that JSON keeps. A record is a `body`, which may be large and
 * is written once, and a small `mark`, which is replaced often.
 */
export type RecordChange =
  | readonly [op: "put", key: string | number, body: unknown, mark: unknown]
  | readonly [op: "mark", key: string | number, mark: unknown]
  | readonly [op: "drop", key: string | number];

export interface StoredRecord {
  readonly body: unknown;
  readonly mark: unknown;
}

interface LiveRecord extends StoredRecord {
  mark: unknown;
  markSize: number;
  /** The page that holds its body. */
  readonly page: number;
  readonly size: number;
}

interface PageInfo {
  size: number;
  readonly keys: (string | number)[];
}

/** A longer write is split, so that no single value grows with the size of a batch. */
const PAGE_SIZE = 64 * 1024;
/** Old pages go once the log is this many times the size of its live records, plus the slack. */
const GROWTH = 4;
const SLACK = 2048;

/**
 * A map of records on a synchronous adapter, using only `save`, `load` and `clear`, with writes
 * that are all or none wherever the process dies. Every stored value is a JSON string:
 *
 *   PREFIX/head   { format, first, swept }   pages from `swept` up to `first` may await clearing
 *   PREFIX/N      [isLast, ...changes]       a write counts once its last page is saved
 *
 * Writes only append. The oldest pages are retired after their live records have been appended
 * again, which costs a bounded share of each write however many records there are.
 *
 * After a method throws, what is stored is unknown: make a new RecordLog.
 */
export class RecordLog {
  readonly #adapter: CheckpointAdapter;
  readonly #prefix: string;
  readonly #owner: string;
  readonly #records = new Map<string | number, LiveRecord>();
  readonly #pages = new Map<number, PageInfo>();
  readonly #format: number;
  /** Whether a head of the present format is stored. */
  #hasHead = false;
  #first = 0;
  #next = 0;
  #storedSize = 0;
  #liveSize = 0;

  /**
   * Reads what is stored. `owner` begins every error message. `format` is that of the records: older
   * ones are read too, and the first write locks older releases out.
   */
  constructor(adapter: CheckpointAdapter, prefix: string, owner: string, format = 1) {
    this.#format = format;
    this.#adapter = adapter;
    this.#prefix = prefix;
    this.#owner = owner;
    const head = this.#load("head") as { format: number; first: number; swept: number } | undefined;
    if (head === undefined) return;
    if (head.format > format) {
      throw newerFormat(`${owner}: the stored data`, head.format, format);
    }
    if (!(head.format >= 1) || !Number.isSafeInteger(head.first)) throw this.#damaged("head");
    this.#hasHead = head.format === format;
    this.#first = this.#next = head.first;
    this.#replay();
    for (let page = head.swept; page < head.first; page++) this.#clear(page);
  }

  get records(): ReadonlyMap<string | number, StoredRecord> {
    return this.#records;
  }

  write(changes: readonly RecordChange[]): void {
    if (!this.#hasHead) this.#saveHead(this.#first);
    // Tidying comes first, so that its failure is never reported for a write that was stored.
    this.#retireOldPages();
    this.#append(changes);
  }

  #replay(): void {
    let unfinished: RecordChange[][] = [];
    for (;;) {
      const index = this.#next + unfinished.length;
      const page = this.#load(index);
      if (page === undefined) break;
      if (!Array.isArray(page)) throw this.#damaged(index);
      unfinished.push(page.slice(1));
      if (!page[0]) continue;
      for (const changes of unfinished) this.#apply(changes, changes.map(toText));
      unfinished = [];
    }
    // Last first, so that a crash here leaves no gap with pages hidden behind it.
    for (let i = unfinished.length - 1; i >= 0; i--) this.#clear(this.#next + i);
  }

  #append(changes: readonly RecordChange[]): void {
    const texts = changes.map(toText);
    for (let from = 0, to = 0; from < changes.length; from = to) {
      for (let size = 0; to < texts.length && size < PAGE_SIZE; to++) {
        size += (texts[to] as string).length;
      }
      const page = texts.slice(from, to);
      this.#save(this.#next, `[${to === texts.length},${page.join()}]`);
      this.#apply(changes.slice(from, to), page);
    }
  }

  #apply(changes: readonly RecordChange[], texts: readonly string[]): void {
    const page = this.#next++;
    const info: PageInfo = { size: 0, keys: [] };
    changes.forEach((change, i) => {
      const key = change[1];
      const size = (texts[i] as string).length;
      const record = this.#records.get(key);
      info.size += size;
      if (change[0] === "mark") {
        // With no record, its body was retired, and a later page holds both again.
        if (!record) return;
        this.#liveSize += size - record.markSize;
        record.mark = change[2];
        record.markSize = size;
        return;
      }
      if (record) this.#liveSize -= record.size + record.markSize;
      if (change[0] === "drop") {
        this.#records.delete(key);
        return;
      }
      this.#records.set(key, { body: change[2], mark: change[3], page, size, markSize: 0 });
      this.#liveSize += size;
      info.keys.push(key);
    });
    this.#pages.set(page, info);
    this.#storedSize += info.size;
  }

  #retireOldPages(): void {
    const swept = this.#first;
    const rescued: RecordChange[] = [];
    let first = swept;
    let excess = this.#storedSize - GROWTH * this.#liveSize - SLACK;
    for (; excess > 0 && first < this.#next; first++) {
      const { size, keys } = this.#pages.get(first) as PageInfo;
      this.#pages.delete(first);
      this.#storedSize -= size;
      excess -= size;
      for (const key of keys) {
        const record = this.#records.get(key);
        if (record?.page === first) rescued.push(["put", key, record.body, record.mark]);
      }
    }
    if (first === swept) return;
    this.#append(rescued);
    this.#first = first;
    this.#saveHead(swept);
    for (let page = swept; page < first; page++) this.#clear(page);
  }

  #saveHead(swept: number): void {
    this.#save("head", JSON.stringify({ format: this.#format, first: this.#first, swept }));
    this.#hasHead = true;
  }

  #load(name: string | number): unknown {
    const text = this.#synchronous("load", this.#adapter.load(`${this.#prefix}/${name}`));
    if (text === undefined || text === null) return undefined;
    try {
      return JSON.parse(text as string) ?? {};
    } catch (cause) {
      throw this.#damaged(name, cause);
    }
  }

  #save(name: string | number, text: string): void {
    this.#synchronous("save", this.#adapter.save(`${this.#prefix}/${name}`, text));
  }

  #clear(page: number): void {
    this.#synchronous("clear", this.#adapter.clear(`${this.#prefix}/${page}`));
  }

  #synchronous(method: string, returned: unknown): unknown {
    if (!isThenable(returned)) return returned;
    // The refusal below is the error; a second one from this promise would only crash the process.
    returned.then(undefined, () => {});
    throw new TypeError(
      `${this.#owner}: persistence must be a synchronous adapter, sqliteAdapter or ` +
        `postgresAdapter; got an async adapter (its ${method} returned a promise)`,
    );
  }

  #damaged(name: string | number, cause?: unknown): Error {
    const key = JSON.stringify(`${this.#prefix}/${name}`);
    return new Error(`${this.#owner}: the value stored at ${key} is not what was saved`, { cause });
  }
}

function toText(change: RecordChange): string {
  return JSON.stringify(change);
}
