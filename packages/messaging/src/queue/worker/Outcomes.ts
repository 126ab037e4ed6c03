import { isRefusedValue } from "../../base/errors.js";
import { toAscii } from "../../base/Payloads.js";
import { COMPLETED } from "../store/JobState.js";
import type { Lease } from "./Lease.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** Keeps one write of large results within what a driver can send. */
const BATCH_SIZE = 32 * 1024 * 1024;
/** PostgreSQL's code for a character that the database's encoding lacks. */
const UNTRANSLATABLE = "22P05";

/** Outcomes on their way to the store. They travel together, and come back if the write fails. */
export class Outcomes {
  /** Whether all text is written in ASCII, since the database's encoding has refused some. */
  escapesText = false;
  readonly #settings: WorkerSettings;
  #waiting: Lease[] = [];
  /** How many of the first have given up their slots. */
  #freed = 0;
  /** Halved while looking for an outcome that the store refuses. */
  #mostInBatch = Infinity;

  constructor(settings: WorkerSettings) {
    this.#settings = settings;
  }

  get size(): number {
    return this.#waiting.length;
  }

  add(lease: Lease): void {
    this.#waiting.push(lease);
  }

  freeSlots(): void {
    while (this.#freed < this.#waiting.length) this.#waiting[this.#freed++]?.freeSlot();
  }

  takeBatch(): Lease[] {
    const { payloads } = this.#settings;
    const most = Math.min(this.#waiting.length, this.#mostInBatch);
    let count = 0;
    for (let size = 0; count < most && size < BATCH_SIZE; count++) {
      const { result, error, history, jobLog } = this.#waiting[count] as Lease;
      size += payloads.sizeOf(result ?? error) + (history?.length ?? 0) + (jobLog?.length ?? 0);
    }
    this.#freed = Math.max(this.#freed - count, 0);
    const batch = this.#waiting.splice(0, count);
    if (this.escapesText) batch.forEach(escapeText);
    return batch;
  }

  takeAll(): Lease[] {
    this.#freed = 0;
    return this.#waiting.splice(0);
  }

  stored(): void {
    this.#mostInBatch *= 2;
  }

  /** Says whether this is the first refusal of text by the database's encoding. */
  adaptTo(error: unknown): boolean {
    if (this.escapesText || (error as { code?: unknown } | undefined)?.code !== UNTRANSLATABLE)
      return false;
    this.escapesText = true;
    return true;
  }

  /** Takes a batch back. Says whether the next try will be different, and so need not wait. */
  failed(batch: readonly Lease[], error: unknown): boolean {
    const [first] = batch;
    this.#waiting = batch.concat(this.#waiting);
    this.#freed = 0;
    if (!first || !isRefusedValue(error)) {
      for (const lease of batch) lease.maySettleTwice = true;
      return false;
    }
    if (this.adaptTo(error)) return true;
    if (batch.length > 1) {
      this.#mostInBatch = batch.length >> 1;
    } else if (first.state === COMPLETED && first.result !== undefined) {
      first.forgetResult(error);
    } else {
      // Nothing of it can be left out, so it lets the others by.
      this.#waiting.push(this.#waiting.shift() as Lease);
      return false;
    }
    return true;
  }
}

function escapeText(lease: Lease): void {
  for (const field of ["result", "error", "history"] as const) {
    const text = lease[field];
    if (typeof text === "string") lease[field] = toAscii(text);
  }
}
