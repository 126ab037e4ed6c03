import { parseWith } from "@millrace/internal";
import { coded } from "../base/errors.js";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import { memoryPayloads, type Payloads, storedPayloads } from "../base/Payloads.js";
import type { Closable } from "./closeWithin.js";
import { SharedStore, type Watcher } from "./store/SharedStore.js";
import type { NewMessage, Route, StoredMessage } from "./store/StoredMessage.js";
import type { Append, TopicStore } from "./store/TopicStore.js";
import type { TopicOptions } from "./TopicApi.js";
import type { PublishOptions, TopicMessage } from "./TopicMessage.js";

/** The key under which a topic offers its log. */
export const MESSAGE_LOG: unique symbol = /* @__PURE__ */ Symbol.for("millrace.messageLog");

/** Gives undefined for anything that `topic` did not make. */
export function logOf(topic: unknown): MessageLog | undefined {
  return (topic as { [MESSAGE_LOG]?: MessageLog } | undefined)?.[MESSAGE_LOG];
}

/** The inside of one topic object, for it and for the subscriptions and bridges that use it. */
export class MessageLog<T = unknown> {
  readonly name: string;
  readonly caller: string;
  readonly maxSize: number;
  /** What must end with the topic. Each removes itself when it ends earlier. */
  readonly dependants = new Set<Closable>();
  readonly #payloads: Payloads;
  readonly #schema: object | undefined;
  /** Undefined once destroyed, which lets the messages in memory go. */
  #shared: SharedStore | undefined;

  constructor(name: string, caller: string, options: TopicOptions<T>) {
    const { maxSize, schema, maxPayloadBytes, persistence } = options;
    this.name = name;
    this.caller = caller;
    this.maxSize = maxSize || Infinity;
    this.#schema = schema;
    const payloads = persistence ? storedPayloads : memoryPayloads;
    this.#payloads = payloads(caller, maxPayloadBytes, "message");
    this.#shared = SharedStore.acquire(persistence, name, caller);
  }

  get isDestroyed(): boolean {
    return this.#shared === undefined;
  }

  get store(): TopicStore {
    return this.#use("it").store;
  }

  checkUsable(use: string): void {
    this.#use(use);
  }

  /** Throws if the schema or the storage would not have it. */
  pack(
    given: T,
    options: PublishOptions | undefined,
    timestamp: number,
    route?: Route,
  ): NewMessage {
    const { packData } = this.#payloads;
    const value = packData(this.#schema ? parseWith(this.caller, this.#schema, given) : given);
    const key = options?.key;
    const headers = options?.headers && { ...options.headers };
    const envelope = key === undefined && !headers ? undefined : packData({ key, headers });
    return { timestamp, value, envelope, route };
  }

  unpack({ seq, value, timestamp, envelope }: StoredMessage): TopicMessage<T> {
    const { unpack } = this.#payloads;
    const options = unpack(envelope) as PublishOptions | undefined;
    return {
      seq,
      value: unpack(value) as T,
      timestamp,
      key: options?.key,
      headers: options?.headers,
    };
  }

  append(
    messages: readonly NewMessage[],
    { source, client }: Pick<Append, "source" | "client"> = {},
  ): MaybePromise<StoredMessage[]> {
    const shared = this.#use("publish");
    const { store } = shared;
    return andThen(store.append({ messages, maxSize: this.maxSize, source, client }), (stored) => {
      if (!client || !store.isAsync) shared.announce(store.inUserTransaction ? undefined : stored);
      return stored;
    });
  }

  /** Tells watchers in this process that a cursor has changed. */
  announce(): void {
    this.#shared?.announce();
  }

  watch(watcher: Watcher): () => void {
    return this.#use("it").watch(watcher);
  }

  destroy(): MaybePromise<void>[] {
    const endings = [...this.dependants].map((dependant) => dependant.destroy());
    this.#shared?.release();
    this.#shared = undefined;
    return endings;
  }

  #use(use: string): SharedStore {
    if (this.#shared) return this.#shared;
    throw coded("MILLRACE_CLOSED", `${this.caller}: ${use} cannot be used after destroy()`);
  }
}
