import { startRealTimer } from "./startRealTimer.js";

/** An open transaction, which keeps other clients waiting. */
export interface LockHolder {
  readonly client: object;
  /** For how many milliseconds it may sit idle while others wait. At 0 it keeps nobody waiting. */
  maxIdleMs: number;
}

interface Waiter {
  /**
   * Without a client, a waiter runs after all that came before it and before all that come after.
   */
  readonly client: object | undefined;
  /** While this holds, the waiter is passed over, however long that takes. */
  isHeldBack?(): boolean;
  run(): Promise<void>;
}

/**
 * Shares one connection among many clients. Transactions run one after another, which isolates
 * them perfectly. But one that sits idle may be waiting for a client that waits for it, so after
 * a while the others are let in.
 */
export class ConnectionLock {
  readonly #holders: () => LockHolder[];
  readonly #waiters: Waiter[] = [];
  #isRunning = false;
  #cancelTimer: (() => void) | undefined;

  constructor(holders: () => LockHolder[]) {
    this.#holders = holders;
  }

  schedule<T>(
    client: object | undefined,
    work: () => Promise<T>,
    isHeldBack?: () => boolean,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waiters.push({ client, isHeldBack, run: () => work().then(resolve, reject) });
      this.#advance();
    });
  }

  #advance(): void {
    if (this.#isRunning) return;
    const ready = this.#waiters.filter((waiter) => !waiter.isHeldBack?.());
    if (ready.length === 0) return;
    const holders = this.#holders().filter((holder) => holder.maxIdleMs > 0);
    const waiter = nextWaiter(ready, holders);
    if (!waiter) {
      const maxIdleMs = Math.max(...holders.map((holder) => holder.maxIdleMs));
      this.#cancelTimer ??= startRealTimer(maxIdleMs, () => {
        this.#cancelTimer = undefined;
        for (const holder of holders) holder.maxIdleMs = 0;
        this.#advance();
      });
      return;
    }
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    this.#isRunning = true;
    this.#waiters.splice(this.#waiters.indexOf(waiter), 1);
    waiter.run().then(() => {
      this.#isRunning = false;
      this.#advance();
    });
  }
}

function nextWaiter(ready: readonly Waiter[], holders: readonly LockHolder[]): Waiter | undefined {
  for (const [index, waiter] of ready.entries()) {
    if (!waiter.client) return index === 0 ? waiter : undefined;
    if (holders.every((holder) => holder.client === waiter.client)) return waiter;
  }
  return undefined;
}
