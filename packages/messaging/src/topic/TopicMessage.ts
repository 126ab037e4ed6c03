import type { Store } from "@millrace/core";
import { anObject, aString, type Rule, type Rules } from "@millrace/internal";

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

/** Messages in order, numbered from 1. A seq is never used twice. */
export interface Topic<T> {
  readonly name: string;
  /** How many messages it holds. */
  readonly depth: Store<number>;
  /** The newest message. */
  readonly latest: Store<TopicMessage<T> | undefined>;
  /** Returns the message's seq, once it is stored. */
  publish(value: T, options?: PublishOptions): number;
  get(seq: number): TopicMessage<T> | undefined;
  /** The messages from one seq to another, both included. */
  slice(from?: number, to?: number): TopicMessage<T>[];
  /** Lets go of the messages in memory; stored ones stay. Later calls throw. */
  destroy(): void;
}

const someHeaders: Rule = {
  allowed: "an object whose values are strings",
  test: (value) => anObject.test(value) && Object.values(value as object).every(aString.test),
};

export const publishRules: Rules<PublishOptions> = { key: aString, headers: someHeaders };
