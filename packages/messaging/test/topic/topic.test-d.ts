import type { CheckpointAdapter, PostgresAdapter, SqliteAdapter } from "@millrace/utils";
import { expectTypeOf, test } from "vitest";
import type { WsMessageServer } from "../../src/bridge/ws/index.js";
import {
  type Delivery,
  jobQueue,
  type MessageTransport,
  subscription,
  topic,
  topicBridge,
} from "../../src/index.js";

declare const sqlite: SqliteAdapter;
declare const postgres: PostgresAdapter;
declare const unknownAdapter: CheckpointAdapter | PostgresAdapter;
declare const transport: MessageTransport;
declare const server: WsMessageServer;

test("methods answer at once, except on PostgreSQL", () => {
  const near = topic<string>("t", { persistence: sqlite });
  const far = topic<string>("t", { persistence: postgres });
  const either = topic<string>("t", { persistence: unknownAdapter });
  expectTypeOf(near.publish("a")).toEqualTypeOf<number>();
  expectTypeOf(far.publish("a")).toEqualTypeOf<Promise<number>>();
  expectTypeOf(either.publish("a")).toEqualTypeOf<number | Promise<number>>();
  expectTypeOf(subscription(near).pull()).toEqualTypeOf<Delivery<string>[]>();
  expectTypeOf(subscription(far).pull()).toEqualTypeOf<Promise<Delivery<string>[]>>();
});

test("a dead-letter topic takes the values that are read", () => {
  subscription(topic<string>("t"), { deadLetterTopic: topic("dead") });
  // @ts-expect-error
  subscription(topic<string>("t"), { deadLetterTopic: topic<number>("dead") });
});

test("each filter knows its own topic's values", () => {
  topicBridge(server, { jobs: { topic: jobQueue<Date, void>("q").inner.topic } });
  topicBridge(transport, {
    words: { topic: topic<string>("t"), filter: ({ value }) => value.startsWith("a") },
    counts: {
      topic: topic<number>("t", { persistence: postgres }),
      filter: ({ value }) => expectTypeOf(value).toEqualTypeOf<number>(),
    },
  });
});
