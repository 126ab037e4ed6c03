/**
 * A step begins only within this long of a call that found the run still ours, and whoever takes a
 * run from its owner waits this long. So a worker that stood still begins no step of a run it has lost.
 */
export const HANDOVER_MS = 250;

/** Knows whether an execution is sure enough of its run to begin a step. */
export class Tenure {
  /** When the last call that found the run ours was sent. The wall clock counts a machine's sleep too. */
  #confirmedAt: number;
  /** How often it has had to ask since a step last began in time. */
  #doubts = 0;

  constructor(confirmedAt: number) {
    this.#confirmedAt = confirmedAt;
  }

  /** Where every answer is late, it puts up with later and later ones, or no step would ever begin. */
  allowsStep(now: number): boolean {
    const age = Math.abs(now - this.#confirmedAt);
    if (age <= HANDOVER_MS) this.#doubts = 0;
    return age <= HANDOVER_MS * 2 ** Math.max(this.#doubts - 2, 0);
  }

  doubt(): void {
    this.#doubts++;
  }

  confirm(sentAt: number): void {
    this.#confirmedAt = sentAt;
  }
}
