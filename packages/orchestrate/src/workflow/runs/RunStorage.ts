import { type CancelTimer, startInterval } from "@millrace/internal";
import { type JobQueue, jobQueue, type QueueMode } from "@millrace/messaging";
import {
  type CheckpointAdapter,
  memoryAdapter,
  type PostgresConnection,
  type SqliteConnection,
} from "@millrace/utils";
import { KeyedMutex } from "../../base/async.js";
import { batched } from "../../base/batched.js";
import { MemoryTables } from "../store/MemoryTables.js";
import { PostgresWorkflowStore } from "../store/PostgresWorkflowStore.js";
import { SqliteTables } from "../store/SqliteTables.js";
import { SyncWorkflowStore } from "../store/SyncWorkflowStore.js";
import {
  type Answer,
  type Glance,
  type Inbox,
  type InboxQuery,
  type OpenedRun,
  type Opening,
  type Request,
  type RunDetails,
  type RunKey,
  storedName,
  type WorkflowStore,
  type Write,
  type WriteAnswer,
} from "../store/WorkflowStore.js";
import type { RunRef } from "../WorkflowReport.js";
import { RunWatchers, textOf } from "./RunWatchers.js";

/** How often the runs under way look for messages and cancellations from other processes. */
const TICK_MS = 250;
/** What a call counts toward the size of a batch, beside its values. */
const CALL_SIZE = 4000;

const LOCKED = /^(55P03|40P01)$/;
const REFUSED_VALUE = /^(22|54)/;
const hasCode = (pattern: RegExp, error: unknown): boolean =>
  pattern.test(String((error as { code?: unknown } | undefined)?.code));

/** When a run's job is due. Default: at once. */
export interface Due {
  readonly delay?: number | undefined;
  readonly runAt?: number | undefined;
}

export interface Submission {
  readonly ref: RunRef;
  readonly request: Request;
  readonly due?: Due;
}

/** A run that this process is working on. */
export interface LocalRun {
  /** It has been sent something, or interrupted. */
  notify(): void;
  tick(): void;
}

export function connectionOf(adapter: unknown): SqliteConnection | PostgresConnection | undefined {
  return (adapter as { connection?: SqliteConnection | PostgresConnection } | undefined)
    ?.connection;
}

export function queueName(workflow: string, version: string | undefined): string {
  return `workflow${version === undefined ? "" : `@${encodeURIComponent(version)}`}:${workflow}`;
}

const storages = /* @__PURE__ */ new WeakMap<object, RunStorage>();

/** Gives a function that opens the storage at its first call, since workflows are made at import. */
export function storageFor(
  workflow: string,
  adapter: CheckpointAdapter | undefined,
): () => RunStorage {
  let storage: RunStorage | undefined;
  return () => {
    storage ??= (adapter && storages.get(adapter)) ?? new RunStorage(workflow, adapter);
    if (adapter) storages.set(adapter, storage);
    return storage;
  };
}

/**
 * The runs and the queues of all the workflows on one adapter, whose calls share batches. In memory,
 * each workflow has its own.
 *
 * Whatever gives a run something to do also stores a job for it, in the same transaction. A run's id
 * is its jobs' dedupe key, and they only ever hasten each other, so it has one job at a time and no
 * wake-up can be put off by another.
 */
export class RunStorage {
  readonly store: WorkflowStore;
  /** What its queues are on. Queues in memory share their jobs only through an adapter. */
  readonly adapter: CheckpointAdapter;
  readonly watchers: RunWatchers;
  readonly #memory: { readonly workflow: string; readonly tables: MemoryTables } | undefined;
  /** In memory: the storages of its parents and children. */
  readonly #relatives = new Map<string, RunStorage>();
  readonly #queues = new Map<string, JobQueue<string, unknown, QueueMode>>();
  readonly #local = new Map<string, Set<LocalRun>>();
  readonly #heldUp = new KeyedMutex();
  #stopTicking: CancelTimer | undefined;

  readonly #requests = batched<Submission, Answer>(
    (all) => this.store.outsideTransactions(() => this.#request(all, { givesWay: true })),
    (error) => hasCode(REFUSED_VALUE, error),
  );
  readonly #openings = batched<Opening, OpenedRun | null>((all) => this.store.open(all));
  readonly #inboxes = batched<InboxQuery, Inbox | null>((all) => this.store.inbox(all));
  readonly #glances = batched<RunKey, Glance | null>(
    (all) => this.store.glance(all),
    (error) => hasCode(REFUSED_VALUE, error),
  );
  readonly #writes = batched<Write, WriteAnswer>(
    (all) => this.store.write(all),
    (error) => hasCode(REFUSED_VALUE, error),
  );

  constructor(workflow: string, adapter: CheckpointAdapter | undefined) {
    const connection = connectionOf(adapter);
    if (!connection) {
      this.#memory = { workflow, tables: new MemoryTables() };
      this.store = new SyncWorkflowStore(this.#memory.tables);
    } else if (connection.dialect === "sqlite") {
      this.store = new SyncWorkflowStore(new SqliteTables(connection));
    } else {
      this.store = new PostgresWorkflowStore(connection);
    }
    this.adapter = adapter ?? memoryAdapter();
    this.watchers = new RunWatchers(this.store, (key) => this.#glances(key, CALL_SIZE));
  }

  /** Whether other processes can reach it. */
  get isShared(): boolean {
    return !this.#memory;
  }

  /** Lets the runs here have children there. False if that is other storage. */
  adopt(child: RunStorage): boolean {
    const [own, other] = [this.#memory, child.#memory];
    if (!own || !other) return connectionOf(this.adapter) === connectionOf(child.adapter);
    if (own.workflow === other.workflow) return this === child;
    this.#relatives.set(other.workflow, child);
    child.#relatives.set(own.workflow, this);
    other.tables.parents.set(storedName(own.workflow), own.tables);
    return true;
  }

  /** The storage of a parent or a child of the runs here. */
  of(workflow: string): RunStorage {
    return this.#relatives.get(workflow) ?? this;
  }

  /** A queue object that only adds and reads, and so needs no closing. */
  queue(workflow: string, version: string | undefined): JobQueue<string, unknown, QueueMode> {
    const name = queueName(workflow, version);
    const queue =
      this.#queues.get(name) ?? jobQueue<string>(name, undefined, { persistence: this.adapter });
    this.#queues.set(name, queue);
    return queue;
  }

  /** For the application's calls, which join its transaction if it has one open. */
  async submitFor(caller: string, submission: Submission, client?: object): Promise<Answer> {
    if (client === undefined && !this.store.isInTransaction) return this.submit(submission);
    return (await this.#request([submission], { client, caller }))[0] as Answer;
  }

  /** Stores a request, and if it is done, a job for its run. */
  async submit(submission: Submission): Promise<Answer> {
    const { request } = submission;
    const value =
      "request" in request ? request.request : "message" in request && request.message.value;
    try {
      return await this.#requests(submission, CALL_SIZE + (value || "").length);
    } catch (error) {
      if (!hasCode(LOCKED, error)) throw error;
      // An application's transaction is in the way of one of the batch, which alone is to wait.
      const alone = (): Promise<Answer[]> => this.#request([submission], {});
      return (await this.#heldUp.run(textOf(request), alone))[0] as Answer;
    }
  }

  /** Stores a job for a run, or hastens the one that it has. */
  async wake(ref: RunRef, { version, priority, group }: RunDetails, due: Due = {}): Promise<void> {
    const options = { ...due, priority, group, dedupeKey: ref.id, onDuplicate: "hasten" } as const;
    await this.store.outsideTransactions(() =>
      this.queue(ref.workflow, version).add(ref.id, options),
    );
  }

  takeOver(opening: Opening): Promise<OpenedRun | null> {
    return this.#openings(opening, CALL_SIZE);
  }

  async read(key: RunKey): Promise<OpenedRun | null> {
    return (await this.store.open([key]))[0] ?? null;
  }

  write(write: Write): Promise<WriteAnswer> {
    const { entry = "", report = "", state } = write;
    const last = state?.output ?? state?.failure ?? state?.firstEntry ?? "";
    return this.#writes(write, CALL_SIZE + entry.length + report.length + last.length);
  }

  inbox(query: InboxQuery): Promise<Inbox | null> {
    return this.#inboxes(query, CALL_SIZE);
  }

  /** Keeps a run up to date with what is sent to it, until the returned function is called. */
  attach(key: RunKey, run: LocalRun): () => void {
    const text = textOf(key);
    const runs = this.#local.get(text) ?? new Set();
    this.#local.set(text, runs.add(run));
    if (this.isShared) {
      this.#stopTicking ??= startInterval(TICK_MS, () => this.#tick(), { keepAlive: false });
    }
    return () => {
      if (runs.delete(run) && runs.size === 0) this.#local.delete(text);
      if (this.#local.size > 0) return;
      this.#stopTicking?.();
      this.#stopTicking = undefined;
    };
  }

  #tick(): void {
    for (const runs of this.#local.values()) for (const run of runs) run.tick();
  }

  async #request(
    submissions: readonly Submission[],
    options: Parameters<WorkflowStore["request"]>[2],
  ): Promise<Answer[]> {
    const answers = await this.store.request(
      submissions.map(({ request }) => request),
      (answers, client) => this.#addJobs(submissions, answers, client),
      options,
    );
    for (const [index, { request }] of submissions.entries()) {
      if (answers[index]?.outcome !== "done") continue;
      for (const run of this.#local.get(textOf(request)) ?? []) run.notify();
      this.watchers.changed(request);
    }
    return answers;
  }

  /** Gives a promise only where the queue does, so that SQLite's transaction can hold it all. */
  #addJobs(
    submissions: readonly Submission[],
    answers: readonly Answer[],
    client: object | undefined,
  ): unknown {
    const batches = new Map<string, (RunRef & RunDetails & { due: Due })[]>();
    for (const [index, { ref, request, due: asked }] of submissions.entries()) {
      const { outcome, details, startsAt } = answers[index] as Answer;
      if (outcome !== "done") continue;
      const due = asked ?? { runAt: startsAt ?? undefined };
      const stored = request.kind === "create" ? request.details : (details as string);
      const run = { ...(JSON.parse(stored) as RunDetails), ...ref, due };
      const batch = JSON.stringify([run.workflow, run.version, due.delay, due.runAt]);
      if (!batches.get(batch)?.push(run)) batches.set(batch, [run]);
    }
    let added: unknown;
    for (const runs of batches.values()) {
      const { workflow, version, due } = runs[0] as (typeof runs)[number];
      const add = (): unknown =>
        this.queue(workflow, version).addBatch(
          runs.map(({ id }) => id),
          {
            ...due,
            client,
            dedupeKey: (id) => id,
            onDuplicate: "hasten",
            priority: (_, index) => runs[index]?.priority,
            group: (_, index) => runs[index]?.group,
          },
        );
      added = client ? Promise.resolve(added).then(add) : add();
    }
    return added;
  }
}
