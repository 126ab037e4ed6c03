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

const someHeaders: Rule = {
  allowed: "an object whose values are strings",
  test: (value) => anObject.test(value) && Object.values(value as object).every(aString.test),
};

export const publishRules: Rules<PublishOptions> = { key: aString, headers: someHeaders };
