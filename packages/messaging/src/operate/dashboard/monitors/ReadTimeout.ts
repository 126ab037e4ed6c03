import { type CancelTimer, startTimer } from "@millrace/internal";

const TIMEOUT_MS = 3000;
/** The wait is counted in ticks, so that a blocked event loop costs storage only one of them. */
const TICK_MS = 250;

/**
 * Keeps storage that hangs from hanging the dashboard. A read that takes too long is given up, and
 * until it does end no other is begun, so that reads cannot pile up in the application's pool.
 */
export class ReadTimeout {
  #overdue = 0;

  async read<T>(read: () => T | Promise<T>): Promise<T> {
    if (this.#overdue > 0) throw timedOut();
    const answer = Promise.resolve(read());
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.#overdue++;
        void Promise.allSettled([answer]).then(() => this.#overdue--);
        reject(timedOut());
      };
      let cancel: CancelTimer;
      const wait = (ms: number): void => {
        const next = ms > TICK_MS ? () => wait(ms - TICK_MS) : giveUp;
        cancel = startTimer(TICK_MS, next, { keepAlive: false });
      };
      wait(TIMEOUT_MS);
      void answer.then(resolve, reject).finally(() => cancel());
    });
  }
}

function timedOut(): Error {
  return new Error(`Storage has not answered for over ${TIMEOUT_MS / 1000} seconds`);
}
