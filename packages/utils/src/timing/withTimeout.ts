import { startTimer } from "@millrace/internal";

export const TIMED_OUT = "MILLRACE_TIMEOUT";

/**
 * Rejects with "`message` in `ms` ms" if `answer` takes longer. After a pause of the whole process,
 * timers run before answers that have long arrived are read; `graceMs` lets those be read first.
 */
export function withTimeout<T>(
  ms: number,
  answer: PromiseLike<T>,
  message: string,
  graceMs = 0,
): Promise<T> {
  if (ms === Infinity) return Promise.resolve(answer);
  return new Promise((resolve, reject) => {
    const giveUp = (): void =>
      reject(Object.assign(new Error(`${message} in ${ms} ms`), { code: TIMED_OUT }));
    let cancel = startTimer(ms, () => {
      if (graceMs > 0) cancel = startTimer(graceMs, giveUp);
      else giveUp();
    });
    Promise.resolve(answer)
      .then(resolve, reject)
      .then(() => cancel());
  });
}
