import { DeadlineTimer } from "../../base/DeadlineTimer.js";

const PAUSE_MS = 16;
/** Jobs are streaming in if so many claims in a row have each emptied the queue of at least so many. */
const STREAK = 8;
const LEAST_JOBS = 8;
/** After a pause that gathered nothing, so many claims go by before the next. */
const RETRY_STREAK = 256;

/**
 * A worker that keeps up with a stream of short jobs would commit once for each commit of its
 * producers, which then wait behind it for the disk. So it pauses between claims, and each brings
 * more. Producers that wait for their jobs fall silent in a pause, and then it stops pausing.
 */
export class ClaimPacer {
  isPaused = false;
  #claimsLeft = STREAK;
  #announcedAt = 0;
  #pausedAt = 0;
  readonly #timer: DeadlineTimer;

  constructor(onResume: () => void) {
    this.#timer = new DeadlineTimer(() => {
      this.isPaused = false;
      if (this.#announcedAt < this.#pausedAt + PAUSE_MS / 2) this.#claimsLeft = RETRY_STREAK;
      onResume();
    });
  }

  /** There is news of more jobs. */
  announced(): void {
    if (this.isPaused) this.#announcedAt = Date.now();
  }

  /** Call it for each claim that has asked for jobs beyond the free slots. */
  claimed(count: number, wanted: number): void {
    if (count < LEAST_JOBS || count >= wanted / 2) {
      this.#claimsLeft = Math.max(this.#claimsLeft, STREAK);
    } else if (--this.#claimsLeft <= 0) {
      this.isPaused = true;
      this.#pausedAt = Date.now();
      this.#timer.within(PAUSE_MS);
    }
  }

  stop(): void {
    this.isPaused = false;
    this.#timer.cancel();
  }
}
