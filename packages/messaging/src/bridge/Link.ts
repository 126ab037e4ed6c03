import { subscribe } from "@millrace/core";
import { show, toError } from "@millrace/internal";
import { DeadlineTimer } from "../base/DeadlineTimer.js";
import type { ErrorStore } from "../base/ErrorStore.js";
import { randomId } from "../base/randomId.js";
import type { Channel, ChannelFactory } from "./Channel.js";
import type { MessageTransport } from "./MessageTransport.js";
import { EXTENSIONS, type Frame, type Hello, ProtocolError, WIRE_VERSION } from "./wire/Frame.js";
import { parseFrame } from "./wire/parseFrame.js";

const RESTART_MS = 250;

export interface LinkSettings {
  /** Shared by all the links of a bridge. */
  readonly bridge: { id: string };
  readonly factories: ReadonlyMap<string, ChannelFactory>;
  readonly isServer: boolean;
  readonly errors: ErrorStore;
  /** The transport's status or `isEstablished` may have changed. */
  onChange(link: Link): void;
}

/**
 * A bridge's side of one transport. Each connection gets a session with a new id, and the session
 * is established when the peer's hello echoes that id. Until then, frames are taken to be left over
 * from an earlier one. So it does not matter who speaks first, or whether both noticed a break.
 *
 *   down ──connected──► greeting ──hello with our id──► established
 *     ▲                    ▲─────bye, or a new peer's hello──┘ │
 *     └───────────────────────not connected────────────────────┘
 */
export class Link {
  readonly transport: MessageTransport;
  readonly #settings: LinkSettings;
  readonly #cleanups: (() => void)[] = [];
  readonly #restart = new DeadlineTimer(() => this.#statusChanged());
  /** Undefined while down. */
  #session: string | undefined;
  #peerSession: string | undefined;
  /** Undefined unless established. A topic that has been destroyed has no channel. */
  #channels: Map<string, Channel | undefined> | undefined;
  #inbox: string[] = [];

  constructor(transport: MessageTransport, settings: LinkSettings) {
    this.transport = transport;
    this.#settings = settings;
  }

  get isEstablished(): boolean {
    return this.#channels !== undefined;
  }

  start(): void {
    const { transport } = this;
    const watching = subscribe(transport.status, () => this.#statusChanged());
    this.#cleanups.push(
      () => watching.unsubscribe(),
      // Frames wait their turn, since a transport may deliver one in the middle of a send.
      transport.onMessage((frame) => {
        if (this.#inbox.push(frame) === 1) Promise.resolve().then(() => this.#readInbox());
      }),
    );
    this.#statusChanged();
  }

  stop(): void {
    for (const cleanup of this.#cleanups.splice(0)) cleanup?.();
    for (const channel of this.#channels?.values() ?? []) channel?.flush();
    this.#send(["bye"]);
    this.#goDown(true);
    this.#restart.cancel();
  }

  #statusChanged(): void {
    const status = this.transport.status.get();
    if (status === "connected") {
      if (this.#session !== undefined) return;
      this.#goDown(false);
      this.#session = randomId();
      this.#sendHello();
    } else {
      this.#readInbox();
      this.#goDown(status === "closed");
    }
    this.#settings.onChange(this);
  }

  #goDown(isOrderly: boolean): void {
    this.#session = undefined;
    this.#inbox = [];
    this.#endSession(isOrderly);
  }

  #endSession(isOrderly: boolean): void {
    const channels = this.#channels;
    this.#channels = this.#peerSession = undefined;
    if (!channels) return;
    for (const channel of channels.values()) channel?.end(isOrderly);
    this.#settings.onChange(this);
  }

  #sendHello(): void {
    const { bridge, factories, isServer } = this.#settings;
    const topics: Hello[5] = [...factories].map(([name, { kind }]) => [name, kind]);
    topics.push([EXTENSIONS, "queue"]);
    const echo = this.#peerSession ?? null;
    this.#send(["hello", WIRE_VERSION, this.#session as string, echo, isServer, topics, bridge.id]);
  }

  #send(frame: Frame | string): void {
    if (this.#session === undefined || this.transport.status.get() !== "connected") return;
    try {
      this.transport.send(typeof frame === "string" ? frame : JSON.stringify(frame));
    } catch (error) {
      // With a frame missing the session cannot go on. The next one finds out what to send again.
      this.#session = undefined;
      this.#restart.within(RESTART_MS);
      this.#settings.errors.report(error);
    }
  }

  #readInbox(): void {
    const session = this.#session;
    for (const text of this.#inbox.splice(0)) {
      if (session === undefined || this.#session !== session) return;
      try {
        this.#receive(parseFrame(text), text.length);
      } catch (error) {
        this.#refuse(toError(error));
      }
    }
  }

  #receive(frame: Frame, length: number): void {
    if (frame[0] === "hello") this.#receiveHello(frame);
    else if (frame[0] === "bye") this.#endSession(true);
    else if (this.#channels?.has(frame[1])) this.#channels.get(frame[1])?.receive(frame, length);
    else if (this.#channels) throw new ProtocolError(`unknown topic: ${show(frame[1])}`);
  }

  #receiveHello([, , session, echo, isServer, topics, peer]: Hello): void {
    if (session !== this.#peerSession) {
      this.#endSession(false);
      this.#peerSession = session;
      this.#sendHello();
    }
    if (echo !== this.#session || this.#channels) return;
    const { bridge, factories, errors } = this.#settings;
    const channels = new Map<string, Channel | undefined>();
    const kinds = new Map(topics);
    const shared = {
      peer,
      hasExtensions: kinds.has(EXTENSIONS),
      report: errors.report,
      changeBridgeId() {
        bridge.id = randomId();
      },
    };
    this.#channels = channels;
    for (const [name, factory] of factories) {
      const caller = `topicBridge ${show(name)}`;
      const kind = kinds.get(name);
      const send = (frame: Frame | string): void => {
        if (this.#channels === channels) this.#send(frame);
      };
      if (kind === factory.kind) {
        const channel = factory.open({ ...shared, name, caller, send });
        // Opening sends, and a send can end the session.
        if (this.#channels === channels) channels.set(name, channel);
        else channel?.end(false);
      } else if (kind) {
        errors.report(new Error(`${caller}: it is a ${factory.kind} here, and a ${kind} there`));
      } else if (isServer) {
        errors.report(new Error(`${caller}: the server does not offer this name`));
      }
    }
    this.#settings.onChange(this);
  }

  #refuse(cause: Error): void {
    const { transport } = this;
    const { errors } = this.#settings;
    const error = new Error(`topicBridge: closed a connection: ${cause.message}`, { cause });
    this.#goDown(false);
    errors.guard(() => (transport.drop ? transport.drop(cause.message) : transport.close()));
    errors.report(Object.assign(error, { code: (cause as ProtocolError).code }));
  }
}
