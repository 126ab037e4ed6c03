import { startTimer } from "@millrace/internal";

const PATIENCE_MS = 3000;

/**
 * Keeps storage that hangs from hanging the dashboard. A read that takes too long is given up, and
 * until it does end no other is begun, so that reads cannot pile up in the application's pool.
 */
export class Patience {
  #overdue = 0;

  async read<T>(read: () => T | Promise<T>): Promise<T> {
    if (this.#overdue > 0) throw noAnswer();
    const answer = Promise.resolve(read());
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.#overdue++;
        void Promise.allSettled([answer]).then(() => this.#overdue--);
        reject(noAnswer());
      };
      const cancel = startTimer(PATIENCE_MS, giveUp, { keepAlive: false });
      void answer.then(resolve, reject).finally(cancel);
    });
  }
}

function noAnswer(): Error {
  return new Error(`Storage has not answered for over ${PATIENCE_MS / 1000} seconds`);
}
