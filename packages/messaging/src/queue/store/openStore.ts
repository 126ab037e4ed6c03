import type { CheckpointAdapter, PostgresConnection, SqliteConnection } from "@millrace/utils";
import type { MaybePromise } from "../../base/MaybePromise.js";
import { connectionOf } from "../../base/persistence.js";
import { AdapterJobStore } from "./adapter/AdapterJobStore.js";
import type { Change, JobStore } from "./JobStore.js";
import { MemoryJobStore } from "./memory/MemoryJobStore.js";
import { PostgresJobStore } from "./postgres/PostgresJobStore.js";
import { SqliteJobStore } from "./sqlite/SqliteJobStore.js";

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
  if (!persistence) return new MemoryJobStore();
  const connection = connectionOf(persistence);
  if (!connection) return new AdapterJobStore(persistence, name, caller);
  return connection.dialect === "sqlite"
    ? new SqliteJobStore(connection, name)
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
    ? SqliteJobStore.queueNames(connection)
    : PostgresJobStore.queueNames(connection);
}
