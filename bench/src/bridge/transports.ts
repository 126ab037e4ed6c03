import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { subscribe } from "@millrace/core";
import {
  jobQueue,
  type TopicBridge,
  topic,
  topicBridge,
  wsMessageTransport,
} from "@millrace/messaging";
import { wsMessageServer } from "@millrace/messaging/ws";
import { tempFolder } from "@millrace/testing";
import type { SqliteAdapter } from "@millrace/utils";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { WebSocket, WebSocketServer } from "ws";

export interface Message {
  readonly id: number;
  readonly to: string;
  readonly wantsReply: boolean;
}

interface Transport {
  listen(onReply: () => void): Promise<{ port: number; send(message: Message): void }>;
  /** `receive` says whether to reply. */
  dial(url: string, receive: (message: Message) => boolean): Promise<unknown>;
}

/** More than a turn sends, so that the receiver can miss nothing however far it lags. */
const maxSize = 200_000;

function bare(batchSize: number): Transport {
  return {
    async listen(onReply) {
      const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
      const batch: Message[] = [];
      let peer: WebSocket;
      server.on("connection", (socket) => {
        peer = socket.on("message", onReply);
      });
      await once(server, "listening");
      const send = (message: Message): void => {
        if (batch.push(message) < batchSize && !message.wantsReply) return;
        peer.send(JSON.stringify(batch.splice(0)));
      };
      return { port: (server.address() as AddressInfo).port, send };
    },
    dial(url, receive) {
      const socket = new WebSocket(url).on("message", (data) => {
        for (const message of JSON.parse(String(data))) if (receive(message)) socket.send("");
      });
      return once(socket, "open");
    },
  };
}

function mirrored(openStorage?: () => SqliteAdapter): Transport {
  return {
    async listen(onReply) {
      const [out, back] = [topic<Message>("out", { maxSize }), topic("back", { maxSize })];
      const server = await wsMessageServer();
      topicBridge(server, { out: { topic: out }, back: { topic: back } });
      subscribe(back.latest, onReply);
      return { port: server.port, send: out.publish };
    },
    dial(url, receive) {
      const out = topic<Message>("out", { maxSize, persistence: openStorage?.() });
      const back = topic("back", { maxSize });
      subscribe(out.latest, (message) => message && receive(message.value) && back.publish(0));
      const topics = { out: { topic: out }, back: { topic: back } };
      return connected(topicBridge(wsMessageTransport({ url }), topics));
    },
  };
}

const shared: Transport = {
  async listen(onReply) {
    const queue = jobQueue<Message, boolean>("jobs");
    const server = await wsMessageServer();
    topicBridge(server, { jobs: { topic: queue.inner.topic } });
    queue.on("completed", ({ result }) => result && onReply());
    return { port: server.port, send: queue.add };
  },
  dial(url, receive) {
    const queue = jobQueue<Message>("jobs", (_signal, data) => receive(data), { concurrency: 64 });
    return connected(
      topicBridge(wsMessageTransport({ url }), { jobs: { topic: queue.inner.topic } }),
    );
  },
};

function connected(bridge: TopicBridge): Promise<unknown> {
  return new Promise((resolve) => subscribe(bridge.status, resolve));
}

function sqliteFile(): SqliteAdapter {
  const folder = tempFolder((remove) => process.on("exit", remove));
  process.on("SIGTERM", () => process.exit());
  return sqliteAdapter(folder.file("topic.db"));
}

export const transports = {
  ws: bare(1),
  "ws-batched": bare(1000),
  memory: mirrored(),
  "to-sqlite": mirrored(sqliteFile),
  jobs: shared,
};
