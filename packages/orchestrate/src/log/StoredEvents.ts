import { isThenable, newerFormat, show, toError } from "@millrace/internal";
import { type CheckpointAdapter, onShutdown } from "@millrace/utils";
import { decode } from "@millrace/utils/codec";
import { checkLoaded, type ListableAdapter } from "../base/adapter.js";
import { whenSettled } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { encodeError } from "../storage/encoding.js";

const FORMAT = 1;

/** Events in a page. The newest page is written again for each event that is added to it. */
const PAGE_SIZE = 32;

/** A stored format, as JSON, under a key of the page's ordinal and its writer. */
interface PageRecord {
  readonly format: number;
  /** Each has its `error` encoded. */
  readonly events: readonly { readonly error?: string }[];
}

interface Page {
  readonly key: string;
  size: number;
}

export interface StoredEventsSetup<Event> {
  readonly id: string;
  /** 0 for no limit. */
  readonly maxSize: number;
  onLoaded(events: Event[]): void;
  /** Called after each round of writes, with undefined if it succeeded. */
  onError(error: Error | undefined): void;
}

/** Adapter calls, each of which is yielded, and gives its result once that has settled. */
type Calls<Result = void> = Generator<unknown, Result, unknown>;

/**
 * The events of an execution log on an adapter, in pages. Each instance writes pages of its own, so
 * processes do not overwrite each other. It is synchronous if the adapter is.
 */
export class StoredEvents<Event extends StepEvent> {
  readonly #adapter: ListableAdapter;
  readonly #setup: StoredEventsSetup<Event>;
  readonly #prefix: string;
  readonly #canList: boolean;
  readonly #writer = randomId();
  /** Oldest first. Undefined until they have been loaded. */
  #pages: Page[] | undefined;
  #newest: { readonly page: Page; events: readonly object[] } | undefined;
  #unsaved: object[] = [];
  #mustClear = false;
  #writing: Promise<void> | undefined;
  #isWriting = false;

  constructor(adapter: CheckpointAdapter, setup: StoredEventsSetup<Event>) {
    this.#adapter = adapter;
    this.#setup = setup;
    this.#canList = typeof this.#adapter.keys === "function";
    this.#prefix = `millrace:log:${setup.id.length}:${setup.id}:`;
  }

  append(events: readonly Event[]): void {
    for (const event of events) {
      this.#unsaved.push({ ...event, error: event.error && encodeError(toError(event.error)) });
    }
    // While the adapter is away, these must not outgrow the log.
    const { maxSize } = this.#setup;
    if (maxSize > 0 && this.#unsaved.length > 2 * maxSize) {
      this.#unsaved = this.#unsaved.slice(-maxSize);
    }
    this.#flushInBackground();
  }

  clear(): void {
    this.#unsaved = [];
    this.#mustClear = true;
    this.#flushInBackground();
  }

  /** Loads, the first time, and then writes all that is unsaved. */
  flush(): Promise<void> | undefined {
    if (this.#isWriting) return this.#writing;
    this.#isWriting = true;
    const result = runCalls(this.#catchUp());
    if (!result) return undefined;
    const detach = onShutdown(this.#adapter, { drain: () => result, release: () => result });
    this.#writing = result.finally(detach);
    return this.#writing;
  }

  #flushInBackground(): void {
    const reportedAlready = (): void => {};
    if (!this.#isWriting) whenSettled(() => this.flush(), reportedAlready, reportedAlready);
  }

  *#catchUp(): Calls {
    let failure: Error | undefined;
    try {
      const pages = this.#pages ?? (yield* this.#load());
      while (this.#mustClear || this.#unsaved.length > 0) {
        if (this.#mustClear) yield* this.#clearAll(pages);
        else yield* this.#saveSome(pages);
        yield* this.#trim(pages);
      }
    } catch (thrown) {
      failure = toError(thrown);
      throw thrown;
    } finally {
      this.#isWriting = false;
      this.#writing = undefined;
      this.#setup.onError(failure);
    }
  }

  *#load(): Calls<Page[]> {
    const pages: Page[] = [];
    const events: Event[] = [];
    for (const key of (yield* this.#pageKeys()).toSorted()) {
      const record = yield* this.#loadJson<PageRecord>(key);
      if (!record) continue;
      if (record.format > FORMAT) {
        throw newerFormat(`executionLog: the log ${show(this.#setup.id)}`, record.format, FORMAT);
      }
      pages.push({ key, size: record.events.length });
      for (const { error, ...rest } of record.events) {
        const lostInJson = { runId: undefined, duration: undefined };
        events.push({ ...lostInJson, ...rest, error: error && decode<Error>(error) } as Event);
      }
    }
    this.#pages = pages;
    if (!this.#mustClear) this.#setup.onLoaded(events);
    return pages;
  }

  *#saveSome(pages: Page[]): Calls {
    if (!this.#newest || this.#newest.events.length >= PAGE_SIZE) {
      const ordinal = Number(pages.at(-1)?.key.split(":").at(-2) ?? 0) + 1;
      const key = `${this.#prefix}page:${String(ordinal).padStart(12, "0")}:${this.#writer}`;
      const page = { key, size: 0 };
      yield* this.#saveIndex([...pages, page]);
      pages.push(page);
      this.#newest = { page, events: [] };
    }
    const newest = this.#newest;
    const added = this.#unsaved.splice(0, PAGE_SIZE - newest.events.length);
    const events = newest.events.concat(added);
    try {
      yield this.#adapter.save(newest.page.key, JSON.stringify({ format: FORMAT, events }));
    } catch (error) {
      if (!this.#mustClear) this.#unsaved.unshift(...added);
      throw error;
    }
    newest.events = events;
    newest.page.size = events.length;
  }

  /** Removes the pages whose events have all left the log. */
  *#trim(pages: Page[]): Calls {
    const { maxSize } = this.#setup;
    if (maxSize === 0) return;
    let total = pages.reduce((sum, { size }) => sum + size, 0);
    for (let oldest = pages[0]; oldest && total - oldest.size >= maxSize; oldest = pages[0]) {
      yield this.#adapter.clear(oldest.key);
      pages.shift();
      total -= oldest.size;
    }
  }

  *#clearAll(pages: Page[]): Calls {
    this.#newest = undefined;
    for (const key of yield* this.#pageKeys()) yield this.#adapter.clear(key);
    if (!this.#canList) yield this.#adapter.clear(`${this.#prefix}pages`);
    pages.length = 0;
    this.#mustClear = false;
  }

  /** Some of those in an index may have been removed since. */
  *#pageKeys(): Calls<string[]> {
    if (this.#canList) return (yield this.#adapter.keys?.(`${this.#prefix}page:`)) as string[];
    return (yield* this.#loadJson<string[]>(`${this.#prefix}pages`)) ?? [];
  }

  /** An adapter that cannot list its keys gets an index, which only one process should write. */
  *#saveIndex(pages: readonly Page[]): Calls {
    if (this.#canList) return;
    yield this.#adapter.save(`${this.#prefix}pages`, JSON.stringify(pages.map(({ key }) => key)));
  }

  *#loadJson<Value>(key: string): Calls<Value | undefined> {
    const text = checkLoaded("executionLog", yield this.#adapter.load(key));
    return text === undefined || text === null ? undefined : JSON.parse(text as string);
  }
}

/** Gives a promise only if one of the calls does. */
function runCalls(calls: Calls): Promise<void> | undefined {
  let next = calls.next();
  while (!next.done && !isThenable(next.value)) next = calls.next(next.value);
  if (next.done) return undefined;
  return (async () => {
    while (!next.done) {
      next = await Promise.resolve(next.value).then(
        (result) => calls.next(result),
        (error: unknown) => calls.throw(error),
      );
    }
  })();
}
