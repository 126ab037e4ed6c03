export interface Payload {
  readonly n: number;
  readonly text?: string;
}

/** A queue under test, on storage of its own. */
export interface QueueUnderTest {
  add(data: Payload): unknown;
  addMany(items: Payload[]): unknown;
  /** Resolves when this many completions in all have been stored. */
  completed(total: number): Promise<void>;
  close(): unknown;
}

export interface WorkerSetup {
  readonly concurrency: number;
  work(data: Payload): void | Promise<void>;
}

/** `location` is a file or a URL. With no `worker`, nothing takes the jobs. */
export type OpenQueue = (location: string, worker?: WorkerSetup) => Promise<QueueUnderTest>;

export function payloads(count: number, from: number, text?: string): Payload[] {
  const payload = (n: number): Payload => (text === undefined ? { n } : { n, text });
  return Array.from({ length: count }, (_, i) => payload(from + i));
}

/** Counts completions, for the one caller that waits for a total. */
export function completions(): Pick<QueueUnderTest, "completed"> & { count(): void } {
  let done = 0;
  let goal: { total: number; resolve(): void } | undefined;
  return {
    count() {
      if (++done === goal?.total) goal.resolve();
    },
    completed: (total) =>
      new Promise((resolve) => {
        if (done >= total) resolve();
        else goal = { total, resolve };
      }),
  };
}
