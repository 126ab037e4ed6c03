import { aString, check } from "@millrace/internal";
import { freshValue, type Lifetime, lifetimeOf, pairLoads, usedAfterClose } from "./shared.js";
import { withShutdown } from "./shutdown.js";
import type { StoredEntry, SyncAdapter } from "./types.js";

/** What differs between synchronous adapters. Arguments arrive checked, and never after `close`. */
export interface SyncBackend<T> {
  readonly shared?: boolean;
  write(id: string, value: T, lifetime: Lifetime | undefined): void;
  read(id: string): StoredEntry<T> | undefined;
  remove(id: string): void;
  /** Ids of fresh entries, in any order: at least those that start with `prefix`. */
  list(prefix: string): string[];
  close?(): void;
}

export function syncAdapter<T>(caller: string, backend: SyncBackend<T>): SyncAdapter<T> {
  let isClosed = false;

  function checkCall(name: string, text: string): void {
    if (isClosed) throw usedAfterClose(caller);
    check(caller, name, text, aString);
  }

  function loadEntry(id: string): StoredEntry<T> | undefined {
    checkCall("id", id);
    return backend.read(id);
  }

  const adapter = pairLoads<SyncAdapter<T>>({
    ...(backend.shared && { shared: true }),
    save(id, value, options) {
      checkCall("id", id);
      backend.write(id, value, lifetimeOf(caller, options));
    },
    load: (id) => freshValue(loadEntry(id)),
    loadEntry,
    clear(id) {
      checkCall("id", id);
      backend.remove(id);
    },
    keys(prefix = "") {
      checkCall("prefix", prefix);
      return backend
        .list(prefix)
        .filter((id) => id.startsWith(prefix))
        .sort();
    },
    close() {
      if (isClosed) return;
      isClosed = true;
      backend.close?.();
    },
  });
  return withShutdown(adapter);
}
