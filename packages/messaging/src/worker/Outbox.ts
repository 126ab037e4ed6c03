import { ask } from "../shared/Answer.js";
import type { JobStore } from "../store/JobStore.js";
import type { Lease } from "./Lease.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** Keeps one write of large results within what a driver can send. */
const BATCH_SIZE = 32 * 1024 * 1024;

/** Outcomes on their way to the store. They travel together, and stay until it has answered. */
export class Outbox {
  readonly #store: JobStore;
  readonly #settings: WorkerSettings;
  readonly #onAnswer: (leases: readonly Lease[], accepted: readonly boolean[]) => void;
  readonly #onFailure: (error: unknown) => void;
  #waiting: Lease[] = [];
  #isSending = false;

  constructor(
    store: JobStore,
    settings: WorkerSettings,
    onAnswer: (leases: readonly Lease[], accepted: readonly boolean[]) => void,
    onFailure: (error: unknown) => void,
  ) {
    this.#store = store;
    this.#settings = settings;
    this.#onAnswer = onAnswer;
    this.#onFailure = onFailure;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0 && !this.#isSending;
  }

  get canSend(): boolean {
    return this.#waiting.length > 0 && !this.#isSending;
  }

  add(lease: Lease): void {
    this.#waiting.push(lease);
  }

  /** Gives up on what has not been sent. Those jobs run again when their leases end. */
  abandon(): Lease[] {
    return this.#waiting.splice(0);
  }

  send(): void {
    if (!this.canSend) return;
    const { payloads, keep } = this.#settings;
    let count = 0;
    for (let size = 0; count < this.#waiting.length && size < BATCH_SIZE; count++) {
      const { result, error } = this.#waiting[count] as Lease;
      size += payloads.sizeOf(result ?? error);
    }
    const batch = this.#waiting.splice(0, count);
    this.#isSending = true;
    ask(
      () => this.#store.settle(batch, keep),
      (accepted) => {
        this.#isSending = false;
        this.#onAnswer(batch, accepted);
      },
      (error) => {
        this.#isSending = false;
        this.#waiting = batch.concat(this.#waiting);
        this.#onFailure(error);
      },
    );
  }
}
