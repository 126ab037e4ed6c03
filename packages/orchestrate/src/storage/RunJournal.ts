import { show } from "@millrace/internal";
import type { StepPath } from "../steps/StepError.js";
import { RecoveryMarks } from "./RecoveryMarks.js";
import type { Ownership, RunState, RunStore } from "./RunStore.js";
import {
  foldEntries,
  isProgress,
  type JournalRecord,
  pathKey,
  type StepRecord,
  type StoredStep,
  withFreshRetries,
} from "./StepRecord.js";

/** Characters of results after which an entry takes no more records. */
const ENTRY_SIZE = 2 ** 20;

interface OpenEntry {
  readonly records: JournalRecord[];
  readonly stored: Promise<void>;
  size: number;
}

/**
 * The step records of a run that this process owns. Writes go one at a time and in order; records
 * that come meanwhile share the next. Once a write has failed, all later ones fail the same way.
 */
export class RunJournal {
  readonly recovery = new RecoveryMarks((mark) => this.#add(mark, 0));
  readonly #store: RunStore;
  readonly #ownership: Ownership;
  readonly #earlier: Map<string, StoredStep>;
  #position: number;
  #lastWrite: Promise<void> = Promise.resolve();
  #open: OpenEntry | undefined;

  constructor(store: RunStore, ownership: Ownership, entries: readonly string[] = []) {
    this.#store = store;
    this.#ownership = ownership;
    this.#earlier = foldEntries(entries);
    this.#position = entries.length;
  }

  /** What an earlier owner of the run stored for a step. */
  find(path: StepPath): StoredStep | undefined {
    return this.#earlier.size === 0 ? undefined : this.#earlier.get(pathKey(path));
  }

  /** The steps that earlier owners finished and that are yet to be undone, other than `known`. */
  undoableExcept(known: readonly StepPath[]): StepPath[] {
    const keys = new Set(known.map(pathKey));
    return [...this.#earlier]
      .filter(([key, { undoable, status }]) => undoable && status === "success" && !keys.has(key))
      .map(([, { path }]) => path);
  }

  /** For a run whose steps start before it is stored. */
  create(request: string, details: string | undefined): Promise<void> {
    return this.#write(() => this.#store.create(this.#ownership, request, details));
  }

  append(record: StepRecord): Promise<void> {
    if (isProgress(record)) this.recovery.onProgress();
    return this.#add(record, record.value?.length ?? 0);
  }

  /** After a failure: whatever is tried from now on has all its retries and recoveries. */
  reset(): Promise<void> {
    for (const [key, step] of this.#earlier) this.#earlier.set(key, withFreshRetries(step));
    this.recovery.onProgress();
    return this.#add({ mark: "reset" }, 0);
  }

  update(state: RunState): Promise<void> {
    this.#open = undefined;
    return this.#write(() => this.#store.update(this.#ownership, state));
  }

  /** Resolves when no write is under way. Their failures reach those who asked for them. */
  async idle(): Promise<void> {
    await Promise.allSettled([this.#lastWrite]);
  }

  #add(record: JournalRecord, size: number): Promise<void> {
    if (!this.#open || this.#open.size > ENTRY_SIZE) this.#open = this.#openEntry();
    this.#open.records.push(record);
    this.#open.size += size;
    return this.#open.stored;
  }

  #openEntry(): OpenEntry {
    const records: JournalRecord[] = [];
    const stored = this.#write(() => {
      if (this.#open?.records === records) this.#open = undefined;
      return this.#store.append(this.#ownership, this.#position++, JSON.stringify(records));
    });
    return { records, stored, size: 0 };
  }

  #write(send: () => Promise<boolean>): Promise<void> {
    this.#lastWrite = this.#lastWrite.then(send).then((isAccepted) => {
      if (!isAccepted) throw takenOver(this.#ownership.id);
    });
    return this.#lastWrite;
  }
}

function takenOver(id: string): Error {
  const message = `Run ${show(id)} was taken over by another worker, or forgotten; this worker's result was not stored`;
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_TAKEN_OVER" });
}
