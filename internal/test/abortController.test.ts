import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { newAbortController } from "../src/index.js";

const reason = new Error("stop");

test("its signal has all that the platform's own has", () => {
  const [ours, theirs] = [newAbortController(), new AbortController()];
  const describe = ({ signal }) => [
    Object.getPrototypeOf(signal),
    Reflect.ownKeys(signal),
    inspect(signal),
    signal.aborted,
    signal.reason?.name,
  ];
  expect(describe(ours)).toEqual(describe(theirs));
  ours.abort();
  theirs.abort();
  expect(describe(ours)).toEqual(describe(theirs));
});

test("it aborts once, for listeners and for signals that depend on it, and no other signal", () => {
  const [controller, other] = [newAbortController(), newAbortController()];
  const { signal } = controller;
  const heard = [];
  const dependant = AbortSignal.any([AbortSignal.any([signal]), other.signal]);
  signal.addEventListener("abort", (event) =>
    heard.push([event.target === signal, event.isTrusted]),
  );
  signal.onabort = () => heard.push(signal.reason);
  controller.abort(reason);
  controller.abort(new Error("again"));
  expect(heard).toEqual([[true, true], reason]);
  expect(() => signal.throwIfAborted()).toThrow(reason);
  expect([dependant.reason, other.signal.aborted]).toEqual([reason, false]);
});

test("it stops fetch and Node's own functions", async () => {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const controller = newAbortController();
  const { signal } = controller;
  const calls = Promise.allSettled([
    fetch(`http://127.0.0.1:${server.address().port}`, { signal }),
    sleep(1e6, undefined, { signal }),
  ]);
  await once(server, "request");
  controller.abort(reason);
  expect(await calls).toMatchObject([{ reason }, { reason: { cause: reason } }]);
});
