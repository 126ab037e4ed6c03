import { andThen } from "../../base/MaybePromise.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { MessageLog } from "../../topic/MessageLog.js";
import type { Channel, Line, Offering } from "../Channel.js";
import { type ChannelFrame, ProtocolError } from "../wire/Frame.js";
import { Inflow, type InflowSettings } from "./Inflow.js";
import { type Filter, Outflow } from "./Outflow.js";

interface MirrorSettings extends InflowSettings {
  readonly filter?: Filter | undefined;
  readonly readOnly?: boolean | undefined;
}

export function mirroredTopic(log: MessageLog, settings: MirrorSettings): Offering {
  return {
    kind: "topic",
    open: (line) => (log.isDestroyed ? undefined : new Mirror(log, line, settings)),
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
class Mirror implements Channel {
  readonly #log: MessageLog;
  readonly #line: Line;
  readonly #settings: MirrorSettings;
  readonly #offering: RetryingTask;
  /** Undefined until this side has made its offer. */
  #id: string | undefined;
  #inflow: Inflow | undefined;
  #outflow: Outflow | undefined;
  #hasEnded = false;

  constructor(log: MessageLog, line: Line, settings: MirrorSettings) {
    this.#log = log;
    this.#line = line;
    this.#settings = settings;
    this.#offering = new RetryingTask(() => {
      const { store } = log;
      return andThen(store.open(), (id) =>
        andThen(store.read(0, 0), ({ first, last }) => {
          this.#id = id;
          line.send(["offer", line.name, id, first, last]);
        }),
      );
    }, line.report);
    log.dependants.add(this.#topicEnded);
    this.#offering.now();
  }

  receive(frame: ChannelFrame, length: number): void {
    if (this.#hasEnded) return;
    const log = this.#log;
    const line = this.#line;
    const settings = this.#settings;
    if (frame[0] === "offer" && !this.#inflow) {
      if (!settings.readOnly) this.#inflow = new Inflow(log, line, frame, settings);
    } else if (frame[0] === "follow" && this.#id && !this.#outflow) {
      this.#outflow = new Outflow(log, line, frame, settings.filter);
    } else if (frame[0] === "messages" && this.#inflow) {
      this.#inflow.take(frame, length);
    } else if (frame[0] === "stored" && this.#outflow) {
      this.#outflow.confirm(frame[2]);
    } else {
      throw new ProtocolError(`unexpected frame: "${frame[0]}"`);
    }
  }

  flush(): void {
    this.#outflow?.flush();
  }

  end(): void {
    this.#hasEnded = true;
    this.#log.dependants.delete(this.#topicEnded);
    this.#offering.stop();
    this.#inflow?.stop();
    this.#outflow?.stop();
  }

  readonly #topicEnded = (): void => {
    this.flush();
    this.end();
  };
}
