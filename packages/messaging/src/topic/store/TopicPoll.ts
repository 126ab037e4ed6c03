import { type MaybePromise, tryThen } from "../../base/MaybePromise.js";

/** What a poll needs from its database. A key names one topic. */
export interface PollSource<Key> {
  /** Calls `poll` from time to time, until the returned function is called. */
  start(poll: () => boolean): () => void;
  /** For each topic, a text that changes when it does. Undefined if it cannot be read just now. */
  readVersions(keys: Key[]): MaybePromise<ReadonlyMap<Key, string> | undefined>;
  readonly isClosed: boolean;
}

interface Watch<Key> {
  readonly key: Key;
  version: string | undefined;
  onChange(): void;
  onError(error: unknown): void;
}

/** Finds the changes to all the watched topics of one connection with a single statement. */
export class TopicPoll<Key> {
  readonly #source: PollSource<Key>;
  readonly #watches = new Set<Watch<Key>>();
  #stop: (() => void) | undefined;
  #isReading = false;
  #hasRead = false;

  constructor(source: PollSource<Key>) {
    this.#source = source;
  }

  watch(key: Key, onChange: () => void, onError: (error: unknown) => void): () => void {
    const watch = { key, version: undefined, onChange, onError };
    this.#watches.add(watch);
    this.#stop ??= this.#source.start(this.#poll);
    return () => {
      this.#watches.delete(watch);
      if (this.#watches.size > 0) return;
      this.#stop?.();
      this.#stop = undefined;
    };
  }

  /** Says whether it has read the versions by the time that it returns. */
  readonly #poll = (): boolean => {
    this.#hasRead = false;
    if (this.#source.isClosed) for (const watch of this.#watches) watch.onChange();
    else if (!this.#isReading) {
      this.#isReading = true;
      const keys = Array.from(this.#watches, ({ key }) => key);
      tryThen(() => this.#source.readVersions(keys), this.#compare, this.#failed);
    }
    return this.#hasRead;
  };

  readonly #compare = (versions: ReadonlyMap<Key, string> | undefined): void => {
    this.#isReading = false;
    if (!versions) return;
    this.#hasRead = true;
    for (const watch of this.#watches) {
      const version = versions.get(watch.key) ?? "";
      if (version === watch.version) continue;
      watch.version = version;
      watch.onChange();
    }
  };

  readonly #failed = (error: unknown): void => {
    this.#isReading = false;
    for (const watch of this.#watches) {
      watch.version = undefined;
      if (this.#source.isClosed) watch.onChange();
      else watch.onError(error);
    }
  };
}
