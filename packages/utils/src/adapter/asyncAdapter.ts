import { aString, check } from "@millrace/internal";
import { freshValue, type Lifetime, lifetimeOf, pairLoads, usedAfterClose } from "./shared.js";
import { withShutdown } from "./shutdown.js";
import type { AsyncAdapter, StoredEntry } from "./types.js";

/** As `SyncBackend`, with promises. Operations on one id must take effect in the order of the calls. */
export interface AsyncBackend<T> {
  write(id: string, value: T, lifetime: Lifetime | undefined): Promise<unknown>;
  read(id: string): Promise<StoredEntry<T> | undefined>;
  remove(id: string): Promise<unknown>;
  list(prefix: string): Promise<Iterable<string>>;
  /** Called once every operation has settled. */
  close?(): Promise<void>;
  /** Makes the operations under way fail now. */
  abort?(): void;
}

export function asyncAdapter<T>(caller: string, backend: AsyncBackend<T>): AsyncAdapter<T> {
  const running = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function run<R>(name: string, text: string, start: () => Promise<R>): Promise<R> {
    if (closing) throw usedAfterClose(caller);
    check(caller, name, text, aString);
    const operation = start();
    running.add(operation);
    try {
      return await operation;
    } finally {
      running.delete(operation);
    }
  }

  const loadEntry = (id: string): Promise<StoredEntry<T> | undefined> =>
    run("id", id, () => backend.read(id));

  const adapter = pairLoads<AsyncAdapter<T>>({
    shared: true,
    async save(id, value, options) {
      await run("id", id, () => backend.write(id, value, lifetimeOf(caller, options)));
    },
    load: (id) => loadEntry(id).then(freshValue),
    loadEntry,
    async clear(id) {
      await run("id", id, () => backend.remove(id));
    },
    async keys(prefix = "") {
      const ids = await run("prefix", prefix, () => backend.list(prefix));
      return [...ids].filter((id) => id.startsWith(prefix)).sort();
    },
    close() {
      closing ??= Promise.allSettled(running).then(() => backend.close?.());
      return closing;
    },
  });
  return withShutdown(adapter, backend.abort);
}
