import { producer, type Store } from "@millrace/core";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import type { Payloads } from "../../base/Payloads.js";
import { detailsFromStore, type JobDetails } from "../Job.js";
import type { JobStore } from "../store/JobStore.js";
import type { JobProgress, StoredJob } from "../store/records.js";
import type { Lease } from "../worker/Lease.js";
import type { LeaseMap } from "../worker/LeaseMap.js";

/** A job's seq, or the `id` that it was added with. */
export type JobRef = number | { readonly id: string };

export function seqOf(store: JobStore, job: JobRef): MaybePromise<number | undefined> {
  return typeof job === "number" ? job : store.seqOf(job.id);
}

interface WatchedQueue {
  readonly name: string;
  readonly store: JobStore;
  readonly payloads: Payloads;
  readonly held: LeaseMap;
  /** A watcher has come, which needs a look, or one has gone. */
  onWatchersChanged(): void;
  onError(error: unknown): void;
}

interface Watcher {
  readonly ref: JobRef;
  seq: number | undefined;
  /** A copy of the job as it was last read whole, and what told then whether it had moved on. */
  stored: StoredJob | undefined;
  mark: string | undefined;
  /** How many lines this process had logged for it. */
  logged: number;
  shown: JobDetails | undefined;
  emit: ((job: JobDetails | undefined) => void) | undefined;
}

/** The stores of `watch`. One cheap read tells which of their jobs need to be read whole. */
export class JobWatchers {
  readonly #queue: WatchedQueue;
  readonly #watchers = new Set<Watcher>();
  #isStopped = false;

  constructor(queue: WatchedQueue) {
    this.#queue = queue;
  }

  get isEmpty(): boolean {
    return this.#watchers.size === 0;
  }

  watch(ref: JobRef): Store<JobDetails | undefined> {
    const watcher: Watcher = {
      ref,
      seq: undefined,
      stored: undefined,
      mark: undefined,
      logged: 0,
      shown: undefined,
      emit: undefined,
    };
    // Where storage answers with promises, this gives what is known and reads for the next time.
    const read = (): JobDetails | undefined => {
      try {
        const reading = this.#isStopped ? undefined : this.#read([watcher], true);
        (reading as Promise<void> | undefined)?.catch(this.#queue.onError);
      } catch (error) {
        this.#queue.onError(error);
      }
      return watcher.shown;
    };
    const job = producer<JobDetails | undefined>(
      ({ emit }) => {
        const known = this.#queue.store.isAsync ? watcher.shown : read();
        if (known) emit(known);
        watcher.emit = emit;
        this.#watchers.add(watcher);
        this.#queue.onWatchersChanged();
        return () => {
          watcher.emit = undefined;
          this.#watchers.delete(watcher);
          this.#queue.onWatchersChanged();
        };
      },
      { name: `${this.#queue.name}.watch`, initial: undefined, getter: read },
    );
    return { get: job.get, source: job.source };
  }

  /** `wasEdited` says that a job may have changed without moving on. */
  look(wasEdited: boolean): MaybePromise<void> {
    if (!this.isEmpty) return this.#read([...this.#watchers], wasEdited);
  }

  /** This process's job has new progress or logs, which storage does not know of yet. */
  changedHere(lease: Lease): void {
    for (const watcher of this.#watchers) {
      if (watcher.seq === lease.seq && watcher.stored) this.#show(watcher, watcher.stored);
    }
  }

  stop(): void {
    this.#isStopped = true;
  }

  #read(watchers: readonly Watcher[], wasEdited: boolean): MaybePromise<void> {
    const { store } = this.#queue;
    // An id can pass to a new job once its last is gone.
    const unknown = watchers.filter(({ stored }) => !stored);
    const seqs = unknown.map(({ ref }) => seqOf(store, ref));
    return andThen(
      store.isAsync ? Promise.all(seqs) : (seqs as (number | undefined)[]),
      (found) => {
        for (const [i, watcher] of unknown.entries()) watcher.seq = found[i];
        return andThen(store.getProgress(seqsOf(watchers)), (progress) =>
          this.#readChanged(watchers, new Map(progress.map((job) => [job.seq, job])), wasEdited),
        );
      },
    );
  }

  #readChanged(
    watchers: readonly Watcher[],
    progress: ReadonlyMap<number | undefined, JobProgress>,
    wasEdited: boolean,
  ): MaybePromise<void> {
    const changed = watchers.filter(({ seq, mark }) => {
      const present = progress.get(seq);
      return present && (wasEdited || mark !== markOf(present));
    });
    return andThen(changed.length > 0 ? this.#queue.store.get(seqsOf(changed)) : [], (jobs) => {
      const bySeq = new Map<number | undefined, StoredJob>(jobs.map((job) => [job.seq, job]));
      for (const watcher of watchers) {
        const present = progress.get(watcher.seq);
        const known = present &&
          watcher.stored && { ...watcher.stored, progress: present.progress };
        watcher.mark = present && markOf(present);
        this.#show(watcher, bySeq.get(watcher.seq) ?? known);
      }
    });
  }

  /** Tells the watcher's subscribers, unless nothing that they can see has changed. */
  #show(watcher: Watcher, job: StoredJob | undefined): void {
    const { payloads, held, onError } = this.#queue;
    const { stored, shown } = watcher;
    const lease = job && held.get(job.seq);
    const logged = lease?.jobLog?.written ?? 0;
    const isSameJob = job && stored && FIELDS.every((field) => job[field] === stored[field]);
    let next = shown;
    if (!job) next = undefined;
    else if (!shown || !isSameJob || logged > watcher.logged)
      next = detailsFromStore(job, payloads, lease);
    else {
      const progress = lease && shown.status === "active" ? lease.progress : job.progress;
      if (progress !== shown.progress) next = { ...shown, progress };
    }
    watcher.stored = job && { ...job };
    watcher.logged = logged;
    watcher.shown = next;
    try {
      if (next !== shown) watcher.emit?.(next);
    } catch (error) {
      onError(error);
    }
  }
}

/** Whatever else of a job changes, one of these does too, but for its progress. */
const FIELDS = ["seq", "state", "rank", "attempts", "priority", "data", "history", "logs"] as const;

function markOf({ state, token, logMark }: JobProgress): string {
  return `${state} ${token} ${logMark}`;
}

function seqsOf(watchers: readonly Watcher[]): number[] {
  return [...new Set(watchers.flatMap(({ seq }) => seq ?? []))];
}
