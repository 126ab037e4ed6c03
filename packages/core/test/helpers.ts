import { onTestFinished } from "vitest";
import { DATA, DIRTY, END, RESOLVED, START, STATE, subscribe } from "../src/index.js";

/** Subscribes, and lists what is heard: values, then "end" or `{ error }`. */
export function hear(store) {
  const heard = [];
  const { unsubscribe } = subscribe(store, (value) => heard.push(value), {
    onEnd: () => heard.push("end"),
    onError: (error) => heard.push({ error }),
  });
  return Object.defineProperty(heard, "stop", { value: unsubscribe });
}

export function label(type, payload) {
  if (type === DATA) return payload;
  if (type === END) return payload === undefined ? "END" : { error: payload };
  if (payload === DIRTY) return "DIRTY";
  return payload === RESOLVED ? "RESOLVED" : { signal: payload };
}

/** Connects a bare callbag sink, and lists its messages. */
export function sink(store) {
  const messages = [];
  let talkback;
  store.source(START, (type, payload) => {
    if (type === START) talkback = payload;
    else messages.push(label(type, payload));
  });
  return Object.defineProperty(messages, "stop", { value: () => talkback(END) });
}

/** An operator's `init` that forwards all but DATA, to which it applies `fn`. */
export const forwarding =
  (fn) =>
  ({ emit, signal, complete, error }) =>
  (_index, type, data) => {
    if (type === STATE) signal(data);
    else if (type === DATA) emit(fn(data));
    else if (data === undefined) complete();
    else error(data);
  };

/** The next unhandled rejection, kept from the test runner. */
export function nextUnhandledRejection() {
  const listeners = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection");
  onTestFinished(() => {
    for (const listener of listeners) process.on("unhandledRejection", listener);
  });
  return new Promise((resolve) => process.once("unhandledRejection", resolve));
}

export const boom = new Error("boom");

export function fail() {
  throw boom;
}
