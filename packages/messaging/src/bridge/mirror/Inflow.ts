import { toError } from "@millrace/internal";
import { coded } from "../../base/errors.js";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { MessageLog } from "../../topic/MessageLog.js";
import type { NewMessage } from "../../topic/store/TopicStore.js";
import type { Line } from "../Channel.js";
import { type MirrorFrame, ProtocolError } from "../wire/Frame.js";
import { FRAME_COST, WINDOW } from "../wire/limits.js";

type Offer = Extract<MirrorFrame, { 0: "offer" }>;

export interface InflowSettings {
  readonly initialPosition?: "earliest" | "latest" | undefined;
}

interface Arrival {
  readonly messages: readonly NewMessage[];
  readonly upTo: number;
  readonly cost: number;
}

/** Stores what one peer sends of its topic. While storage fails it confirms nothing, and the peer waits. */
export class Inflow {
  readonly #log: MessageLog;
  readonly #line: Line;
  readonly #peerId: string;
  readonly #skipsPast: boolean;
  readonly #chore: RetryingTask;
  readonly #arrivals: Arrival[] = [];
  /** What the arrivals cost of the peer's window. */
  #held = 0;
  /** Undefined until the peer has been asked for messages. */
  #id: string | undefined;

  constructor(log: MessageLog, line: Line, offer: Offer, settings: InflowSettings) {
    this.#log = log;
    this.#line = line;
    this.#peerId = offer[2];
    const [, , , first, last] = offer;
    this.#skipsPast = settings.initialPosition === "latest";
    const start = this.#skipsPast ? last : first - 1;
    this.#chore = new RetryingTask(() => {
      if (log.store.inUserTransaction) return this.#chore.postpone(USER_TRANSACTION_RETRY_MS);
      return this.#id ? this.#store() : this.#follow(start);
    }, line.report);
    this.#chore.now();
  }

  take([, , upTo, missed, rows]: Extract<MirrorFrame, { 0: "messages" }>, length: number): void {
    const { caller, report } = this.#line;
    const via = this.#peerId;
    if (!this.#id) throw new ProtocolError('unexpected frame: "messages"');
    if (this.#held >= WINDOW) throw new ProtocolError("sent more than its window");
    if (missed > 0) {
      const message = `${caller}: missed ${missed} messages, which the peer's maxSize had dropped`;
      report(Object.assign(coded("MILLRACE_MISSED", message), { missed }));
    }
    const messages: NewMessage[] = [];
    for (const [seq, timestamp, value, envelope, origin] of rows) {
      if (origin === this.#id) continue;
      try {
        const route = { origin: origin ?? via, seq, via };
        messages.push(this.#log.pack(value, envelope ?? undefined, timestamp, route));
      } catch (cause) {
        const message = `${caller}: refused the peer's message ${seq}: ${toError(cause).message}`;
        report(new Error(message, { cause }));
      }
    }
    this.#arrivals.push({ messages, upTo, cost: length + FRAME_COST });
    this.#held += length + FRAME_COST;
    this.#chore.now();
  }

  stop(): void {
    this.#chore.stop();
  }

  #follow(start: number): MaybePromise<void> {
    const { store } = this.#log;
    const peerId = this.#peerId;
    const follow = (id: string, after: number): void => {
      this.#id = id;
      this.#line.send(["follow", this.#line.name, id, after]);
    };
    return andThen(store.open(), (id) => {
      // Both sides use one database, and see the same messages already.
      if (id === peerId) return;
      return andThen(store.heardFrom(peerId), (heard) => {
        if (heard !== undefined || !this.#skipsPast) return follow(id, heard ?? start);
        // Stored first, since the link may drop before any message has come.
        return andThen(this.#log.append([], { source: [peerId, start] }), () => follow(id, start));
      });
    });
  }

  #store(): MaybePromise<void> {
    const arrivals = [...this.#arrivals];
    const newest = arrivals.at(-1);
    if (!newest) return;
    const messages = arrivals.length === 1 ? newest.messages : arrivals.flatMap((a) => a.messages);
    return andThen(this.#log.append(messages, { source: [this.#peerId, newest.upTo] }), () => {
      for (const { cost } of this.#arrivals.splice(0, arrivals.length)) this.#held -= cost;
      this.#line.send(["stored", this.#line.name, arrivals.length]);
    });
  }
}
