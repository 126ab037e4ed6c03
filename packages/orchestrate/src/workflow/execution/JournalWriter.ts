import { sleep } from "@millrace/internal";
import type { Journal, JournalRecord } from "../store/Journal.js";
import type { RunState, Write } from "../store/WorkflowStore.js";

/** Characters of values in one entry, unless a single value has more. */
const ENTRY_SIZE = 16 * 2 ** 20;
const BUSY_RETRY_MS = 50;

export interface RecordOptions {
  /** The seq of the message that is taken in the same commit. */
  readonly taken?: number | undefined;
  readonly onStored?: (() => void) | undefined;
}

interface Unwritten extends RecordOptions {
  readonly record: JournalRecord | undefined;
}

interface WriterHost {
  readonly journal: Journal;
  /** Sends a write until it is answered. False if the run was locked. */
  send(write: Omit<Write, "seq" | "owner">): Promise<boolean>;
  proceed(): void;
}

/** Gathers a run's records into entries, and writes them one at a time, in order. */
export class JournalWriter {
  readonly #host: WriterHost;
  /** A step's records are merged under its key. */
  readonly #unwritten = new Map<unknown, Unwritten>();
  #position: number;
  #storedReport: string | null;
  #report: string | null;
  #writing: Promise<void> | undefined;
  #isUrgent = false;
  #awaited = 0;

  constructor(host: WriterHost, position: number, report: string | null) {
    this.#host = host;
    this.#position = position;
    this.#storedReport = this.#report = report;
  }

  /** Whether something waits for a record to be stored. */
  get isAwaited(): boolean {
    return this.#awaited > 0;
  }

  /** Adds a record that nothing depends on, and that goes with the next write. */
  note(record: JournalRecord | undefined, options: RecordOptions = {}): void {
    if (record) this.#host.journal.apply(record);
    const stepKey = record && "key" in record ? record.key : undefined;
    const earlier = this.#unwritten.get(stepKey);
    // One that is awaited keeps its place, under a key of its own.
    const key = stepKey === undefined || options.onStored ? options : stepKey;
    // Moved to the end, since the order of the outcomes is the order of replay.
    if (earlier) this.#unwritten.delete(stepKey);
    const merged = earlier?.record ? { ...earlier.record, ...record } : record;
    this.#unwritten.set(key, { taken: options.taken, onStored: options.onStored, record: merged });
    if (options.onStored) this.#awaited++;
  }

  /** Adds a record that is to be written at once. Without one, the write only shows who has the run. */
  record(record: JournalRecord | undefined, options?: RecordOptions): void {
    this.note(record, options);
    this.#isUrgent = true;
    this.#host.proceed();
  }

  report(text: string): void {
    this.#report = text;
  }

  /** Begins a write, if there is none under way and something is due. Notes are, `withNotes`. */
  flush(withNotes: boolean): void {
    const hasNotes = this.#unwritten.size > 0 || this.#report !== this.#storedReport;
    if (this.#writing || !(this.#isUrgent || (withNotes && hasNotes))) return;
    this.#writing = this.#write(undefined).then(() => this.#host.proceed());
  }

  /** Writes all that is left, and the run's state with the last of it. */
  async setState(state: RunState): Promise<void> {
    while (this.#writing) await this.#writing;
    for (let isDone = false; !isDone; ) {
      this.#writing = this.#write(state, () => {
        isDone = true;
      });
      await this.#writing;
    }
  }

  async #write(state: RunState | undefined, onLast?: () => void): Promise<void> {
    const batch = this.#takeBatch();
    const isLast = this.#unwritten.size === 0;
    this.#isUrgent = !isLast;
    if (isLast) onLast?.();
    const records = batch.map(({ record }) => record).filter((record) => record !== undefined);
    const taken = batch.map((each) => each.taken).filter((seq) => seq !== undefined);
    const write = {
      position: records.length > 0 ? this.#position++ : this.#position,
      entry: records.length > 0 ? JSON.stringify(records) : undefined,
      taken: taken.length > 0 ? taken : undefined,
      report: this.#report === this.#storedReport ? undefined : (this.#report as string),
      state: isLast ? state : undefined,
    };
    this.#storedReport = this.#report;
    while (!(await this.#host.send(write))) await sleep(BUSY_RETRY_MS);
    this.#writing = undefined;
    for (const { onStored } of batch) {
      if (onStored) this.#awaited--;
      onStored?.();
    }
  }

  #takeBatch(): Unwritten[] {
    const batch: Unwritten[] = [];
    let size = 0;
    for (const [key, unwritten] of this.#unwritten) {
      size += (unwritten.record as { value?: string } | undefined)?.value?.length ?? 0;
      if (size > ENTRY_SIZE && batch.length > 0) break;
      batch.push(unwritten);
      this.#unwritten.delete(key);
    }
    return batch;
  }
}
