import { escapeText } from "@millrace/internal";
import type {
  CheckpointAdapter,
  Component,
  PostgresConnection,
  SqliteConnection,
} from "@millrace/utils";
import { connectionOf } from "../../base/persistence.js";
import { RecordLog } from "../../base/RecordLog.js";
import { MemoryTopicStore } from "./memory/MemoryTopicStore.js";
import { postgresTopics } from "./postgres/migrations.js";
import { PostgresTopicStore } from "./postgres/PostgresTopicStore.js";
import type { StoredMessage } from "./StoredMessage.js";
import { sqliteTopics } from "./sqlite/migrations.js";
import { SqliteTopicStore } from "./sqlite/SqliteTopicStore.js";
import type { TopicStore } from "./TopicStore.js";

/** Neither function may throw. */
export interface Watcher {
  /** Anything may have changed. If this process has just stored messages for good, these are they. */
  onChange(appended?: readonly StoredMessage[]): void;
  onError(error: unknown): void;
}

/** Two stores for one name on a plain adapter would overwrite each other, so there is only one. */
const openStores = /* @__PURE__ */ new WeakMap<object, Map<string, SharedStore>>();

/** A store, and its watchers, shared by every topic object in this process that uses it. */
export class SharedStore {
  readonly store: TopicStore;
  readonly #onUnused: () => void;
  readonly #watchers = new Set<Watcher>();
  /** Changes that a watcher made while being told of another wait here, so that all hear in order. */
  readonly #changes: (readonly StoredMessage[] | undefined)[] = [];
  #users = 0;
  #unwatch: (() => void) | undefined;

  static acquire(
    adapter: CheckpointAdapter | undefined,
    name: string,
    caller: string,
  ): SharedStore {
    const byName = (adapter && openStores.get(adapter)) ?? new Map<string, SharedStore>();
    const shared =
      byName.get(name) ??
      new SharedStore(newTopicStore(adapter, name, caller), () => byName.delete(name));
    if (adapter) openStores.set(adapter, byName.set(name, shared));
    shared.#users++;
    return shared;
  }

  private constructor(store: TopicStore, onUnused: () => void) {
    this.store = store;
    this.#onUnused = onUnused;
  }

  release(): void {
    if (--this.#users === 0) this.#onUnused();
  }

  watch(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    this.#unwatch ??= this.store.watch?.(this.#changedElsewhere, this.#failed);
    return () => {
      this.#watchers.delete(watcher);
      if (this.#watchers.size === 0) this.#stopWatching();
    };
  }

  announce(appended?: readonly StoredMessage[]): void {
    if (this.#watchers.size === 0 || this.#changes.push(appended) > 1) return;
    try {
      for (const changes of this.#changes)
        for (const watcher of this.#watchers) watcher.onChange(changes);
    } finally {
      this.#changes.length = 0;
    }
  }

  readonly #changedElsewhere = (): void => {
    if (this.store.isClosed) this.#stopWatching();
    this.announce();
  };

  readonly #failed = (error: unknown): void => {
    if (this.store.isClosed) this.#stopWatching();
    for (const watcher of this.#watchers) watcher.onError(error);
  };

  #stopWatching(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
  }
}

function newTopicStore(
  adapter: CheckpointAdapter | undefined,
  name: string,
  caller: string,
): TopicStore {
  if (!adapter) return new MemoryTopicStore();
  const connection = connectionOf(adapter);
  if (connection?.dialect === "sqlite") return new SqliteTopicStore(connection, name);
  if (connection) return new PostgresTopicStore(connection, name);
  const prefix = `millrace/topic/${escapeText(name)}`;
  return new MemoryTopicStore(() => new RecordLog(adapter, prefix, caller));
}

/** The topics' tables and their migrations, for this database. */
export function topicComponent(connection: SqliteConnection | PostgresConnection): Component {
  return connection.dialect === "sqlite" ? sqliteTopics : postgresTopics(connection.schema);
}
