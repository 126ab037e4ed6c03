import { startInterval } from "@millrace/internal";
import type { PostgresConnection } from "@millrace/utils";
import { RetryingTask } from "../../../base/RetryingTask.js";
import type { Cursor } from "../Cursor.js";
import {
  type Bounds,
  fromRow,
  type MessageRow,
  type NewMessage,
  numbered,
  type StoredMessage,
  sizeOf,
  toRow,
} from "../StoredMessage.js";
import { type Append, PAGE_SIZE, type Page, type TopicStore } from "../TopicStore.js";
import { CHANNEL_PREFIX } from "./messageSql.js";
import { PostgresCursor } from "./PostgresCursor.js";
import { TopicFunctions } from "./TopicFunctions.js";

/** Behind a transaction pooler no notification may ever come, so watchers also look this often. */
const POLL_MS = 1000;

export class PostgresTopicStore implements TopicStore {
  readonly isAsync = true;
  readonly #functions: TopicFunctions;

  constructor(db: PostgresConnection, name: string) {
    this.#functions = new TopicFunctions(db, name);
  }

  get isClosed(): boolean {
    return this.#functions.db.isClosed;
  }

  async open(): Promise<string> {
    return (await this.#functions.identity()).uid;
  }

  counts(): Bounds {
    return this.#functions.known;
  }

  append(append: Append): Promise<StoredMessage[]> {
    const { messages, maxSize, source, client } = append;
    const { writes } = this.#functions;
    // An earlier publish may be waiting for this very transaction.
    if (client) return this.#append(append);
    if (source || messages.length !== 1) return writes.run(() => this.#append(append));
    const message = messages[0] as NewMessage;
    return writes
      .batch(maxSize, message, sizeOf(message), (all) => this.#append({ messages: all, maxSize }))
      .then((stored) => [stored]);
  }

  async read(after: number, limit: number): Promise<Page> {
    const functions = this.#functions;
    const values = [(await functions.identity()).id, after, limit, PAGE_SIZE];
    const [bounds, ...rows] = await functions.call<[Bounds, ...MessageRow[]]>("topic_read", values);
    functions.learn(bounds);
    return { ...bounds, messages: rows.map(fromRow) };
  }

  async heardFrom(id: string): Promise<number | undefined> {
    const functions = this.#functions;
    return (
      await functions.call<number[]>("topic_heard", [(await functions.identity()).id, id])
    )[0];
  }

  cursor(name: string): Cursor {
    return new PostgresCursor(this.#functions, name);
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    let stopListening: (() => void) | undefined;
    let isStopped = false;
    const listening = new RetryingTask(async () => {
      const channel = CHANNEL_PREFIX + (await this.open());
      if (isStopped) return;
      const changed = (): void => onChange();
      const listener = { onMessage: changed, onListening: changed, onError };
      stopListening = this.#functions.db.listen(channel, listener);
    }, onError);
    listening.request();
    const stopPolling = startInterval(POLL_MS, onChange);
    return () => {
      isStopped = true;
      listening.stop();
      stopPolling();
      stopListening?.();
    };
  }

  async #append({ messages, maxSize, source, client }: Append): Promise<StoredMessage[]> {
    const functions = this.#functions;
    const rows = JSON.stringify(messages.map((message) => toRow(numbered(message, 0))));
    const limit = Math.min(maxSize, Number.MAX_SAFE_INTEGER);
    const values = [(await functions.identity()).id, rows, limit, ...(source ?? [null, null])];
    type Reply = [Bounds & { kept: number[] }];
    const [reply] = await functions.call<Reply>("topic_append", values, client);
    if (!client) functions.learn(reply);
    const start = reply.last - reply.kept.length + 1;
    return reply.kept.map((place, i) => numbered(messages[place] as NewMessage, start + i));
  }
}
