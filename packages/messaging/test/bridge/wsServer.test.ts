import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { tokenProtocol } from "../../src/bridge/socket/HeartbeatSocket.js";
import { MAX_FRAME_BYTES } from "../../src/bridge/wire/limits.js";
import { wsMessageServer } from "../../src/bridge/ws/index.js";
import { wsMessageTransport } from "../../src/index.js";
import { connected, dial, openBridge, serve } from "../support/bridges.js";
import { openQueue } from "../support/queues.js";
import { closedAfterTest } from "../support/storages.js";
import { heard, openTopic, until, values } from "../support/topics.js";

const ID = "0".repeat(24);

/** A bare client. `outcome` is "open", or the HTTP status that it was refused with. */
function bareClient(port, { path = "", protocols = [], ...options } = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, protocols, options);
  const received: string[] = [];
  onTestFinished(() => socket.terminate());
  socket.on("message", (data) => received.push(String(data)));
  const closed = new Promise((resolve) =>
    socket.on("close", (code, why) => resolve([code, String(why)])),
  );
  const outcome = new Promise((resolve) => {
    socket.on("open", () => resolve("open"));
    socket.on("error", ({ message }) => resolve(Number(message.match(/\d{3}$/)?.[0])));
  });
  return { socket, received, closed, outcome };
}

/** A bare client whose session is established. */
async function greeted(port) {
  const client = bareClient(port);
  await expect.poll(() => client.received.length).toBeGreaterThan(1);
  const topics = [
    ["events", "topic"],
    ["jobs", "queue"],
  ];
  const hello = JSON.stringify([
    "hello",
    1,
    ID,
    JSON.parse(client.received[1])[2],
    false,
    topics,
    ID,
  ]);
  client.socket.send(hello);
  await expect.poll(() => client.received.join()).toContain("offer");
  return { ...client, hello };
}

async function listening(server) {
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

describe("who a server lets in", () => {
  it("gives a wrong or missing token nothing, and takes nothing from it", async () => {
    const [secrets, jobs] = [openTopic(), openQueue(undefined)];
    secrets.publish("secret");
    jobs.add("job");
    const token = "pass, wörd";
    const { port, bridge } = await serve(
      { events: { topic: secrets }, jobs: { topic: jobs.inner.topic } },
      { token },
    );
    for (const wrong of [undefined, "pass", `${token}!`]) {
      const [copy, worker] = [openTopic(), openQueue(() => {})];
      copy.publish("forged");
      const peer = dial(
        port,
        { events: { topic: copy }, jobs: { topic: worker.inner.topic } },
        { token: wrong },
      );
      const statuses = heard(peer.transport.status);
      expect(await until(peer.error, Boolean)).toMatchObject({
        code: "MILLRACE_REFUSED",
        message: expect.stringContaining("the token is wrong or missing"),
      });
      expect([statuses, values(copy.slice())]).toEqual([[], ["forged"]]);
      peer.destroy();
    }
    const bare = bareClient(port, { protocols: ["millrace", tokenProtocol("wrong")] });
    expect([await bare.closed, bare.received]).toEqual([
      [4401, "the token is wrong or missing"],
      [],
    ]);
    expect(await bareClient(port).outcome).toBe(401);
    expect([secrets.depth.get(), jobs.waiting.get(), bridge.status.get()]).toEqual([
      1,
      1,
      "connecting",
    ]);
    const copy = openTopic();
    dial(port, { events: { topic: copy } }, { token });
    await until(copy.depth, 1);
  });

  it.each([
    [{}, "http://localhost:5173", undefined, "open"],
    [{}, "https://site.example", undefined, 403],
    [{}, "null", undefined, 403],
    [{}, "http://localhost.site.example", undefined, 403],
    [{}, "http://site.example", "site.example", 403],
    [{ token: "t" }, "https://site.example", "site.example", "open"],
    [{ token: "t" }, "https://other.example", "site.example", 403],
    [{ origins: ["https://app.example"] }, "https://app.example", undefined, "open"],
    [{ origins: ["https://app.example"] }, "http://localhost", undefined, 403],
  ])("with %j, answers Origin %s and Host %s with %s", async (options, origin, host, outcome) => {
    const { port } = await serve({}, options);
    const protocols = ["millrace", tokenProtocol("t")];
    const headers = host ? { host } : {};
    expect(await bareClient(port, { origin, protocols, headers }).outcome).toBe(outcome);
  });

  it("needs a token for any address but loopback", async () => {
    for (const host of ["0.0.0.0", "::"]) {
      await expect(wsMessageServer({ host })).rejects.toThrow("needs a token");
    }
    const server = createServer();
    const port = await listening(server);
    const { bridge } = await serve({}, { server });
    // It only claims to be exposed.
    server.address = () => ({ address: "0.0.0.0", family: "IPv4", port });
    await expect(wsMessageServer({ server })).rejects.toThrow("needs a token");
    expect(await bareClient(port).outcome).toBe(403);
    expect(bridge.errors[0]?.message).toContain("needs a token");
  });
});

describe("a bad frame", () => {
  const json = JSON.stringify;
  const offer = json(["offer", "events", ID, 1, 0]);

  it.each([
    ["text that is not JSON", ["{oops"], 4400, "malformed frame: not JSON"],
    ["binary data", [Buffer.from("[]")], 4400, "malformed frame: not text"],
    ["an unknown type", [json(["é".repeat(500)])], 4400, "unknown frame"],
    ["a later version", [json(["hello", 2, {}])], 4400, "wire version 2 is not supported"],
    ["a topic that is not offered", [json(["follow", "secret", ID, 0])], 4400, "unknown topic"],
    [
      "a damaged value",
      [offer, json(["messages", "events", 1, 0, [[1, 0, "1j{", null, null]]])],
      4400,
      'bad "messages"',
    ],
    [
      "messages that were not asked for",
      [json(["messages", "events", 1, 0, []])],
      4400,
      "unexpected frame",
    ],
    [
      "a false receipt",
      [json(["follow", "events", ID, 0]), json(["stored", "events", 9])],
      4400,
      "stored more",
    ],
    ["jobs that were not asked for", [json(["orders", "jobs", []])], 4400, "unexpected frame"],
    ["too many bytes", ["x".repeat(MAX_FRAME_BYTES + 1)], 1009, "oversized frame"],
  ])("%s closes that connection with a reason, and no other", async (_, frames, code, reason) => {
    const [events, copy] = [openTopic(), openTopic()];
    const { port, bridge } = await serve({
      events: { topic: events },
      jobs: { topic: openQueue(undefined).inner.topic },
    });
    const bystander = dial(port, { events: { topic: copy } });
    await connected(bystander);
    const statuses = heard(bystander.status);
    const { socket, closed } = await greeted(port);
    for (const frame of frames) socket.send(frame);
    expect(await closed).toEqual([code, expect.stringContaining(reason)]);
    events.publish("still here");
    await Promise.all([until(copy.depth, 1), until(bridge.peers, 1), until(bridge.error, Boolean)]);
    expect([statuses, events.depth.get()]).toEqual([[], 1]);
  });

  it("from a server makes the transport close with a reason, and dial again", async () => {
    const http = createServer();
    const reasons = [];
    new WebSocketServer({ server: http }).on("connection", (socket) => {
      socket.on("close", (_code, reason) => reasons.push(String(reason)));
      socket.send("=");
      socket.send('["hello",2]');
    });
    const peer = dial(await listening(http), {});
    await expect.poll(() => reasons.length).toBeGreaterThan(1);
    expect(reasons[0]).toContain("wire version 2");
    expect(peer.errors[0]).toMatchObject({ code: "MILLRACE_PROTOCOL" });
  });
});

describe("a server", () => {
  it("shares an HTTP server that listens later, and leaves it open", async () => {
    const server = createServer((_, response) => response.end("page"));
    const { server: messages, bridge } = await serve({}, { server, path: "/bridge" });
    const port = await listening(server);
    expect([messages.port, await bareClient(port, { path: "/other" }).outcome]).toEqual([
      port,
      404,
    ]);
    await connected(
      bridge,
      openBridge(wsMessageTransport({ url: `ws://127.0.0.1:${port}/bridge?a` }), {}),
    );
    await messages.close();
    expect(await (await fetch(`http://127.0.0.1:${port}`)).text()).toBe("page");
  });

  it("takes over peers that came before its bridge", async () => {
    const server = closedAfterTest(await wsMessageServer());
    const peer = dial(server.port, {});
    await until(peer.transport.status, "connected");
    await connected(peer, openBridge(server, {}));
  });

  it("frees its port at close, and its peers find the next one there", async () => {
    const { server, port } = await serve({});
    await expect(wsMessageServer({ port })).rejects.toMatchObject({ code: "EADDRINUSE" });
    const peer = dial(port, {});
    await connected(peer);
    await server.close();
    await until(peer.status, "disconnected");
    await serve({}, { port });
    await connected(peer);
  });

  it("drops a peer that talks but reads nothing", async () => {
    const jobs = openQueue(undefined);
    jobs.addBatch(Array(30).fill("x".repeat(1_000_000)));
    const topics = { events: { topic: openTopic() }, jobs: { topic: jobs.inner.topic } };
    const { port, bridge } = await serve(topics, { heartbeatMs: 200 });
    const { socket } = await greeted(port);
    socket.pause();
    socket.send('["slots","jobs",30]');
    const talking = setInterval(() => socket.send("?"), 20);
    onTestFinished(() => clearInterval(talking));
    expect((await until(bridge.error, Boolean)).message).toContain("read nothing");
    await until(jobs.waiting, 30);
  });

  it("names a bad option, and never quotes a token", async () => {
    await expect(wsMessageServer({ port: 70_000 })).rejects.toThrow("port must be");
    await expect(wsMessageServer({ token: "" })).rejects.toThrow("its value is not shown");
    await expect(wsMessageServer({ origins: ["https://a.example/"] })).rejects.toThrow("no path");
    await expect(wsMessageServer({ server: createServer(), port: 1 })).rejects.toThrow("either");
  });
});

describe("a transport", () => {
  it("waits as its backoff says, and closes when that gives null", async () => {
    const http = createServer().on("connection", (socket) => socket.destroy());
    const asked = [];
    const backoff = (attempt) => (asked.push(attempt) < 3 ? 1 : null);
    const peer = dial(await listening(http), {}, { backoff });
    await until(peer.status, "closed");
    expect([asked, peer.errors.length]).toEqual([[0, 1, 2], 3]);
  });

  it("gives up on a server that never answers its handshake, and tries again", async () => {
    const sockets = [];
    const http = createServer().on("upgrade", (_, socket) => sockets.push(socket));
    onTestFinished(() => sockets.map((socket) => socket.destroy()) && undefined);
    dial(await listening(http), {}, { heartbeatMs: 20 });
    await expect.poll(() => sockets.length).toBeGreaterThan(1);
  });

  it("names a bad option", () => {
    expect(() => wsMessageTransport("ws://127.0.0.1")).toThrow("options must be { url, token }");
    expect(() => wsMessageTransport({ url: "http://127.0.0.1" })).toThrow("ws:// or wss://");
    expect(() => wsMessageTransport({ url: "ws://127.0.0.1", token: 1 })).toThrow("token must be");
  });
});
