import type { ErrorStore } from "../base/ErrorStore.js";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { MessageLog } from "./MessageLog.js";
import { StorageView } from "./StorageView.js";
import type { StoredMessage } from "./store/StoredMessage.js";
import type { Page } from "./store/TopicStore.js";
import type { TopicMessage } from "./TopicMessage.js";

const PAGE = 1000;
/** A new subscriber goes on from what is known, if that is no older than this. Else it starts afresh. */
const FRESH_MS = 1000;

/** A topic's newest message. Subscribers hear each one in turn, whichever process published it. */
export class LatestMessage<T> {
  readonly view: StorageView<TopicMessage<T> | undefined>;
  readonly #log: MessageLog<T>;
  #stored: StoredMessage | undefined;
  #unpacked: { readonly from: StoredMessage; readonly message: TopicMessage<T> } | undefined;
  /** Whether `#stored` has been the newest since the first subscriber came. */
  #isFollowing = false;
  #knownAt = -Infinity;

  constructor(log: MessageLog<T>, errors: ErrorStore) {
    this.#log = log;
    this.view = new StorageView(log, errors, {
      name: `${log.name}.latest`,
      initial: undefined,
      read: () => this.#read(),
      refresh: () => this.refresh(),
      onChange: (appended) => errors.guard(() => this.#changed(appended)),
      onWatched: (isWatched) => {
        if (isWatched && !log.store.isAsync) this.#readNewest();
        this.#isFollowing = isWatched && performance.now() - this.#knownAt < FRESH_MS;
      },
    });
  }

  /** This topic object has published it, and asynchronous storage cannot be asked at a read. */
  published(message: StoredMessage): void {
    if (this.#isFollowing || message.seq <= this.#seq) return;
    this.#stored = message;
    this.#knownAt = performance.now();
  }

  refresh(): MaybePromise<void> {
    return this.#isFollowing ? this.#catchUp() : this.#readNewest();
  }

  get #seq(): number {
    return this.#stored?.seq ?? 0;
  }

  #read(): TopicMessage<T> | undefined {
    if (!this.view.isWatched && !this.#log.store.isAsync) this.#readNewest();
    const from = this.#stored;
    if (!from) return undefined;
    const known = this.#unpacked?.from;
    if (known?.seq !== from.seq || !Object.is(known.value, from.value)) {
      this.#unpacked = { from, message: this.#log.unpack(from) };
    }
    return this.#unpacked?.message;
  }

  #changed(appended: readonly StoredMessage[] | undefined): void {
    if (this.#log.store.isClosed) return;
    const next = appended?.[0]?.seq;
    if (appended && next && (!this.#isFollowing || next === this.#seq + 1)) this.#emit(appended);
    else if (this.#log.store.isAsync) this.view.refresh();
    // What an open transaction has published is told when it commits.
    else if (!this.#log.store.inUserTransaction) this.refresh();
  }

  #emit(messages: readonly StoredMessage[]): void {
    this.#isFollowing = this.view.isWatched;
    for (const message of messages) {
      if (message.seq <= this.#seq) continue;
      this.#stored = message;
      this.view.update();
    }
  }

  #catchUp(): MaybePromise<void> {
    return andThen(this.#log.store.read(this.#seq, PAGE), ({ messages, last }) => {
      this.#emit(messages);
      // It was first read inside a transaction, which has since been rolled back.
      if (this.#seq > last && !this.#log.store.isAsync) {
        this.#readNewest();
        this.view.update();
      } else if (this.#seq < last) this.view.refresh();
    });
  }

  #readNewest(): MaybePromise<void> {
    const { store } = this.#log;
    const settle = ({ messages, last }: Page): MaybePromise<void> => {
      const newest = messages[0];
      if (newest && newest.seq < last) return andThen(store.read(last - 1, 1), take);
      return take({ messages });
    };
    const take = ({ messages: [newest] }: Pick<Page, "messages">): void => {
      // A publish of this process has overtaken the result, and subscribers go on from that.
      if (store.isAsync && this.#isFollowing) return void this.view.refresh();
      if (!store.isAsync || (newest?.seq ?? 0) > this.#seq) this.#stored = newest;
      this.#knownAt = performance.now();
      this.#isFollowing = this.view.isWatched;
    };
    return andThen(store.read(Math.max(store.counts().last - 1, 0), 1), settle);
  }
}
