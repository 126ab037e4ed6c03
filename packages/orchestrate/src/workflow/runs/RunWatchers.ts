import { type CancelTimer, startTimer } from "@millrace/internal";
import type { Glance, RunKey, WorkflowStore } from "../store/WorkflowStore.js";

/** A poll reads every watched run, so with many it waits this much longer for each. */
const MS_PER_RUN = 0.2;

export interface Watcher {
  /** The run as it is now, which may be as it was; null if there is none. */
  onGlance(glance: Glance | null): void;
  onProgress?(): void;
  /** With `isFinal`, storage is closed and nothing more will come. */
  onError(error: unknown, isFinal: boolean): void;
}

interface WatchedRun {
  readonly key: RunKey;
  readonly watchers: Set<Watcher>;
  isLooking: boolean;
  isStale: boolean;
}

/** One string for a key. A stored name has no NUL. */
export function textOf({ workflow, id }: RunKey): string {
  return `${workflow}\0${id}`;
}

/** Tells `result` and `watch` of changes: at once for this process's, and by polling for others'. */
export class RunWatchers {
  readonly #store: WorkflowStore;
  readonly #glance: (key: RunKey) => Promise<Glance | null>;
  readonly #runs = new Map<string, WatchedRun>();
  #cancelPoll: CancelTimer | undefined;
  #stopListening: (() => void) | undefined;

  constructor(store: WorkflowStore, glance: (key: RunKey) => Promise<Glance | null>) {
    this.#store = store;
    this.#glance = glance;
  }

  /** Returns the function that stops watching. */
  add(key: RunKey, watcher: Watcher): () => void {
    const text = textOf(key);
    const run = this.#runs.get(text) ?? {
      key,
      watchers: new Set(),
      isLooking: false,
      isStale: false,
    };
    this.#runs.set(text, run);
    run.watchers.add(watcher);
    void this.#look(run);
    if (!this.#cancelPoll && !this.#store.isClosed) this.#pollLater();
    return () => {
      if (run.watchers.delete(watcher) && run.watchers.size === 0) this.#runs.delete(text);
    };
  }

  changed(key: RunKey): void {
    const run = this.#runs.size > 0 && this.#runs.get(textOf(key));
    if (run) void this.#look(run);
  }

  /** This process has finished the run, so nothing need be read. */
  finished(key: RunKey, output: string | null, failure: string | null): void {
    const watchers = this.#runs.get(textOf(key))?.watchers ?? [];
    for (const watcher of watchers) watcher.onGlance({ mark: "", output, failure });
  }

  /** This process has taken the run a step further, which only `watch` wants to know. */
  progressed(key: RunKey): void {
    const watchers = (this.#runs.size > 0 && this.#runs.get(textOf(key))?.watchers) || [];
    for (const watcher of watchers) watcher.onProgress?.();
  }

  async #look(run: WatchedRun): Promise<void> {
    run.isStale = true;
    if (run.isLooking) return;
    run.isLooking = true;
    while (run.isStale && run.watchers.size > 0) {
      run.isStale = false;
      // One that comes meanwhile may know of a later state than this look will find.
      const watchers = [...run.watchers];
      try {
        const glance = await this.#glance(run.key);
        for (const watcher of watchers) if (run.watchers.has(watcher)) watcher.onGlance(glance);
      } catch (error) {
        for (const watcher of [...run.watchers]) watcher.onError(error, this.#store.isClosed);
      }
    }
    run.isLooking = false;
  }

  /** Listening costs a connection, so it outlasts a short gap between two waits. */
  #pollLater(): void {
    const { pollMs } = this.#store;
    if (pollMs === undefined) return;
    this.#stopListening ??= this.#store.listen?.((key) => this.changed(key));
    this.#cancelPoll = startTimer(pollMs + this.#runs.size * MS_PER_RUN, () => {
      this.#cancelPoll = undefined;
      for (const run of this.#runs.values()) void this.#look(run);
      if (this.#runs.size > 0 && !this.#store.isClosed) {
        this.#pollLater();
        return;
      }
      this.#stopListening?.();
      this.#stopListening = undefined;
    });
  }
}
