import { state } from "@millrace/core";
import { startProxy } from "@millrace/testing";
import { constant } from "@millrace/utils";
import { onTestFinished } from "vitest";
import { wsMessageServer } from "../../src/bridge/ws/index.js";
import { topicBridge, wsMessageTransport } from "../../src/index.js";
import { closedAfterTest } from "./storages.js";
import { heard, until } from "./topics.js";

/** A bridge whose errors are collected. Lost connections are among them, so they fail no test. */
export function openBridge(transport, topics) {
  const bridge = topicBridge(transport, topics);
  onTestFinished(() => bridge.destroy());
  return Object.assign(bridge, { errors: heard(bridge.error) });
}

export async function serve(topics, options = {}) {
  const server = closedAfterTest(await wsMessageServer(options));
  return { server, port: server.port, bridge: openBridge(server, topics) };
}

export function dial(port, topics, options = {}) {
  const transport = wsMessageTransport({
    url: `ws://127.0.0.1:${port}`,
    backoff: constant(5),
    ...options,
  });
  return Object.assign(openBridge(transport, topics), { transport });
}

/** A server and a peer, connected through a proxy that can stage faults. */
export async function link(served, dialled, options = {}) {
  const { server, bridge } = await serve(served, options);
  const proxy = closedAfterTest(await startProxy(server.port));
  const peer = dial(proxy.port, dialled, options);
  await connected(bridge, peer);
  return { server, proxy, bridge, peer };
}

export const connected = (...bridges) =>
  Promise.all(bridges.map((bridge) => until(bridge.status, "connected")));

/** The two ends of a user's own transport, which delivers in the middle of `send`. */
export function transportPair() {
  const ends = [0, 1].map((side) => ({
    status: state("connected"),
    sent: [],
    listener: undefined,
    send(frame) {
      ends[side].sent.push(frame);
      const other = ends[1 - side];
      if (other.status.get() === "connected") other.listener?.(frame);
    },
    onMessage(listener) {
      ends[side].listener = listener;
      return () => {
        ends[side].listener = undefined;
      };
    },
    close: () => ends[side].status.set("closed"),
  }));
  return ends;
}

export const turn = () => new Promise((resolve) => setImmediate(resolve));
