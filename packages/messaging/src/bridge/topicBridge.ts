import { derived, type Store, state, subscribe } from "@millrace/core";
import {
  aBoolean,
  aFunction,
  anObject,
  anything,
  check,
  checkOptions,
  invalid,
  isStore,
  isThenable,
  oneOf,
  type Rule,
  show,
  withMethods,
} from "@millrace/internal";
import { ErrorStore } from "../base/ErrorStore.js";
import type { QueueMode } from "../base/persistence.js";
import { randomId } from "../base/randomId.js";
import { aShortName } from "../base/rules.js";
import type { QueueTopic } from "../queue/QueueApi.js";
import { portOf } from "../queue/QueuePort.js";
import { logOf } from "../topic/MessageLog.js";
import type { Topic } from "../topic/TopicApi.js";
import type { TopicMessage } from "../topic/TopicMessage.js";
import type { ChannelFactory } from "./Channel.js";
import { sharedQueue } from "./jobs/sharedQueue.js";
import { Link } from "./Link.js";
import type { MessageServer, MessageTransport, TransportStatus } from "./MessageTransport.js";
import { mirroredTopic } from "./mirror/mirroredTopic.js";

/** A topic to mirror, or a queue's `inner.topic` to share. The other options are for topics only. */
export interface BridgedTopic<T = unknown> {
  topic: Topic<T, QueueMode> | QueueTopic<T, QueueMode>;
  /** Which messages are sent to peers. Default: all. One that it refuses is not offered again. */
  filter?: (message: TopicMessage<T>) => boolean;
  /** Whether to take no messages from peers. Default: false, so whoever may connect may publish. */
  readOnly?: boolean;
  /**
   * Where to begin in a peer's topic that is met for the first time. Default: `"earliest"`, which
   * copies all that it holds. `"latest"` skips what was published before the first connection.
   */
  initialPosition?: "earliest" | "latest";
}

export interface TopicBridge {
  /** `connected` while at least one peer's bridge has answered. */
  readonly status: Store<TransportStatus>;
  /** How many peers are connected. */
  readonly peers: Store<number>;
  /** The last failure: of a connection, of a peer's frame, or of a message that could not cross. */
  readonly error: Store<Error | undefined>;
  /** Returns jobs in flight to their owners, and closes the transport. Topics and queues go on. */
  destroy(): void;
}

const CALLER = "topicBridge";

const aServer = /* @__PURE__ */ withMethods("", "onPeer", "close");
const aPeerTransport = /* @__PURE__ */ withMethods("", "send", "onMessage", "close");
const aTransport: Rule = {
  allowed: "a transport (send, onMessage, status, close) or an awaited wsMessageServer",
  test: (value) =>
    aServer.test(value) ||
    (aPeerTransport.test(value) && isStore((value as MessageTransport).status)),
};

const noOptions: Rule = {
  allowed: "left out, since each option goes in a topic's entry",
  test: (value) =>
    value === undefined || (anObject.test(value) && Object.keys(value as object).length === 0),
};

/** Two bridges on one transport would each take the other's frames for their own. */
const taken = /* @__PURE__ */ new WeakSet<object>();

/** Mirrors topics, and shares queues, with each peer that gives one the same name. */
export function topicBridge<Values extends Record<string, unknown>>(
  transport: MessageTransport | MessageServer,
  topics: { [Name in keyof Values]: BridgedTopic<Values[Name]> },
): TopicBridge;
export function topicBridge(
  transport: MessageTransport | MessageServer,
  topics: object,
  extra?: unknown,
): TopicBridge {
  check(CALLER, "a third argument", extra, noOptions);
  check(CALLER, "transport", transport, aTransport);
  check(CALLER, "topics", topics, anObject);
  const entries = Object.entries(topics as Record<string, BridgedTopic>);
  const factories = new Map(entries.map(([name, entry]) => [name, factoryOf(name, entry)]));
  if (taken.has(transport)) {
    throw new TypeError(`${CALLER}: this transport has had a bridge; name all topics in one call`);
  }
  taken.add(transport);

  const bridge = { id: randomId() };
  const isServer = aServer.test(transport);
  const errors = new ErrorStore(CALLER);
  const links = new Set<Link>();
  const established = new Set<Link>();
  const summary = state({ status: "connecting" as TransportStatus, peers: 0 });
  const cleanups: (() => void)[] = [];
  let isClosed = false;

  function publish(): void {
    const peers = established.size;
    const without = summary.get().status === "connecting" ? "connecting" : "disconnected";
    const status = isClosed ? "closed" : peers > 0 ? "connected" : without;
    errors.guard(() => summary.set({ status, peers }));
  }

  function onChange(link: Link): void {
    const status = link.transport.status.get();
    const hasEnded = status === "closed" || (isServer && status === "disconnected");
    if (hasEnded && links.delete(link)) link.stop();
    if (hasEnded && !isServer) isClosed = true;
    if (link.isEstablished) established.add(link);
    else established.delete(link);
    publish();
  }

  function addLink(peer: MessageTransport): void {
    const link = new Link(peer, { bridge, factories, isServer, errors, onChange });
    links.add(link);
    link.start();
  }

  if (transport.error) {
    const note = (error: Error | undefined): void => error && errors.note(error);
    const watching = subscribe(transport.error, note);
    cleanups.push(() => watching.unsubscribe());
  }
  if (isServer) cleanups.push((transport as MessageServer).onPeer(addLink));
  else addLink(transport as MessageTransport);

  let isDestroyed = false;
  return {
    status: derived([summary], () => summary.get().status, { name: `${CALLER}.status` }),
    peers: derived([summary], () => summary.get().peers, { name: `${CALLER}.peers` }),
    error: errors.store,
    destroy() {
      if (isDestroyed) return;
      isDestroyed = isClosed = true;
      for (const cleanup of cleanups) cleanup();
      for (const link of links) link.stop();
      for (const factory of factories.values()) factory.end?.();
      publish();
      const closing = transport.close();
      if (isThenable(closing)) closing.then(undefined, errors.report);
    },
  };
}

function factoryOf(name: string, entry: BridgedTopic): ChannelFactory {
  check(CALLER, "a topic's name", name, aShortName);
  const caller = `${CALLER} ${show(name)}`;
  if (!anObject.test(entry) || !entry.topic) throw invalid(caller, "its entry", entry, "{ topic }");
  const port = portOf(entry.topic);
  const log = logOf(entry.topic);
  if (port) {
    const none = { allowed: "left out for a queue, whose jobs are not copied", test: () => false };
    const rules = { topic: anything, filter: none, readOnly: none, initialPosition: none };
    checkOptions(caller, entry, rules);
    port.runtime.checkUsable(CALLER);
    return sharedQueue(port);
  }
  if (!log) throw invalid(caller, "topic", entry.topic, "a topic, or a queue's inner.topic");
  checkOptions(caller, entry, {
    topic: anything,
    filter: aFunction,
    readOnly: aBoolean,
    initialPosition: oneOf("earliest", "latest"),
  });
  log.checkUsable(CALLER);
  return mirroredTopic(log, entry);
}
