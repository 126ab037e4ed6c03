import { newerFormat, show } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";
import { RunIndex } from "./RunIndex.js";
import {
  isFinished,
  type Lease,
  type RunHeading,
  type RunQuery,
  type RunState,
  type RunStore,
  type StoredRun,
  selectRuns,
} from "./RunStore.js";
import { Shelf } from "./Shelf.js";

const FORMAT = 1;

/** A stored format, as JSON. Input and output lie beside it, since each write reads it first. */
interface Header extends RunHeading {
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
 * Runs on any adapter. With no compare-and-set, the check of a lease and the write that follows are
 * two steps; so each owner writes entries under keys of its own, where it can overwrite nobody's.
 */
export class AdapterRunStore implements RunStore {
  readonly #shelf: Shelf;
  readonly #index: RunIndex | undefined;
  /** Ids of finished runs, oldest first. Read at the first trim, and kept up from then on. */
  #finished: Set<string> | undefined;
  #turn = 0;

  constructor(adapter: CheckpointAdapter, name: string) {
    this.#shelf = new Shelf(adapter, name);
    this.#index = this.#shelf.canList ? undefined : new RunIndex(this.#shelf);
  }

  create({ id, owner }: Lease, request: string): Promise<boolean> {
    const start = { startedAt: Date.now(), startTurn: this.#turn++ };
    return this.#withHeader(id, async (existing) => {
      if (existing) return false;
      const page = await this.#index?.add(id);
      await this.#shelf.save(requestKey(id), request);
      await this.#save({
        format: FORMAT,
        id,
        status: "running",
        ...start,
        owner,
        sealed: [],
        page,
      });
      return true;
    });
  }

  claim({ id, owner }: Lease): Promise<void> {
    return this.#withHeader(id, async (header) => {
      if (!header) return;
      const count = (await this.#openEntries(header)).length;
      const sealed = count > 0 ? [...header.sealed, [header.owner, count] as const] : header.sealed;
      await this.#save({ ...header, owner, sealed });
    });
  }

  append({ id, owner }: Lease, position: number, entry: string): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header?.owner !== owner) return false;
      await this.#shelf.save(entryKey(owner, position), entry);
      return true;
    });
  }

  update({ id, owner }: Lease, { status, output, failure }: RunState): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header?.owner !== owner) return false;
      if (output !== undefined) await this.#shelf.save(outputKey(id), output);
      const finishedAt = isFinished(status) ? Date.now() : undefined;
      await this.#save({ ...header, status, failure, finishedAt, finishTurn: this.#turn++ });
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
      return { ...headingOf(header), request, output };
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

  async list(query: RunQuery): Promise<RunHeading[]> {
    const headers = await this.#allHeaders();
    headers.sort((a, b) => b.startedAt - a.startedAt || b.startTurn - a.startTurn);
    return selectRuns(headers, query).map(headingOf);
  }

  remove(id: string): Promise<boolean> {
    return this.#withHeader(id, async (header) => {
      if (header) await this.#erase(header);
      return header !== undefined;
    });
  }

  trim(keep: number): Promise<void> {
    return this.#shelf.turns.take("trim", async () => {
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
    for (const id of await (this.#index?.ids() ?? this.#shelf.list(HEADERS))) {
      const header = await this.#withHeader(id, async (found) => found);
      if (header) headers.push(header);
    }
    return headers;
  }

  #withHeader<Result>(
    id: string,
    work: (header: Header | undefined) => Promise<Result>,
  ): Promise<Result> {
    return this.#shelf.turns.take(headerKey(id), async () => {
      const header = await this.#shelf.loadJson<Header>(headerKey(id));
      if (header && header.format > FORMAT) {
        throw newerFormat(`Run ${show(id)}`, header.format, FORMAT);
      }
      if (!header?.isRemoved) return work(header);
      await this.#erase(header);
      return work(undefined);
    });
  }

  #save(header: Header): Promise<void> {
    return this.#shelf.save(headerKey(header.id), JSON.stringify(header));
  }

  async #loadPart(id: string, key: string): Promise<string> {
    const text = await this.#shelf.load(key);
    if (text !== undefined) return text;
    throw new Error(`The adapter has lost part of run ${show(id)}; forget() the run`);
  }

  /** The entries of the present owner. */
  async #openEntries(header: Header): Promise<string[]> {
    const first = sealedKeys(header).length;
    const entries: string[] = [];
    for (;;) {
      const entry = await this.#shelf.load(entryKey(header.owner, first + entries.length));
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
    for (const key of keys.reverse()) await this.#shelf.clear(key);
    await this.#shelf.clear(requestKey(id));
    await this.#shelf.clear(outputKey(id));
    await this.#shelf.clear(headerKey(id));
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

function headingOf({ id, status, failure, startedAt, finishedAt }: Header): RunHeading {
  return { id, status, failure, startedAt, finishedAt };
}
