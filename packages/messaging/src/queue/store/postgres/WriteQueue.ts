import { sleep } from "@millrace/internal";
import { isRefusedValue } from "../../../base/errors.js";
import type { MaybePromise } from "../../../base/MaybePromise.js";
import type { NewJob } from "../records.js";

/** Adds are joined up to this many characters of data. */
const JOINED_SIZE = 4 * 1024 * 1024;
/** For how long a write is sent again while another transaction is in its way. */
const LOCK_WAIT_MS = 30_000;
const LOCK_RETRY_MS = 50;

interface Add {
  readonly jobs: readonly NewJob[];
  resolve(seqs: number[]): void;
  reject(error: unknown): void;
}

interface JoinedAdds {
  readonly adds: Add[];
  size: number;
}

/**
 * Sends the application's writes one at a time, so that they take effect in the order of their
 * calls, as on synchronous storage. Adds that are waiting together go in one statement. A write
 * that another transaction holds up steps aside, and then only later adds wait for it.
 */
export class WriteQueue {
  readonly #send: (jobs: readonly NewJob[]) => Promise<number[]>;
  #lastInLine: Promise<unknown> = Promise.resolve();
  /** The last write in line, if it is adds that have not been sent. */
  #joinable: JoinedAdds | undefined;
  /** The last add that has stepped aside, until it has ended. */
  #lastAside: Promise<unknown> | undefined;

  constructor(send: (jobs: readonly NewJob[]) => Promise<number[]>) {
    this.#send = send;
  }

  /** Resolves when the writes made so far have ended or stepped aside. */
  get sent(): Promise<unknown> {
    return this.#lastInLine;
  }

  /** Resolves when those that have stepped aside have ended too, as far as they are adds. */
  get ended(): Promise<unknown> {
    return this.#lastInLine.then(() => this.#lastAside);
  }

  next<T>(write: () => Promise<T>): Promise<T> {
    return this.#inLine(write).catch((error) => retryWhileLocked(write, error));
  }

  /** Keeps a place in line during `lookUp`, for the writes that `use` makes before it returns. */
  afterLookUp<Found, T>(
    lookUp: () => Promise<Found>,
    use: (found: Found) => MaybePromise<T>,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#inLine(async () => {
        const found = await lookUp();
        const [last, joinable] = [this.#lastInLine, this.#joinable];
        this.#lastInLine = Promise.resolve();
        this.#joinable = undefined;
        try {
          resolve(use(found));
          return this.#lastInLine;
        } finally {
          this.#lastInLine = last;
          this.#joinable = joinable;
        }
      }).catch(reject);
    });
  }

  add(jobs: readonly NewJob[]): Promise<number[]> {
    if (!this.#joinable || this.#joinable.size > JOINED_SIZE) {
      const joined: JoinedAdds = { adds: [], size: 0 };
      void this.#inLine(() => {
        if (this.#joinable === joined) this.#joinable = undefined;
        return this.#sendAdds(joined.adds);
      });
      this.#joinable = joined;
    }
    const joined = this.#joinable;
    // The rest of a row counts too, or tiny jobs would join without limit.
    for (const { data } of jobs) joined.size += (data as string).length + 200;
    return new Promise((resolve, reject) => joined.adds.push({ jobs, resolve, reject }));
  }

  #inLine<T>(write: () => Promise<T>): Promise<T> {
    const answer = this.#lastInLine.then(write);
    this.#joinable = undefined;
    // The failure is the caller's, who has `answer`; later writes go ahead.
    this.#lastInLine = answer.catch(() => {});
    return answer;
  }

  /** Never rejects: each add is told how it has ended. */
  async #sendAdds(adds: readonly Add[]): Promise<void> {
    if (this.#lastAside) {
      for (const add of adds) this.#stepAside(add);
      return;
    }
    try {
      const seqs = await this.#send(adds.flatMap(({ jobs }) => jobs));
      let from = 0;
      for (const { jobs, resolve } of adds) {
        resolve(seqs.slice(from, from + jobs.length));
        from += jobs.length;
      }
    } catch (error) {
      const half = adds.length >> 1;
      if (half > 0 && (isLocked(error) || isRefusedValue(error))) {
        // One add's fault must not be charged to those that it travelled with.
        await this.#sendAdds(adds.slice(0, half));
        await this.#sendAdds(adds.slice(half));
      } else {
        for (const add of adds) isLocked(error) ? this.#stepAside(add) : add.reject(error);
      }
    }
  }

  #stepAside({ jobs, resolve, reject }: Add): void {
    const write = (): Promise<number[]> => this.#send(jobs);
    const aside = Promise.resolve(this.#lastAside)
      .then(write)
      .catch((error) => retryWhileLocked(write, error))
      .then(resolve, reject)
      .then(() => {
        if (this.#lastAside === aside) this.#lastAside = undefined;
      });
    this.#lastAside = aside;
  }
}

function isLocked(error: unknown): boolean {
  return (error as { code?: unknown } | undefined)?.code === "55P03";
}

async function retryWhileLocked<T>(write: () => Promise<T>, firstError: unknown): Promise<T> {
  const deadline = Date.now() + LOCK_WAIT_MS;
  let cause = firstError;
  while (isLocked(cause) && Date.now() < deadline) {
    await sleep(Math.random() * LOCK_RETRY_MS);
    try {
      return await write();
    } catch (error) {
      cause = error;
    }
  }
  if (!isLocked(cause)) throw cause;
  const message =
    `Another transaction has held this job, id or dedupe key for ${LOCK_WAIT_MS} ms, so nothing ` +
    "was stored. If that transaction is yours and waits for this call, pass it as `client`";
  throw Object.assign(new Error(message, { cause }), { code: "MILLRACE_TIMEOUT" });
}
