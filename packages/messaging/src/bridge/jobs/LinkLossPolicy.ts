import { type CancelTimer, startTimer } from "@millrace/internal";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import type { Attempt } from "../../queue/worker/Runner.js";

/** How many jobs' losses are remembered. A job that is forgotten keeps the stalls that were stored. */
const MOST_JOBS = 10_000;

/** Those of a job's stored stalls that were for lost workers. */
interface Losses {
  /** One for each stall whose worker has not come back. */
  peers: string[];
  /** How many are for workers that have. A stored stall cannot be taken back, so a later loss reuses it. */
  excused: number;
}

/**
 * What becomes of jobs whose worker has fallen silent or lost its link. One of them may have killed
 * it, so each stalls and is returned at once. But a poor link must fail no job, and what tells the two
 * apart is that a worker comes back from a poor link with the same id. So only workers that stay away
 * count toward `maxStalls`, and the one that would fail a job is given a lease in which to come back.
 */
export class LinkLossPolicy {
  readonly #runtime: QueueRuntime;
  /** By seq. The job that lost a worker longest ago comes first. */
  readonly #losses = new Map<number, Losses>();
  readonly #waiting = new Map<Attempt, { readonly peer: string; readonly cancel: CancelTimer }>();

  constructor(runtime: QueueRuntime) {
    this.#runtime = runtime;
  }

  /** Whether losing its worker for good would fail the job. */
  isLastChance(attempt: Attempt): boolean {
    const { maxStalls } = this.#runtime.worker.settings;
    return this.#lossesOf(attempt).excused === 0 && this.#stallsOf(attempt) + 1 >= maxStalls;
  }

  lost(peer: string, attempts: readonly Attempt[]): void {
    for (const attempt of attempts) {
      if (attempt.hasEnded) continue;
      if (this.isLastChance(attempt)) this.#waitFor(peer, attempt);
      else this.#returnJob(peer, attempt);
    }
  }

  cameBack(peer: string): void {
    for (const losses of this.#losses.values()) {
      const away = losses.peers.filter((each) => each !== peer);
      losses.excused += losses.peers.length - away.length;
      losses.peers = away;
    }
    for (const [attempt, waiting] of this.#waiting) {
      if (waiting.peer !== peer) continue;
      this.#stopWaiting(attempt);
      attempt.stall(false);
    }
  }

  /** The bridge has been destroyed, so no worker can come back. */
  end(): void {
    for (const attempt of this.#waiting.keys()) {
      this.#stopWaiting(attempt);
      attempt.handBack();
    }
  }

  #returnJob(peer: string, attempt: Attempt): void {
    const losses = this.#lossesOf(attempt);
    this.#losses.delete(attempt.seq);
    this.#losses.set(attempt.seq, losses);
    if (this.#losses.size > MOST_JOBS)
      this.#losses.delete(this.#losses.keys().next().value as number);
    losses.peers.push(peer);
    const isCounted = losses.excused === 0;
    if (!isCounted) losses.excused--;
    attempt.stall(isCounted);
  }

  #waitFor(peer: string, attempt: Attempt): void {
    const cancel = startTimer(this.#runtime.worker.settings.leaseMs, () => {
      this.#stopWaiting(attempt);
      this.#losses.delete(attempt.seq);
      attempt.stall();
    });
    attempt.onAbort = () => this.#stopWaiting(attempt);
    this.#waiting.set(attempt, { peer, cancel });
  }

  #stopWaiting(attempt: Attempt): void {
    this.#waiting.get(attempt)?.cancel();
    this.#waiting.delete(attempt);
  }

  #stallsOf({ seq }: Attempt): number {
    return this.#runtime.worker.held.get(seq)?.stalls ?? 0;
  }

  #lossesOf(attempt: Attempt): Losses {
    const losses = this.#losses.get(attempt.seq);
    // With fewer stalls than were stored, the job has been retried, and starts afresh.
    const isCurrent = losses && losses.peers.length + losses.excused <= this.#stallsOf(attempt);
    return isCurrent ? losses : { peers: [], excused: 0 };
  }
}
