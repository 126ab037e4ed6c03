import { startInterval } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { toAscii } from "../../../base/Payloads.js";
import { RetryingTask } from "../../../base/RetryingTask.js";
import type { Cursor } from "../Cursor.js";
import {
  MOST_SOURCES,
  type ReadPosition,
  type Source,
  type SourceRow,
  sourceFromRow,
  sourceToRow,
  withoutRepeats,
} from "../mirrorPositions.js";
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
import { TopicPoll } from "../TopicPoll.js";
import { type Append, PAGE_SIZE, type Page, type TopicStore } from "../TopicStore.js";
import { CHANNEL_PREFIX } from "./messageSql.js";
import { PostgresCursor } from "./PostgresCursor.js";
import { callFunction, TopicFunctions } from "./TopicFunctions.js";

/** Behind a transaction pooler no notification may ever come, so watchers also poll. */
const POLL_MS = 1000;
const POLL_WITHOUT_LISTEN_MS = 250;

const APPEND_TYPES = ["integer", "json", "bigint", "json"];

/** A source to store, if it is still as it was last read. */
interface SourceChange extends SourceRow {
  readonly id: string;
  readonly oldSeq: number | undefined;
  readonly oldGaps: string | null | undefined;
}

const polls = /* @__PURE__ */ new WeakMap<PostgresConnection, TopicPoll<number>>();

export class PostgresTopicStore implements TopicStore {
  readonly isAsync = true;
  readonly #functions: TopicFunctions;
  /** As they were last read or written, which saves most appends a read. */
  readonly #sources = new Map<string, Source>();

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

  append({ messages, maxSize, source, client }: Append): Promise<StoredMessage[]> {
    const { db, writes } = this.#functions;
    // An earlier publish may be waiting for this very transaction.
    if (client !== undefined) {
      const transaction = db.join?.(client, "publish") ?? (client as PostgresQueryable);
      return this.#publish(messages, maxSize, transaction);
    }
    if (source) return writes.run(() => this.#copy(messages, maxSize, source));
    if (messages.length !== 1) return writes.run(() => this.#publish(messages, maxSize));
    const message = messages[0] as NewMessage;
    return writes
      .batch(maxSize, message, sizeOf(message), (all) => this.#publish(all, maxSize))
      .then((stored) => [stored]);
  }

  async read(after: number, limit: number): Promise<Page> {
    const functions = this.#functions;
    const { known } = functions;
    const values = [after, limit, PAGE_SIZE];
    const [bounds, ...rows] = await functions.call<[Bounds, ...MessageRow[]]>("topic_read", values);
    functions.learn(bounds, known);
    return { ...bounds, messages: rows.map(fromRow) };
  }

  source(id: string): Promise<Source | undefined> {
    return this.#functions.writes.run(async () => {
      await this.#readSources([id]);
      return this.#sources.get(id);
    });
  }

  cursor(name: string): Cursor {
    return new PostgresCursor(this.#functions, name);
  }

  watch(onChange: () => void, onError: (error: unknown) => void): () => void {
    const { db } = this.#functions;
    const stops: (() => void)[] = [];
    let isStopped = false;
    const starting = new RetryingTask(async () => {
      const { id, uid } = await this.#functions.identity();
      if (isStopped) return;
      const changed = (): void => onChange();
      const listener = { onMessage: changed, onListening: changed, onError };
      stops.push(db.listen(CHANNEL_PREFIX + uid, listener), pollOf(db).watch(id, changed, onError));
    }, onError);
    starting.request();
    return () => {
      isStopped = true;
      starting.stop();
      for (const stop of stops) stop();
    };
  }

  async #publish(
    messages: readonly NewMessage[],
    maxSize: number,
    client?: PostgresQueryable,
  ): Promise<StoredMessage[]> {
    return (await this.#insert(messages, maxSize, undefined, client)) as StoredMessage[];
  }

  async #copy(
    messages: readonly NewMessage[],
    maxSize: number,
    position: ReadPosition,
  ): Promise<StoredMessage[]> {
    const known = this.#sources;
    if (known.size > MOST_SOURCES) known.clear();
    for (;;) {
      const { fresh, sources } = withoutRepeats(messages, position, (id) => known.get(id));
      const changes = Array.from(sources, ([id, source]): SourceChange => {
        const old = known.has(id) ? sourceToRow(known.get(id) as Source) : undefined;
        return { id, ...sourceToRow(source), oldSeq: old?.seq, oldGaps: old?.gaps };
      });
      const stored = await this.#insert(fresh, maxSize, changes);
      if (stored) {
        for (const [id, source] of sources) known.set(id, source);
        return stored;
      }
      await this.#readSources([...sources.keys()]);
    }
  }

  /** Gives undefined, having stored nothing, if another process has changed one of the sources. */
  async #insert(
    messages: readonly NewMessage[],
    maxSize: number,
    sources: readonly SourceChange[] | undefined,
    client?: PostgresQueryable,
  ): Promise<StoredMessage[] | undefined> {
    const functions = this.#functions;
    const { isUtf8 } = await functions.identity();
    const rows = (isUtf8 ? messages : messages.map(inAscii)).map((each) =>
      toRow(numbered(each, 0)),
    );
    const values = [
      JSON.stringify(rows),
      Math.min(maxSize, Number.MAX_SAFE_INTEGER),
      sources ? JSON.stringify(sources) : null,
    ];
    const { known } = functions;
    const options = { client, types: APPEND_TYPES };
    const [bounds] = await functions.call<Bounds[]>("topic_append", values, options);
    if (!bounds) return undefined;
    if (!client) functions.learn(bounds, known);
    return messages.map((message, i) => numbered(message, bounds.last - messages.length + 1 + i));
  }

  async #readSources(ids: readonly string[]): Promise<void> {
    const rows = await this.#functions.call<(SourceRow & { id: string })[]>("topic_sources", [ids]);
    for (const id of ids) this.#sources.delete(id);
    for (const row of rows) this.#sources.set(row.id, sourceFromRow(row));
  }
}

/** For a database in another encoding than UTF8, which may refuse some characters. */
function inAscii(message: NewMessage): NewMessage {
  const { value, envelope } = message;
  return {
    ...message,
    value: toAscii(value as string),
    envelope: envelope && toAscii(envelope as string),
  };
}

function pollOf(db: PostgresConnection): TopicPoll<number> {
  const poll =
    polls.get(db) ??
    new TopicPoll<number>({
      start: (poll) =>
        startInterval(db.canListen === false ? POLL_WITHOUT_LISTEN_MS : POLL_MS, poll),
      readVersions: async (ids) =>
        new Map(await callFunction<[number, string][]>(db, "topic_versions", [ids])),
      get isClosed() {
        return db.isClosed;
      },
    });
  polls.set(db, poll);
  return poll;
}
