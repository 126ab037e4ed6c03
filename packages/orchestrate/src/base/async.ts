import { isThenable } from "@millrace/internal";

/** The reason given to signals that Millrace aborts, named as the platform names its own. */
export function abortError(message: string): Error {
  return Object.assign(new Error(message), { name: "AbortError" });
}

export function timeoutError(ms: number): Error {
  return Object.assign(new Error(`Timed out after ${ms} ms`), { name: "TimeoutError" });
}

/** Calls `produce`, then exactly one of the other two: at once, unless it gives a promise. */
export function whenSettled<Value>(
  produce: () => Value | PromiseLike<Value>,
  onValue: (value: Value) => void,
  onError: (thrown: unknown) => void,
): void {
  let result: Value | PromiseLike<Value>;
  try {
    result = produce();
    if (isThenable(result)) {
      Promise.resolve(result).then(onValue, onError);
      return;
    }
  } catch (thrown) {
    onError(thrown);
    return;
  }
  onValue(result);
}

/** Runs the asynchronous work for each key one at a time, in order. */
export class KeyedMutex {
  readonly #last = new Map<string, Promise<void>>();

  run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const result = (this.#last.get(key) ?? Promise.resolve()).then(work);
    const leave = (): void => {
      if (this.#last.get(key) === done) this.#last.delete(key);
    };
    const done = result.then(leave, leave);
    this.#last.set(key, done);
    return result;
  }
}
