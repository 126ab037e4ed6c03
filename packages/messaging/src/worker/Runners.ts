import type { Reserve } from "./Reserve.js";
import type { Runner } from "./Runner.js";

/** A worker's runners, which take turns at its jobs. */
export class Runners extends Set<Runner> {
  #turn = 0;

  get free(): number {
    let free = 0;
    for (const runner of this) free += runner.free;
    return free;
  }

  /** Gives out as many jobs as there are slots for, without starting any. Says how many. */
  deal(reserve: Reserve): number {
    const runners = [...this];
    let dealt = 0;
    for (let full = 0; full < runners.length; ) {
      const runner = runners[this.#turn % runners.length] as Runner;
      const lease = runner.free > 0 ? reserve.take() : undefined;
      if (!lease && reserve.isEmpty) break;
      this.#turn = (this.#turn + 1) % runners.length;
      full = lease ? 0 : full + 1;
      if (!lease) continue;
      runner.accept(lease);
      dealt++;
    }
    reserve.wait();
    return dealt;
  }

  start(): void {
    for (const runner of this) runner.start();
  }
}
