import type { Store } from "@millrace/core";
import { aSchema, aWholeNumber, type Rules } from "@millrace/internal";
import type {
  CheckpointAdapter,
  PostgresTransaction,
  Schema,
  SqliteDatabase,
} from "@millrace/utils";
import type { QueueMode, Reply } from "../base/persistence.js";
import { anAdapter } from "../base/rules.js";
import type { TopicCloseOptions } from "./closeWithin.js";
import type { PublishOptions, TopicMessage } from "./TopicMessage.js";

export interface TopicOptions<T> {
  /**
   * How many of the newest messages to keep, read or not. Default: 0, which keeps all and so grows
   * without bound. A subscription or a peer that falls further behind misses messages.
   */
  maxSize?: number;
  /** Checked by `publish`, which throws; what it parses is what is published. Default: none. */
  schema?: Schema<T>;
  /** The largest stored size of a value. Default: 8 MiB on storage, none in memory. */
  maxPayloadBytes?: number;
  /**
   * A synchronous adapter (one process), `sqliteAdapter` (one machine) or `postgresAdapter`.
   * Default: memory, which a restart empties.
   */
  persistence?: CheckpointAdapter;
}

export interface TopicPublishOptions extends PublishOptions {
  /**
   * Your own open transaction, of `pg` or of a data layer: the message commits or rolls back with it.
   * Default: none. Other publishers of the topic wait until that transaction ends.
   */
  client?: PostgresTransaction | SqliteDatabase;
}

/** Messages in order, numbered from 1 with no gaps. On PostgreSQL its methods return promises. */
export interface Topic<T, Mode extends QueueMode = "sync"> {
  readonly name: string;
  /** Resolves when storage is ready. After a rejection, reading it again tries again. */
  readonly ready: Promise<void>;
  /** How many messages it holds. */
  readonly depth: Store<number>;
  /** The newest message. A subscriber hears each one. */
  readonly latest: Store<TopicMessage<T> | undefined>;
  /** The last failure that no call could throw: of storage while watched, or of a subscriber. */
  readonly error: Store<Error | undefined>;
  /** Returns the message's seq, once it is stored. */
  publish(value: T, options?: TopicPublishOptions): Reply<Mode, number>;
  get(seq: number): Reply<Mode, TopicMessage<T> | undefined>;
  /** The messages from one seq to another, both included. */
  slice(from?: number, to?: number): Reply<Mode, TopicMessage<T>[]>;
  /** Lets its subscriptions finish the messages that they have in hand, and then destroys it. */
  close(options?: TopicCloseOptions): Promise<void>;
  /** Destroys its subscriptions and lets go of memory; what is stored stays. Later calls throw. */
  destroy(): Reply<Mode, void>;
}

export const topicRules: Rules<TopicOptions<unknown>> = {
  maxSize: /* @__PURE__ */ aWholeNumber(0),
  schema: aSchema,
  maxPayloadBytes: /* @__PURE__ */ aWholeNumber(1),
  persistence: anAdapter,
};
