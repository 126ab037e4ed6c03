import { invalid, sleep } from "@millrace/internal";
import type {
  Answer,
  Glance,
  Inbox,
  InboxQuery,
  ListedRun,
  NewMessage,
  OpenedRun,
  Opening,
  Ownership,
  Request,
  RunKey,
  RunQuery,
  RunState,
  StoredMessage,
  StoredRun,
  Wake,
  WorkflowStore,
  Write,
  WriteAnswer,
} from "./WorkflowStore.js";

const TRANSACTION_RETRY_MS = 5;

/** What is needed to decide on a write. An idle run's owner is "". */
export type RunHeader = Ownership &
  Pick<StoredRun, "status" | "details" | "finishedAt" | "wakeAt" | "interruption" | "generation">;

export type RunChanges = Partial<Omit<StoredRun, "seq" | "id"> & { owner: string }>;

/** The rows of a synchronous store, without its rules. */
export interface Tables {
  readonly pollMs: number | undefined;
  readonly isClosed: boolean;
  readonly isInTransaction: boolean;
  readonly isInApplicationTransaction: boolean;
  /** Throws unless writes are now part of `client`. Absent where there are no transactions. */
  join?(client: object, caller: string): void;
  transaction<Result>(work: () => Result): Result;
  find(key: RunKey): RunHeader | undefined;
  owned(ownership: Ownership): RunHeader | undefined;
  read(seq: number): StoredRun;
  glance(key: RunKey): Glance | undefined;
  insert(request: Request & { kind: "create" }): void;
  update(seq: number, changes: RunChanges): void;
  entries(seq: number): string[];
  /** False if the position is taken. */
  append(seq: number, position: number, entry: string): boolean;
  clearEntries(seq: number): void;
  /** False if the run has had its key. */
  addMessage(seq: number, message: NewMessage): boolean;
  unreadMessages(seq: number, known: readonly number[]): StoredMessage[];
  takeMessage(seq: number, message: number): void;
  list(query: RunQuery): Promise<ListedRun[]>;
  trim(workflow: string, keep: number): void;
}

/** The store in memory and on SQLite. */
export class SyncWorkflowStore implements WorkflowStore {
  readonly pollMs: number | undefined;
  readonly #tables: Tables;

  constructor(tables: Tables) {
    this.#tables = tables;
    this.pollMs = tables.pollMs;
  }

  get isClosed(): boolean {
    return this.#tables.isClosed;
  }

  get isInTransaction(): boolean {
    return this.#tables.isInTransaction;
  }

  async outsideTransactions<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    while (!this.isClosed && this.#tables.isInApplicationTransaction) {
      await sleep(TRANSACTION_RETRY_MS);
    }
    return work();
  }

  async request(
    requests: readonly Request[],
    wake: Wake,
    { client, caller = "" }: { client?: object | undefined; caller?: string },
  ): Promise<Answer[]> {
    const tables = this.#tables;
    if (client !== undefined) {
      if (!tables.join) throw invalid(caller, "client", client, "left out without persistence");
      tables.join(client, caller);
    }
    return tables.transaction(() => {
      const answers = requests.map((request) => this.#answer(request));
      wake(answers, undefined);
      return answers;
    });
  }

  async open(openings: readonly Opening[]): Promise<(OpenedRun | null)[]> {
    const openAll = (): (OpenedRun | null)[] => openings.map((opening) => this.#open(opening));
    return openings.some(({ owner }) => owner) ? this.#commit(openAll) : openAll();
  }

  write(writes: readonly Write[]): Promise<WriteAnswer[]> {
    return this.#commit(() => writes.map((write) => this.#write(write)));
  }

  inbox(queries: readonly InboxQuery[]): Promise<(Inbox | null)[]> {
    return this.outsideTransactions(() =>
      queries.map((query) => {
        const run = this.#tables.owned(query);
        if (!run) return null;
        const messages = this.#tables.unreadMessages(run.seq, query.known);
        return { interruption: run.interruption, messages };
      }),
    );
  }

  async glance(keys: readonly RunKey[]): Promise<(Glance | null)[]> {
    return keys.map((key) => this.#tables.glance(key) ?? null);
  }

  list(query: RunQuery): Promise<ListedRun[]> {
    return this.#tables.list(query);
  }

  trim(workflow: string, keep: number): Promise<void> {
    return this.outsideTransactions(() => this.#tables.trim(workflow, keep));
  }

  #commit<Result>(work: () => Result): Promise<Result> {
    return this.outsideTransactions(() => this.#tables.transaction(work));
  }

  #answer(request: Request): Answer {
    const tables = this.#tables;
    const run = tables.find(request);
    if (request.kind === "create") {
      const { parent } = request;
      if (parent && tables.find(parent)?.owner !== parent.owner) return { outcome: "missing" };
      if (run) return { outcome: "refused", found: tables.read(run.seq).request };
      tables.insert(request);
      return { outcome: "done" };
    }
    if (!run) return { outcome: "missing" };
    const { seq, status, details, interruption } = run;
    if (request.kind === "reopen") {
      if (status !== "failed" || !tables.append(seq, request.position, request.entry)) {
        return { outcome: "refused" };
      }
      tables.update(seq, { status: "queued", finishedAt: null, failure: null, interruption: null });
      return { outcome: "done", details };
    }
    if (run.finishedAt !== null) return { outcome: "finished", details };
    if (request.kind === "send") {
      const outcome = tables.addMessage(seq, request.message) ? "done" : "refused";
      return { outcome, details, startsAt: status === "queued" ? run.wakeAt : null };
    }
    if (interruption !== request.replaces) return { outcome: "refused", found: interruption };
    tables.update(seq, { ...AWAKE, status: "compensating", interruption: request.interruption });
    return { outcome: "done", details };
  }

  #open(opening: Opening): OpenedRun | null {
    const tables = this.#tables;
    const run = tables.find(opening);
    if (!run) return null;
    const { seq, status } = run;
    const { owner, onlyIfIdle } = opening;
    const isTaken = !!owner && run.finishedAt === null && !(onlyIfIdle && run.owner);
    if (isTaken) {
      tables.update(seq, {
        ...AWAKE,
        owner,
        status: status === "compensating" ? status : "running",
      });
    }
    return {
      ...tables.read(seq),
      isTaken,
      entries: isTaken || !owner ? tables.entries(seq) : [],
      messages: isTaken ? tables.unreadMessages(seq, []) : [],
    };
  }

  #write(write: Write): WriteAnswer {
    const tables = this.#tables;
    const run = tables.owned(write);
    if (!run) return { outcome: "lost" };
    const { seq, position, entry, taken = [], report, state } = write;
    if (entry !== undefined) tables.append(seq, position, entry);
    for (const message of taken) tables.takeMessage(seq, message);
    if (report !== undefined) tables.update(seq, { report });
    if (state?.interruption === run.interruption) this.#setState(run, state);
    return { outcome: "done", interruption: run.interruption };
  }

  #setState({ seq, owner, generation }: RunHeader, state: RunState): void {
    const { status, wakeAt = null, waitingFor = null, output = null, failure = null } = state;
    if (state.firstEntry !== undefined) {
      this.#tables.clearEntries(seq);
      this.#tables.append(seq, 0, state.firstEntry);
      this.#tables.update(seq, { generation: generation + 1 });
    }
    this.#tables.update(seq, {
      status,
      owner: state.staysOwned ? owner : "",
      wakeAt,
      waitingFor,
      output,
      failure,
      finishedAt: (output ?? failure) === null ? null : Date.now(),
    });
  }
}

const AWAKE = { wakeAt: null, waitingFor: null };
