import type { Store } from "@millrace/core";
import { anObject, aString, type Rule, type Rules } from "@millrace/internal";
import type { PostgresQueryable } from "@millrace/utils";
import type { QueueMode, Reply } from "../base/persistence.js";

export interface PublishOptions {
  /** Travels with the message, for its readers. Default: none. */
  key?: string;
  /** Text that travels with the message, such as a trace id. Default: none. */
  headers?: Readonly<Record<string, string>>;
}

export interface TopicMessage<T> extends Readonly<PublishOptions> {
  readonly seq: number;
  readonly value: T;
  /** When it was published, in milliseconds since 1970. */
  readonly timestamp: number;
}

export interface TopicPublishOptions extends PublishOptions {
  /**
   * On PostgreSQL, a client with your own transaction open: the message commits or rolls back with
   * it. Default: none. Other publishers of the topic wait until that transaction ends.
   */
  client?: PostgresQueryable;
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
  /** Destroys its subscriptions and lets go of memory; what is stored stays. Later calls throw. */
  destroy(): Reply<Mode, void>;
}

const someHeaders: Rule = {
  allowed: "an object whose values are strings",
  test: (value) => anObject.test(value) && Object.values(value as object).every(aString.test),
};

export const publishRules: Rules<PublishOptions> = { key: aString, headers: someHeaders };
