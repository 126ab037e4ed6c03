import type { CheckpointAdapter, PostgresConnection, SqliteConnection } from "@millrace/utils";
import type { MaybePromise } from "../../base/MaybePromise.js";
import { connectionOf } from "../../base/persistence.js";
import { AdapterBackend } from "./adapter/AdapterBackend.js";
import type { Change, JobStore } from "./JobStore.js";
import { memoryBackend } from "./memory/MemoryTables.js";
import { postgresQueues } from "./postgres/migrations.js";
import { PostgresJobStore } from "./postgres/PostgresJobStore.js";
import { postgresQueueNames } from "./postgres/readJobs.js";
import { SQLITE_QUEUES } from "./sqlite/migrations.js";
import { SqliteBackend, sqliteQueueNames } from "./sqlite/SqliteBackend.js";
import { SyncJobStore } from "./sync/SyncJobStore.js";

type Peer = (change: Change) => void;

/** One queue object's hold on its store. */
export interface StoreHandle {
  readonly store: JobStore;
  /** Tells the other queue objects in this process that hold the same store. */
  announce(change: Change): void;
  release(): void;
}

interface Shared {
  readonly store: JobStore;
  readonly peers: Set<Peer>;
}

/** Two stores for one name on a plain adapter would overwrite each other, so there is only one. */
const openStores = /* @__PURE__ */ new WeakMap<object, Map<string, Shared>>();

export function newStore(
  persistence: CheckpointAdapter | undefined,
  name: string,
  caller: string,
): JobStore {
  if (!persistence) return new SyncJobStore(memoryBackend());
  const connection = connectionOf(persistence);
  if (!connection) return new SyncJobStore(new AdapterBackend(persistence, name, caller));
  return connection.dialect === "sqlite"
    ? new SyncJobStore(new SqliteBackend(connection, name))
    : new PostgresJobStore(connection, name);
}

export function openStore(
  persistence: CheckpointAdapter | undefined,
  name: string,
  caller: string,
  onChange: Peer,
): StoreHandle {
  const byName = (persistence && openStores.get(persistence)) ?? new Map<string, Shared>();
  const shared = byName.get(name) ?? {
    store: newStore(persistence, name, caller),
    peers: new Set(),
  };
  const { store, peers } = shared;
  if (persistence) openStores.set(persistence, byName.set(name, shared));
  peers.add(onChange);
  return {
    store,
    announce(change) {
      if (peers.size === 1) return;
      for (const peer of peers) if (peer !== onChange) peer(change);
    },
    release() {
      if (peers.delete(onChange) && peers.size === 0) byName.delete(name);
    },
  };
}

/** The names of the queues in a database, sorted. It creates and changes nothing. */
export function queueNames(
  connection: SqliteConnection | PostgresConnection,
): MaybePromise<string[]> {
  return connection.dialect === "sqlite"
    ? sqliteQueueNames(connection)
    : postgresQueueNames(connection);
}

/** The scripts that bring a database's queues to the present format. */
export function queueComponent(connection: SqliteConnection | PostgresConnection): {
  name: string;
  scripts: string[];
} {
  return connection.dialect === "sqlite" ? SQLITE_QUEUES : postgresQueues(connection.schema);
}
