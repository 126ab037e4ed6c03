import { andThen } from "../../base/MaybePromise.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { Closable } from "../../topic/closeWithin.js";
import type { MessageLog } from "../../topic/MessageLog.js";
import type { Channel, ChannelContext, ChannelFactory } from "../Channel.js";
import { type ChannelFrame, ProtocolError } from "../wire/Frame.js";
import { MessageReceiver, type ReceiverSettings } from "./MessageReceiver.js";
import { type Filter, MessageSender } from "./MessageSender.js";

interface MirrorSettings extends ReceiverSettings {
  readonly filter?: Filter | undefined;
  readonly readOnly?: boolean | undefined;
}

export function mirroredTopic(log: MessageLog, settings: MirrorSettings): ChannelFactory {
  return {
    kind: "topic",
    open: (context) => (log.isDestroyed ? undefined : new Mirror(log, context, settings)),
  };
}

/**
 * The same exchange runs in both directions. The receiver stores how far it has read together with
 * the messages, so it alone decides where a session goes on, and no break can lose or repeat one.
 *
 *   sender ──offer: my id──► receiver
 *          ◄──follow: after this seq──
 *          ──messages, up to a window──►
 *          ◄──stored──
 */
class Mirror implements Channel, Closable {
  readonly #log: MessageLog;
  readonly #context: ChannelContext;
  readonly #settings: MirrorSettings;
  readonly #offering: RetryingTask;
  /** Undefined until this side has made its offer. */
  #id: string | undefined;
  #receiver: MessageReceiver | undefined;
  #sender: MessageSender | undefined;
  #hasEnded = false;

  constructor(log: MessageLog, context: ChannelContext, settings: MirrorSettings) {
    this.#log = log;
    this.#context = context;
    this.#settings = settings;
    this.#offering = new RetryingTask(() => {
      const { store } = log;
      return andThen(store.open(), (id) =>
        andThen(store.read(0, 0), ({ first, last }) => {
          this.#id = id;
          context.send(["offer", context.name, id, first, last]);
        }),
      );
    }, context.report);
    log.dependants.add(this);
    this.#offering.now();
  }

  receive(frame: ChannelFrame, length: number): void {
    if (this.#hasEnded) return;
    const log = this.#log;
    const context = this.#context;
    const settings = this.#settings;
    if (frame[0] === "offer" && !this.#receiver) {
      if (!settings.readOnly) this.#receiver = new MessageReceiver(log, context, frame, settings);
    } else if (frame[0] === "follow" && this.#id && !this.#sender) {
      this.#sender = new MessageSender(log, context, frame, settings.filter);
    } else if (frame[0] === "messages" && this.#receiver) {
      this.#receiver.take(frame, length);
    } else if (frame[0] === "stored" && this.#sender) {
      this.#sender.confirm(frame[2]);
    } else {
      throw new ProtocolError(`unexpected frame: "${frame[0]}"`);
    }
  }

  flush(): void {
    this.#sender?.flush();
  }

  end(): void {
    this.#hasEnded = true;
    this.#log.dependants.delete(this);
    this.#offering.stop();
    this.#receiver?.stop();
    this.#sender?.stop();
  }

  /** The topic has been destroyed. */
  destroy(): void {
    this.flush();
    this.end();
  }
}
