import type { RunMark } from "./StepRecord.js";

/**
 * Marks in a run's journal the time in which its recovery may end the process: from the start until
 * there is progress or it stops. A `recovering` mark that nothing follows is therefore a crash.
 */
export class RecoveryMarks {
  readonly #append: (mark: RunMark) => Promise<void>;
  #phase: "off" | "starting" | "waiting" | "attempting" = "off";
  #markedAgain: Promise<void> | undefined;

  constructor(append: (mark: RunMark) => Promise<void>) {
    this.#append = append;
  }

  start(): Promise<void> {
    this.#phase = "starting";
    return this.#append({ mark: "recovering" });
  }

  /** A restart while the run only waits out a backoff is no fault of the run. */
  beforeWait(): void {
    if (this.#phase !== "starting") return;
    this.stop();
    this.#phase = "waiting";
  }

  /** Gives a promise if the attempt must wait for a mark to be stored. */
  beforeAttempt(): Promise<void> | undefined {
    if (this.#phase === "off") return undefined;
    if (this.#phase === "waiting") this.#markedAgain = this.start();
    this.#phase = "attempting";
    return this.#markedAgain;
  }

  onProgress(): void {
    this.#phase = "off";
  }

  stop(): void {
    const isMarked = this.#phase === "starting" || this.#phase === "attempting";
    this.#phase = "off";
    // The journal's next write, if there is one, fails with the same error.
    if (isMarked) this.#append({ mark: "stopped" }).catch(() => {});
  }
}
