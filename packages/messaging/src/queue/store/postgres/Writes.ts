import type { NewJob } from "../JobStore.js";

/** Adds are joined up to this many characters of data. */
const JOINED_SIZE = 4 * 1024 * 1024;

interface JoinedAdd {
  readonly jobs: NewJob[];
  size: number;
  readonly seqs: Promise<number[]>;
}

/**
 * Sends the application's writes one at a time, so that they take effect in the order of their
 * calls, as on synchronous storage. Adds that are waiting together go in one statement.
 */
export class Writes {
  readonly #send: (jobs: readonly NewJob[]) => Promise<number[]>;
  #last: Promise<unknown> = Promise.resolve();
  /** The last write, if it is an add that has not been sent. */
  #joinable: JoinedAdd | undefined;

  constructor(send: (jobs: readonly NewJob[]) => Promise<number[]>) {
    this.#send = send;
  }

  /** Resolves when the writes made so far have ended, well or not. */
  get done(): Promise<unknown> {
    return this.#last;
  }

  next<T>(write: () => Promise<T>): Promise<T> {
    const answer = this.#last.then(write);
    this.#joinable = undefined;
    // The failure is the caller's, who has `answer`; later writes go ahead.
    this.#last = answer.catch(() => {});
    return answer;
  }

  async add(jobs: readonly NewJob[]): Promise<number[]> {
    if (!this.#joinable || this.#joinable.size > JOINED_SIZE) {
      const joined: JoinedAdd = {
        jobs: [],
        size: 0,
        seqs: this.next(() => {
          if (this.#joinable === joined) this.#joinable = undefined;
          return this.#send(joined.jobs);
        }),
      };
      this.#joinable = joined;
    }
    const joined = this.#joinable;
    const from = joined.jobs.length;
    for (const job of jobs) {
      joined.jobs.push(job);
      // The rest of a row counts too, or tiny jobs would join without limit.
      joined.size += (job.data as string).length + 200;
    }
    return (await joined.seqs).slice(from, from + jobs.length);
  }
}
