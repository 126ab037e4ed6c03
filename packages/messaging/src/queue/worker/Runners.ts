import type { Runner } from "./Runner.js";

/** A worker's runners, which take turns at its jobs. */
export class Runners {
  #runners: readonly Runner[] = [];
  #turn = 0;

  get size(): number {
    return this.#runners.length;
  }

  get free(): number {
    let free = 0;
    for (const runner of this.#runners) free += runner.free;
    return free;
  }

  get capacity(): number {
    return this.#runners.reduce((sum, { capacity = 0 }) => sum + capacity, 0);
  }

  get gatherMs(): number {
    return this.#runners.reduce((most, { gatherMs = 0 }) => Math.max(most, gatherMs), 0);
  }

  get runsBatches(): boolean {
    return this.#runners.some(({ gatherMs }) => gatherMs !== undefined);
  }

  add(runner: Runner): void {
    if (!this.#runners.includes(runner)) this.#runners = [...this.#runners, runner];
  }

  delete(runner: Runner): void {
    this.#runners = this.#runners.filter((other) => other !== runner);
  }

  /** The runner with a free slot whose turn it is. Call `advance` once it has taken a job. */
  next(): Runner | undefined {
    for (let tried = 0; tried < this.size; tried++, this.advance()) {
      const runner = this.#runners[this.#turn % this.size] as Runner;
      if (runner.free > 0) return runner;
    }
    return undefined;
  }

  advance(): void {
    this.#turn = (this.#turn + 1) % this.size;
  }

  start(atOnce: boolean): void {
    for (const runner of this.#runners) runner.start(atOnce);
  }
}
