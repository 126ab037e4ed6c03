import { newerFormat, show } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { AdapterRunIndex } from "./AdapterRunIndex.js";
import { PrefixedAdapter } from "./PrefixedAdapter.js";
import {
  isFinished,
  type ListedRun,
  type Ownership,
  type RunQuery,
  type RunState,
  type RunStore,
  type StoredRun,
  selectRuns,
} from "./RunStore.js";

/** Format 1 is read as it is. A run that is taken over may get records that only format 2 has. */
const FORMAT = 2;

/**
 * A stored format, as JSON. Input and output have keys of their own, since each write reads it
 * first.
 */
interface Header extends ListedRun {
  readonly format: number;
  /** Orders runs that started, or finished, in the same millisecond. */
  readonly startTurn: number;
  readonly finishTurn?: number | undefined;
  readonly owner: string;
  /** Earlier owners, each with the number of its entries that count. */
  readonly sealed: readonly (readonly [owner: string, entries: number])[];
  readonly page?: number | undefined;
  /** Removal has begun. The header goes last, since only it tells what else is to be cleared. */
  readonly isRemoved?: true;
}

const HEADERS = "run:";
const headerKey = (id: string): string => HEADERS + id;
const requestKey = (id: string): string => `request:${id}`;
const outputKey = (id: string): string => `output:${id}`;
const entryKey = (owner: string, position: number): string => `entry:${owner}:${position}`;

/**
 * Runs on any adapter. With no compare-and-set, the check of the owner and the write that follows
 * are two steps; so each owner writes entries under keys of its own, where it can overwrite
 * nobody's.
 */
export class AdapterRunStore implements RunStore {
  readonly #adapter: PrefixedAdapter;
  readonly #index: AdapterRunIndex | undefined;
  /** Ids of finished runs, oldest first. Read at the first trim, and kept up from then on. */
  #finished: Set<string> | undefined;
  #sequence = 0;

  constructor(adapter: CheckpointAdapter, name: string) {
    this.#adapter = new PrefixedAdapter(adapter, name);
    this.#index = this.#adapter.canList ? undefined : new AdapterRunIndex(this.#adapter);
  }

  create({ id, owner }: Ownership, request: string, details?: string): Promise<boolean> {
    const start = { startedAt: Date.now(), startTurn: this.#sequence++ };
    return this.#withHeader(id, async (existing) => {
      if (existing) return false;
      const page = await this.#index?.add(id);
      await this.#adapter.save(requestKey(id), request);
      await this.#save({
        format: FORMAT,
        id,
        status: "running",
        details,
        ...start,
        owner,
        sealed: [],
        page,
      });
      return true;
    });
  }

  takeOver({ id, owner }: Ownership): Promise<void> {
    return this.#withHeader(id, async (header) => {
      if (!header) return;
      const count = (await this.#openEntries(header)).length;
      const sealed = count > 0 ? [...header.sealed, [header.owner, count] as const] : header.sealed;
      await this.#save({ ...header, format: FORMAT, owner, sealed });
    });
  }

  append({ id, owner }: Ownership, position: number, entry: string): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header?.owner !== owner) return false;
      await this.#adapter.save(entryKey(owner, position), entry);
      return true;
    });
  }

  update({ id, owner }: Ownership, { status, output, failure }: RunState): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header?.owner !== owner) return false;
      if (output !== undefined) await this.#adapter.save(outputKey(id), output);
      const finishedAt = isFinished(status) ? Date.now() : undefined;
      await this.#save({ ...header, status, failure, finishedAt, finishTurn: this.#sequence++ });
      this.#finished?.delete(id);
      if (isFinished(status)) this.#finished?.add(id);
      return true;
    });
  }

  read(id: string): Promise<StoredRun | undefined> {
    return this.#withHeader(id, async (header) => {
      if (!header) return undefined;
      const request = await this.#loadPart(id, requestKey(id));
      const isCompleted = header.status === "completed";
      const output = isCompleted ? await this.#loadPart(id, outputKey(id)) : undefined;
      return { ...toListedRun(header), request, output };
    });
  }

  entries(id: string): Promise<string[]> {
    return this.#withHeader(id, async (header) => {
      if (!header) return [];
      const sealed: string[] = [];
      for (const key of sealedKeys(header)) sealed.push(await this.#loadPart(id, key));
      return sealed.concat(await this.#openEntries(header));
    });
  }

  async list(query: RunQuery): Promise<ListedRun[]> {
    const headers = await this.#allHeaders();
    headers.sort((a, b) => b.startedAt - a.startedAt || b.startTurn - a.startTurn);
    return selectRuns(headers, query).map(toListedRun);
  }

  remove(id: string): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header) await this.#erase(header);
      return header !== undefined;
    });
  }

  trim(keep: number): Promise<void> {
    return this.#adapter.mutex.run("trim", async () => {
      const finished = this.#finished ?? (await this.#readFinished());
      for (const id of finished) {
        if (finished.size <= keep) return;
        await this.#withHeader(id, async (header) => {
          if (header && isFinished(header.status)) await this.#erase(header);
          else finished.delete(id);
        });
      }
    });
  }

  async #readFinished(): Promise<Set<string>> {
    // Runs that finish during the reading are gathered here, and are the newest.
    const meanwhile = new Set<string>();
    this.#finished = meanwhile;
    try {
      const earlier = (await this.#allHeaders())
        .filter(({ id, status }) => isFinished(status) && !meanwhile.has(id))
        .sort(
          (a, b) =>
            (a.finishedAt ?? 0) - (b.finishedAt ?? 0) || (a.finishTurn ?? 0) - (b.finishTurn ?? 0),
        );
      this.#finished = new Set([...earlier.map(({ id }) => id), ...meanwhile]);
      return this.#finished;
    } catch (error) {
      this.#finished = undefined;
      throw error;
    }
  }

  async #allHeaders(): Promise<Header[]> {
    const headers: Header[] = [];
    for (const id of await (this.#index?.ids() ?? this.#adapter.list(HEADERS))) {
      const header = await this.#withHeader(id, async (found) => found);
      if (header) headers.push(header);
    }
    return headers;
  }

  #withHeader<Result>(
    id: string,
    work: (header: Header | undefined) => Promise<Result>,
  ): Promise<Result> {
    return this.#adapter.mutex.run(headerKey(id), async () => {
      const header = await this.#adapter.loadJson<Header>(headerKey(id));
      if (header && header.format > FORMAT) {
        throw newerFormat(`Run ${show(id)}`, header.format, FORMAT);
      }
      if (!header?.isRemoved) return work(header);
      await this.#erase(header);
      return work(undefined);
    });
  }

  #save(header: Header): Promise<void> {
    return this.#adapter.save(headerKey(header.id), JSON.stringify(header));
  }

  async #loadPart(id: string, key: string): Promise<string> {
    const text = await this.#adapter.load(key);
    if (text !== undefined) return text;
    throw new Error(`The adapter has lost part of run ${show(id)}; forget() the run`);
  }

  /** The entries of the present owner. */
  async #openEntries(header: Header): Promise<string[]> {
    const first = sealedKeys(header).length;
    const entries: string[] = [];
    for (;;) {
      const entry = await this.#adapter.load(entryKey(header.owner, first + entries.length));
      if (entry === undefined) return entries;
      entries.push(entry);
    }
  }

  async #erase(header: Header): Promise<void> {
    const { id, owner, page } = header;
    await this.#save({ ...header, isRemoved: true });
    this.#finished?.delete(id);
    const keys = sealedKeys(header);
    const open = await this.#openEntries(header);
    for (const _ of open) keys.push(entryKey(owner, keys.length));
    // Last first, so that a crash leaves no gap that would hide the rest.
    for (const key of keys.reverse()) await this.#adapter.clear(key);
    await this.#adapter.clear(requestKey(id));
    await this.#adapter.clear(outputKey(id));
    await this.#adapter.clear(headerKey(id));
    if (page !== undefined) await this.#index?.remove(id, page);
  }
}

function sealedKeys({ sealed }: Header): string[] {
  const keys: string[] = [];
  for (const [owner, count] of sealed) {
    for (let left = count; left > 0; left--) keys.push(entryKey(owner, keys.length));
  }
  return keys;
}

function toListedRun({ id, status, failure, details, startedAt, finishedAt }: Header): ListedRun {
  return { id, status, failure, details, startedAt, finishedAt };
}
