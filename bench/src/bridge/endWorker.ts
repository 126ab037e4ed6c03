// One end of a link. The receiver checks every message, and the clock stops at its answer to the last.
import { setImmediate as turn } from "node:timers/promises";
import { answer } from "../harness/contestant.js";
import { type Message, transports } from "./transports.js";

export type Request = "listen" | { dial: number } | { send: number };

/** How many messages the sender publishes in one turn of its event loop. */
const BURST = 1000;

const [kind, mode] = process.argv.slice(2);
const transport = transports[kind as keyof typeof transports];
let send: (message: Message) => void;
let onReply: () => void;
let nextId = 0;

function receive(message: Message): boolean {
  if (message.id !== nextId++) throw new Error(`${kind}: message ${nextId - 1} is out of place`);
  return message.wantsReply;
}

function nextReply(): Promise<void> {
  return new Promise((resolve) => {
    onReply = resolve;
  });
}

async function sendAll(count: number): Promise<number> {
  const startedAt = performance.now();
  for (let sent = 1; sent <= count; sent++) {
    const wantsReply = mode === "echo" || sent === count;
    const replied = wantsReply && nextReply();
    send({ id: nextId, to: `user${nextId++}@example.com`, wantsReply });
    if (replied) await replied;
    else if (sent % BURST === 0) await turn();
  }
  return performance.now() - startedAt;
}

answer(async (request: Request) => {
  if (request === "listen") {
    const sender = await transport.listen(() => onReply());
    send = sender.send;
    return sender.port;
  }
  if ("send" in request) return sendAll(request.send);
  await transport.dial(`ws://127.0.0.1:${request.dial}`, receive);
  return 0;
});
