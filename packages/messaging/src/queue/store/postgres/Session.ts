import { escapeText, startInterval } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import type { Change } from "../JobStore.js";
import { type CountsReply, KnownCounts } from "./KnownCounts.js";
import { COMPONENT, migrations } from "./migrations.js";

/** Notifications may never arrive behind a transaction pooler, so watchers also look this often. */
const POLL_MS = 1000;

interface Identity {
  readonly id: number;
  readonly channel: string;
}

export interface Reply<T> {
  readonly answer: T;
  readonly counts: CountsReply;
}

/** One queue's line to its database: opens it, calls its functions, and hears its notifications. */
export class Session {
  readonly db: PostgresConnection;
  readonly known = new KnownCounts();
  /** Marks this process's notifications, which it need not hear. */
  readonly origin = crypto.getRandomValues(new Uint32Array(2)).join("");
  readonly #name: string;
  #opening: Promise<Identity> | undefined;

  constructor(db: PostgresConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
  }

  /** After a failure, the next call tries again. */
  open(): Promise<Identity> {
    this.#opening ??= this.#open().catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  /** Calls millrace_NAME with the queue's id and then `values`. */
  async reply<T>(name: string, values: unknown[], client?: PostgresQueryable): Promise<Reply<T>> {
    const { id } = await this.open();
    return this.#invoke(name, [id, ...values], client);
  }

  async call<T>(name: string, ...values: unknown[]): Promise<T> {
    return (await this.reply<T>(name, values)).answer;
  }

  /** Runs a query that has the queue's id as $1, and one column of JSON text named `json`. */
  async select<T>(sql: string, ...values: unknown[]): Promise<T[]> {
    const { id } = await this.open();
    const { rows } = await this.db.query<{ json: string }>(sql, [id, ...values]);
    return rows.map(({ json }) => JSON.parse(json));
  }

  watch(onChange: (change: Change) => void, onError: (error: unknown) => void): () => void {
    let stopListening: (() => void) | undefined;
    let isStopped = false;
    const onMessage = (payload: string): void => {
      const [change, origin] = payload.split(" ");
      if (origin === this.origin) return;
      onChange(change === "counts" || change === "jobs" ? change : "anything");
    };
    const onListening = (): void => onChange("anything");
    const listen = async (): Promise<void> => {
      const { channel } = await this.open();
      if (!isStopped)
        stopListening ??= this.db.listen(channel, { onMessage, onListening, onError });
    };
    const ensureListening = (): void => {
      if (!stopListening) listen().catch((error) => isStopped || onError(error));
    };
    ensureListening();
    const stopPolling = startInterval(POLL_MS, () => {
      ensureListening();
      onChange("anything");
    });
    return () => {
      isStopped = true;
      stopPolling();
      stopListening?.();
    };
  }

  async #open(): Promise<Identity> {
    await this.db.migrate(COMPONENT, migrations(this.db.schema));
    return (await this.#invoke<Identity>("open", [this.#name])).answer;
  }

  async #invoke<T>(name: string, values: unknown[], client?: PostgresQueryable): Promise<Reply<T>> {
    const parameters = values.map((_, i) => `$${i + 1}`).join();
    // As text, since the application may have set its own parser for any other type.
    const sql = `SELECT ${this.db.schema}.millrace_${name}(${parameters})::text AS json`;
    const askedAt = this.known.moment;
    const { rows } = await (client ?? this.db).query<{ json: string }>(sql, values);
    const reply: Reply<T> = JSON.parse((rows[0] as { json: string }).json);
    if (!client) this.known.learn(reply.counts, askedAt);
    return reply;
  }
}
