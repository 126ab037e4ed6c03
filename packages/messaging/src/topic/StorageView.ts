import { derived, producer, type Store } from "@millrace/core";
import type { ErrorStore } from "../base/ErrorStore.js";
import type { MaybePromise } from "../base/MaybePromise.js";
import { RetryingTask } from "../base/RetryingTask.js";
import type { MessageLog } from "./MessageLog.js";
import type { StoredMessage } from "./store/StoredMessage.js";

/** The least time between two reads of asynchronous storage, however busy it is. */
const REFRESH_GAP_MS = 20;

export interface ViewSettings<Value> {
  readonly name: string;
  readonly initial: Value;
  /** The value as far as this process knows it. */
  read(): Value;
  /** Asks storage, so that `read` knows more. */
  refresh(): MaybePromise<unknown>;
  /** Takes the place of the usual response to a change, which is `update` and a refresh. */
  onChange?(appended: readonly StoredMessage[] | undefined): void;
  onWatched?(isWatched: boolean): void;
}

/** A store of something in a topic's storage. It costs nothing while nobody reads or subscribes. */
export class StorageView<Value> {
  readonly store: Store<Value>;
  isWatched = false;
  readonly #log: MessageLog;
  readonly #errors: ErrorStore;
  readonly #settings: ViewSettings<Value>;
  readonly #changes;
  readonly #refreshing: RetryingTask;
  #value: Value;
  #unwatch: (() => void) | undefined;
  #isFrozen = false;

  constructor(log: MessageLog, errors: ErrorStore, settings: ViewSettings<Value>) {
    const { name } = settings;
    this.#log = log;
    this.#errors = errors;
    this.#settings = settings;
    this.#value = settings.initial;
    this.#refreshing = new RetryingTask(() => this.#refresh(), errors.report);
    // Unwatched, it hears of no change, so every read counts as one.
    this.#changes = producer<object>(() => this.#connect(), { getter: () => ({}) });
    this.store = derived([this.#changes], () => this.#read(), { name });
  }

  update(): void {
    if (this.isWatched) this.#errors.guard(() => this.#changes.emit({}));
  }

  refresh(ms = REFRESH_GAP_MS): void {
    this.#refreshing.request(ms);
  }

  /** Keeps the last value, since storage may be closed from now on. */
  freeze(): void {
    if (this.#isFrozen) return;
    if (!this.#log.store.isClosed) this.#read();
    this.#isFrozen = true;
    this.#refreshing.stop();
    this.#unwatch?.();
    this.update();
  }

  async #refresh(): Promise<void> {
    try {
      if (!this.#log.store.isClosed) await this.#settings.refresh();
      this.update();
    } catch (error) {
      // Trying again for nobody would keep the process alive.
      if (this.isWatched || this.#isFrozen) throw error;
      this.#errors.report(error);
    }
  }

  #connect(): () => void {
    const { onChange = this.#changed, onWatched } = this.#settings;
    this.isWatched = true;
    if (!this.#isFrozen) {
      this.#unwatch = this.#log.watch({ onChange, onError: this.#errors.report });
      this.#errors.guard(() => onWatched?.(true));
      if (this.#log.store.isAsync) this.refresh(0);
    }
    return () => {
      this.isWatched = false;
      this.#unwatch?.();
      onWatched?.(false);
    };
  }

  readonly #changed = (): void => {
    if (this.#log.store.isAsync) this.refresh();
    this.update();
  };

  #read(): Value {
    if (this.#isFrozen) return this.#value;
    const { isAsync, isClosed } = this.#log.store;
    if (isClosed) return this.#value;
    // Nothing else would bring the next read up to date.
    if (isAsync && !this.isWatched) this.refresh();
    try {
      this.#value = this.#settings.read();
    } catch (error) {
      this.#errors.report(error);
    }
    return this.#value;
  }
}
