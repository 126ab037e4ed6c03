/** Makes asynchronous work on one key take turns. */
export class Turns {
  readonly #last = new Map<string, Promise<void>>();

  take<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const result = (this.#last.get(key) ?? Promise.resolve()).then(work);
    const leave = (): void => {
      if (this.#last.get(key) === done) this.#last.delete(key);
    };
    const done = result.then(leave, leave);
    this.#last.set(key, done);
    return result;
  }
}
