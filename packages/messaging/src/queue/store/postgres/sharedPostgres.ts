// What the queues on one PostgreSQL connection do together: notice changes, and renew their workers.
import { type CancelTimer, startInterval } from "@millrace/internal";
import type { PostgresConnection } from "@millrace/utils";
import { ACTIVE } from "../JobState.js";
import type { Change, SharedDatabase } from "../JobStore.js";
import type { CountsReply } from "./KnownCounts.js";
import { type Identity, type QueueFunctions, selectJson } from "./QueueFunctions.js";
import { NOW } from "./sql/fragments.js";

/** Notifications may never arrive behind a transaction pooler, so watchers also look this often. */
const POLL_MS = 1000;

const polls = /* @__PURE__ */ new WeakMap<PostgresConnection, QueuePoll>();

export function sharedPostgres(functions: QueueFunctions): SharedDatabase {
  const { db } = functions;
  const poll = polls.get(db) ?? new QueuePoll(db);
  polls.set(db, poll);
  const workers = `${db.schema}.millrace_workers WHERE heartbeat = $1`;
  // A row that is locked is being renewed already, by the other thread.
  const renew = `
    UPDATE ${db.schema}.millrace_workers SET renewed_at = ${NOW}
    WHERE key IN (SELECT key FROM ${workers} FOR UPDATE SKIP LOCKED)`;
  const renewAndList = `
    WITH renewed AS (${renew}) SELECT to_json(ARRAY(SELECT key FROM ${workers}))::text AS json`;
  return {
    identity: db,
    watch(onChange, onError) {
      const watcher = new Watcher(functions, onChange, onError);
      poll.add(watcher);
      return () => {
        poll.delete(watcher);
        watcher.stop();
      };
    },
    renewWorkers: (heartbeat) => selectJson(db, renewAndList, [heartbeat]),
    renewInThread: (heartbeat, terms) => db.repeat?.({ ...terms, sql: renew, params: [heartbeat] }),
  };
}

/** Hears one queue's notifications, and compares what each poll finds with the last. */
class Watcher {
  readonly functions: QueueFunctions;
  readonly onError: (error: unknown) => void;
  /** Undefined until the queue is open. */
  identity: Identity | undefined;
  readonly #onChange: (change: Change) => void;
  #last: CountsReply | undefined;
  #stopListening: (() => void) | undefined;
  #isStopped = false;

  constructor(
    functions: QueueFunctions,
    onChange: (change: Change) => void,
    onError: (error: unknown) => void,
  ) {
    this.functions = functions;
    this.#onChange = onChange;
    this.onError = (error) => this.#isStopped || onError(error);
    this.listen();
  }

  listen(): void {
    const { functions, onError } = this;
    const onMessage = (payload: string): void => {
      const [change, origin] = payload.split(" ");
      if (origin === functions.origin) return;
      this.#onChange(change === "counts" || change === "jobs" ? change : "anything");
    };
    const listener = { onMessage, onListening: () => this.#onChange("anything"), onError };
    const opened = functions.open().then((identity) => {
      if (!this.#isStopped) this.#stopListening ??= functions.db.listen(identity.channel, listener);
      this.identity = identity;
    });
    opened.catch(onError);
  }

  polled(reply: CountsReply | undefined): void {
    const last = this.#last;
    this.#last = reply;
    if (!reply || this.#isStopped) return;
    if (reply.revision !== last?.revision) this.#onChange("anything");
    else if (reply.version !== last.version) this.#onChange("jobs");
    // Progress and logs change no count.
    else if (reply.counters[ACTIVE] > 0) this.#onChange("counts");
  }

  stop(): void {
    this.#isStopped = true;
    this.#stopListening?.();
  }
}

/** One statement a second for all the watched queues. */
class QueuePoll {
  readonly #db: PostgresConnection;
  readonly #watchers = new Set<Watcher>();
  #stop: CancelTimer | undefined;
  #isPolling = false;

  constructor(db: PostgresConnection) {
    this.#db = db;
  }

  add(watcher: Watcher): void {
    this.#watchers.add(watcher);
    this.#stop ??= startInterval(POLL_MS, () => this.#isPolling || void this.#poll());
  }

  delete(watcher: Watcher): void {
    if (!this.#watchers.delete(watcher) || this.#watchers.size > 0) return;
    this.#stop?.();
    this.#stop = undefined;
  }

  async #poll(): Promise<void> {
    for (const watcher of this.#watchers) if (!watcher.identity) watcher.listen();
    const open = [...this.#watchers].filter(({ identity }) => identity);
    if (open.length === 0) return;
    const { schema } = this.#db;
    const sql = `SELECT ${schema}.millrace_queue_poll($1, NULL, '', $2)::text AS json`;
    const moments = open.map(({ functions }) => functions.known.moment);
    const ids = open.map(({ identity }) => identity?.id);
    let replies: (CountsReply | null)[] = [];
    this.#isPolling = true;
    try {
      replies = await selectJson(this.#db, sql, [schema, ids]);
    } catch (error) {
      for (const watcher of open) watcher.onError(error);
    }
    this.#isPolling = false;
    open.forEach((watcher, i) => {
      const reply = replies[i] ?? undefined;
      if (reply) watcher.functions.known.learn(reply, moments[i] as number);
      watcher.polled(reply);
    });
  }
}
