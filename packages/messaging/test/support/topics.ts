import { batch, subscribe } from "@millrace/core";
import { expect, onTestFinished } from "vitest";
import {
  type QueueMode,
  type Subscription,
  subscription,
  type Topic,
  topic,
} from "../../src/index.js";

/** Every later value of a store, until the test ends. */
export function heard(store) {
  const values = [];
  const watching = subscribe(store, (value) => values.push(value));
  onTestFinished(() => watching.unsubscribe());
  return values;
}

/** Resolves once the store's value is `wanted`, or passes it if that is a function. */
export function until(store, wanted) {
  const test = typeof wanted === "function" ? wanted : (value) => value === wanted;
  return new Promise((resolve) => {
    const look = (value) => {
      if (!test(value)) return;
      watching.unsubscribe();
      resolve(value);
    };
    let watching;
    // A store can emit as it connects. The batch keeps that until `watching` is set.
    batch(() => {
      watching = subscribe(store, look);
    });
    look(store.get());
  });
}

/** Destroys it after the test, and fails the test on any error that it left in `errors`. */
export function owned<Thing extends { error; destroy(): unknown }>(thing: Thing) {
  const errors: Error[] = heard(thing.error);
  onTestFinished(async () => {
    await thing.destroy();
    expect(errors).toEqual([]);
  });
  return Object.assign(thing, { errors });
}

export const openTopic = (options = {}, name = "events") =>
  owned(topic(name, options) as Topic<unknown, QueueMode>);

export const openSubscription = (source, options = {}) =>
  owned(subscription(source, { name: "audit", ...options }) as Subscription<unknown, QueueMode>);

export const publishAll = (target, values) =>
  Promise.all(values.map((value) => target.publish(value)));

export const values = (messages) => messages.map((message) => message.value);

/** The next message, whenever it comes. */
export async function nextOf(consumer) {
  for await (const message of consumer) return message;
}
