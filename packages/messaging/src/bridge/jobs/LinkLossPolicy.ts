import { startTimer } from "@millrace/internal";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import type { Attempt } from "../../queue/worker/Runner.js";

/**
 * What becomes of jobs whose link has dropped. One of them may have killed the worker, so each
 * counts a stall and is returned at once. But a poor link must fail no job, so one whose stall would
 * be its last waits a lease first: if the same worker comes back, it is returned unspent.
 */
export class LinkLossPolicy {
  readonly #runtime: QueueRuntime;
  readonly #waiting = new Map<Attempt, { readonly peer: string; cancel(): void }>();

  constructor(runtime: QueueRuntime) {
    this.#runtime = runtime;
  }

  dropped(peer: string, attempts: readonly Attempt[]): void {
    const { held, settings } = this.#runtime.worker;
    attempts.forEach((attempt) => {
      const stalls = held.get(attempt.seq)?.stalls ?? 0;
      if (attempt.hasEnded || stalls + 1 < settings.maxStalls) attempt.stall();
      else this.#hold(peer, attempt, settings.leaseMs);
    });
  }

  /** Returns the jobs of one worker, or of all. */
  handBack(peer?: string): void {
    for (const [attempt, waiting] of this.#waiting) {
      if (peer !== undefined && waiting.peer !== peer) continue;
      this.#forget(attempt);
      attempt.handBack();
    }
  }

  #hold(peer: string, attempt: Attempt, ms: number): void {
    const cancel = startTimer(ms, () => {
      this.#forget(attempt);
      attempt.stall();
    });
    attempt.onAbort = () => this.#forget(attempt);
    this.#waiting.set(attempt, { peer, cancel });
  }

  #forget(attempt: Attempt): void {
    this.#waiting.get(attempt)?.cancel();
    this.#waiting.delete(attempt);
  }
}
