import { startInterval } from "@millrace/internal";
import type { PostgresConnection } from "@millrace/utils";
import { RetryingTask } from "../../../base/RetryingTask.js";
import type { Cursor } from "../Cursor.js";
import { fromRow, type MessageRow, toRow } from "../MessageRow.js";
import {
  type Append,
  type Bounds,
  type NewMessage,
  numbered,
  PAGE_SIZE,
  type Page,
  type StoredMessage,
  sizeOf,
  type TopicStore,
} from "../TopicStore.js";
import { CHANNEL_PREFIX } from "./messageSql.js";
import { PostgresCursor } from "./PostgresCursor.js";
import { TopicSession } from "./TopicSession.js";

/** Behind a transaction pooler no notification may ever come, so watchers also look this often. */
const POLL_MS = 1000;

export class PostgresTopicStore implements TopicStore {
  readonly isAsync = true;
  readonly #session: TopicSession;

  constructor(db: PostgresConnection, name: string) {
    this.#session = new TopicSession(db, name);
  }

  get isClosed(): boolean {
    return this.#session.db.isClosed;
  }

  async open(): Promise<string> {
    return (await this.#session.identity()).uid;
  }

  counts(): Bounds {
    return this.#session.known;
  }

  append(append: Append): Promise<StoredMessage[]> {
    const { messages, maxSize, source, client } = append;
    const { writes } = this.#session;
    // What is ahead in the lane may be waiting for this very transaction.
    if (client) return this.#append(append);
    if (source || messages.length !== 1) return writes.run(() => this.#append(append));
    const message = messages[0] as NewMessage;
    return writes
      .gather(maxSize, message, sizeOf(message), (all) => this.#append({ messages: all, maxSize }))
      .then((stored) => [stored]);
  }

  async read(after: number, limit: number): Promise<Page> {
    const session = this.#session;
    const values = [(await session.identity()).id, after, limit, PAGE_SIZE];
    const [bounds, ...rows] = await session.call<[Bounds, ...MessageRow[]]>("topic_read", values);
    session.learn(bounds);
    return { ...bounds, messages: rows.map(fromRow) };
  }

  async heardFrom(id: string): Promise<number | undefined> {
    const session = this.#session;
    return (await session.call<number[]>("topic_heard", [(await session.identity()).id, id]))[0];
  }

  cursor(name: string): Cursor {
    return new PostgresCursor(this.#session, name);
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    let stopListening: (() => void) | undefined;
    let isStopped = false;
    const listening = new RetryingTask(async () => {
      const channel = CHANNEL_PREFIX + (await this.open());
      if (isStopped) return;
      const changed = (): void => onChange();
      const listener = { onMessage: changed, onListening: changed, onError };
      stopListening = this.#session.db.listen(channel, listener);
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
    const session = this.#session;
    const rows = JSON.stringify(messages.map((message) => toRow(numbered(message, 0))));
    const limit = Math.min(maxSize, Number.MAX_SAFE_INTEGER);
    const values = [(await session.identity()).id, rows, limit, ...(source ?? [null, null])];
    type Reply = [Bounds & { kept: number[] }];
    const [reply] = await session.call<Reply>("topic_append", values, client);
    if (!client) session.learn(reply);
    const start = reply.last - reply.kept.length + 1;
    return reply.kept.map((place, i) => numbered(messages[place] as NewMessage, start + i));
  }
}
