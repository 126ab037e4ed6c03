import type { RunChanges, RunHeader, Tables } from "./SyncWorkflowStore.js";
import type {
  Glance,
  ListedRun,
  NewMessage,
  Ownership,
  Request,
  RunKey,
  RunQuery,
  StoredMessage,
  StoredRun,
} from "./WorkflowStore.js";

interface MemoryRun extends StoredRun, Ownership {
  entries: string[];
  unread?: Map<number, StoredMessage>;
  keys?: Set<string>;
  readonly parent: { readonly run: MemoryRun; readonly generation: number } | undefined;
}

/** The runs of one workflow that has no persistence. */
export class MemoryTables implements Tables {
  readonly pollMs = undefined;
  readonly isClosed = false;
  readonly isInTransaction = false;
  readonly isInApplicationTransaction = false;
  /** The tables of its parents, by their stored names. */
  readonly parents = new Map<string, MemoryTables>();
  readonly #byId = new Map<string, MemoryRun>();
  readonly #bySeq = new Map<number, MemoryRun>();
  /** In the order in which they finished. */
  readonly #finished = new Set<MemoryRun>();
  #lastSeq = 0;

  transaction<Result>(work: () => Result): Result {
    return work();
  }

  find({ workflow, id }: RunKey): MemoryRun | undefined {
    return (this.parents.get(workflow) ?? this).#byId.get(id);
  }

  owned({ seq, owner }: Ownership): RunHeader | undefined {
    const run = this.#bySeq.get(seq);
    return run?.owner === owner ? run : undefined;
  }

  read(seq: number): MemoryRun {
    return this.#bySeq.get(seq) as MemoryRun;
  }

  glance(key: RunKey): Glance | undefined {
    const run = this.find(key);
    if (!run) return undefined;
    const { seq, status, generation, entries, report, output, failure } = run;
    return { mark: [seq, status, generation, entries.length, report].join(), output, failure };
  }

  insert({ id, request, details, wakeAt, parent }: Request & { kind: "create" }): void {
    const run: MemoryRun = {
      seq: ++this.#lastSeq,
      id,
      owner: "",
      status: "queued",
      request,
      details,
      startedAt: Date.now(),
      finishedAt: null,
      wakeAt,
      waitingFor: null,
      output: null,
      failure: null,
      report: null,
      interruption: null,
      generation: 0,
      entries: [],
      parent: parent && { run: this.find(parent) as MemoryRun, generation: parent.generation },
    };
    this.#byId.set(id, run);
    this.#bySeq.set(run.seq, run);
  }

  update(seq: number, changes: RunChanges): void {
    const run: MemoryRun = Object.assign(this.read(seq), changes);
    if (run.finishedAt === null) this.#finished.delete(run);
    else this.#finished.add(run);
  }

  entries(seq: number): string[] {
    return [...this.read(seq).entries];
  }

  append(seq: number, position: number, entry: string): boolean {
    const { entries } = this.read(seq);
    return position === entries.length && entries.push(entry) > 0;
  }

  clearEntries(seq: number): void {
    this.read(seq).entries = [];
  }

  addMessage(seq: number, message: NewMessage): boolean {
    const run = this.read(seq);
    if (message.key !== undefined) {
      run.keys ??= new Set();
      if (run.keys.has(message.key)) return false;
      run.keys.add(message.key);
    }
    run.unread ??= new Map();
    run.unread.set(++this.#lastSeq, { ...message, seq: this.#lastSeq });
    return true;
  }

  unreadMessages(seq: number, known: readonly number[]): StoredMessage[] {
    const leftOut = new Set(known);
    return [...(this.read(seq).unread?.values() ?? [])].filter(({ seq }) => !leftOut.has(seq));
  }

  takeMessage(seq: number, message: number): void {
    this.read(seq).unread?.delete(message);
  }

  async list({ status, search, after, limit }: RunQuery): Promise<ListedRun[]> {
    const before = after === undefined ? Infinity : (this.#byId.get(after)?.seq ?? 0);
    const holds = (text: string | null, part: string): boolean =>
      text?.toLowerCase().includes(part.toLowerCase()) ?? false;
    const isFound = ({ id, request, failure }: MemoryRun): boolean =>
      !search ||
      holds(id, search.inId) ||
      holds(request.slice(2), search.inValue) ||
      holds(failure, search.inValue);
    return [...this.#bySeq.values()]
      .filter((run) => run.seq < before && (!status || run.status === status) && isFound(run))
      .reverse()
      .slice(0, limit)
      .map((run) => ({ ...run }));
  }

  trim(_workflow: string, keep: number): void {
    let excess = this.#finished.size - keep;
    for (const run of this.#finished) {
      if (excess-- <= 0) break;
      const { parent } = run;
      if (parent?.run.finishedAt === null && parent.run.generation === parent.generation) continue;
      this.#finished.delete(run);
      this.#byId.delete(run.id);
      this.#bySeq.delete(run.seq);
    }
  }
}
