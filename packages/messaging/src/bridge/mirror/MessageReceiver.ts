import { toError } from "@millrace/internal";
import { coded } from "../../base/errors.js";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { MessageLog } from "../../topic/MessageLog.js";
import type { Source } from "../../topic/store/mirrorPositions.js";
import type { NewMessage } from "../../topic/store/StoredMessage.js";
import type { ChannelContext } from "../Channel.js";
import { type MirrorFrame, ProtocolError } from "../wire/Frame.js";
import { FRAME_COST, WINDOW } from "../wire/limits.js";

type Offer = Extract<MirrorFrame, { 0: "offer" }>;

export interface ReceiverSettings {
  readonly initialPosition?: "earliest" | "latest" | undefined;
}

interface ReceivedFrame {
  readonly messages: readonly NewMessage[];
  readonly upTo: number;
  readonly cost: number;
}

/** Stores what one peer sends of its topic. While storage fails it confirms nothing, and the peer waits. */
export class MessageReceiver {
  readonly #log: MessageLog;
  readonly #context: ChannelContext;
  readonly #peerId: string;
  readonly #skipsPast: boolean;
  readonly #storing: RetryingTask;
  readonly #frames: ReceivedFrame[] = [];
  /** What the frames cost of the peer's window. */
  #held = 0;
  /** Undefined until the peer has been asked for messages. */
  #id: string | undefined;

  constructor(log: MessageLog, context: ChannelContext, offer: Offer, settings: ReceiverSettings) {
    this.#log = log;
    this.#context = context;
    this.#peerId = offer[2];
    const [, , , first, last] = offer;
    this.#skipsPast = settings.initialPosition === "latest";
    const start = this.#skipsPast ? last : first - 1;
    this.#storing = new RetryingTask(() => {
      if (log.store.inUserTransaction) return this.#storing.postpone(USER_TRANSACTION_RETRY_MS);
      return this.#id ? this.#store() : this.#follow(start);
    }, context.report);
    this.#storing.now();
  }

  take([, , upTo, missed, rows]: Extract<MirrorFrame, { 0: "messages" }>, length: number): void {
    const { caller, report } = this.#context;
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
    this.#frames.push({ messages, upTo, cost: length + FRAME_COST });
    this.#held += length + FRAME_COST;
    this.#storing.now();
  }

  stop(): void {
    this.#storing.stop();
  }

  #follow(start: number): MaybePromise<void> {
    const { store } = this.#log;
    const peerId = this.#peerId;
    const follow = (id: string, after: number): void => {
      this.#id = id;
      this.#context.send(["follow", this.#context.name, id, after]);
    };
    return andThen(store.open(), (id) => {
      // Both sides use one database, and see the same messages already.
      if (id === peerId) return;
      return andThen(store.source(peerId), (source) => {
        const heard = source && this.#readUpTo(source);
        if (heard !== undefined || !this.#skipsPast) return follow(id, heard ?? start);
        // Stored first, since the link may drop before any message has come.
        return andThen(this.#log.append([], { source: [peerId, start] }), () => follow(id, start));
      });
    });
  }

  /** Other peers may have relayed only some of this one's messages, so it goes on before the first gap. */
  #readUpTo({ seq, gaps }: Source): number | undefined {
    const gap = gaps.find(([from]) => from > 1 || !this.#skipsPast);
    if (!gap) return seq;
    return gap[0] === 1 ? undefined : gap[0] - 1;
  }

  #store(): MaybePromise<void> {
    const frames = [...this.#frames];
    const newest = frames.at(-1);
    if (!newest) return;
    const messages = frames.length === 1 ? newest.messages : frames.flatMap((a) => a.messages);
    return andThen(this.#log.append(messages, { source: [this.#peerId, newest.upTo] }), () => {
      for (const { cost } of this.#frames.splice(0, frames.length)) this.#held -= cost;
      this.#context.send(["stored", this.#context.name, frames.length]);
    });
  }
}
