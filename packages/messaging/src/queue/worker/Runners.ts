import type { PrefetchBuffer } from "./PrefetchBuffer.js";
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
  deal(prefetched: PrefetchBuffer): number {
    const runners = [...this];
    let dealt = 0;
    for (let full = 0; full < runners.length; ) {
      const runner = runners[this.#turn % runners.length] as Runner;
      const lease = runner.free > 0 ? prefetched.take() : undefined;
      if (!lease && prefetched.isEmpty) break;
      this.#turn = (this.#turn + 1) % runners.length;
      full = lease ? 0 : full + 1;
      if (!lease) continue;
      runner.accept(lease);
      dealt++;
    }
    prefetched.wait();
    return dealt;
  }

  start(): void {
    for (const runner of this) runner.start();
  }
}
