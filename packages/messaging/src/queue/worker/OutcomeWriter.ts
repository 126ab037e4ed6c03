import { type MaybePromise, tryThen } from "../../base/MaybePromise.js";
import type { Claim, ClaimRequest, JobStore } from "../store/JobStore.js";
import type { Lease } from "./Lease.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** Keeps one write of large results within what a driver can send. */
const BATCH_SIZE = 32 * 1024 * 1024;
/** With fewer, a commit of their own is worth it: what their listeners add is then claimed next. */
const SHARED_COMMIT_FROM = 16;

/** Outcomes on their way to the store. They travel together, and stay until it has answered. */
export class OutcomeWriter {
  readonly #store: JobStore;
  readonly #settings: WorkerSettings;
  readonly #onAnswer: (leases: readonly Lease[], accepted: readonly boolean[]) => void;
  readonly #onFailure: (error: unknown) => void;
  #waiting: Lease[] = [];
  #isSending = false;
  #isFailing = false;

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

  /** The outcomes that have not been sent, oldest first. */
  get waiting(): readonly Lease[] {
    return this.#waiting;
  }

  add(lease: Lease): void {
    this.#waiting.push(lease);
  }

  /** Gives up on what has not been sent. Those jobs run again when their leases end. */
  abandon(): Lease[] {
    return this.#waiting.splice(0);
  }

  /** Whether the next claim had better share a commit with the waiting outcomes. */
  get prefersOneCommit(): boolean {
    const isLarge = this.#waiting.length >= SHARED_COMMIT_FROM;
    return isLarge && !this.#isFailing && this.#store.settleAndClaim !== undefined;
  }

  send(): void {
    if (this.canSend) this.#send((batch) => this.#store.settle(batch, this.#settings.keep));
  }

  /** Only when `prefersOneCommit`. If the write fails, that is reported and nothing is claimed. */
  sendWithClaim(request: ClaimRequest): Claim {
    let claim: Claim = { jobs: [], wakeInMs: Infinity };
    this.#send((batch) => {
      const store = this.#store as Required<JobStore>;
      const answers = store.settleAndClaim(batch, this.#settings.keep, request);
      claim = answers[1];
      return answers[0];
    });
    return claim;
  }

  #send(settle: (batch: readonly Lease[]) => MaybePromise<boolean[]>): void {
    const { payloads } = this.#settings;
    let count = 0;
    for (let size = 0; count < this.#waiting.length && size < BATCH_SIZE; count++) {
      const { result, error } = this.#waiting[count] as Lease;
      size += payloads.sizeOf(result ?? error);
    }
    const batch = this.#waiting.splice(0, count);
    this.#isSending = true;
    tryThen(
      () => settle(batch),
      (accepted) => {
        this.#isSending = this.#isFailing = false;
        this.#onAnswer(batch, accepted);
      },
      (error) => {
        this.#isSending = false;
        this.#isFailing = true;
        this.#waiting = batch.concat(this.#waiting);
        this.#onFailure(error);
      },
    );
  }
}
