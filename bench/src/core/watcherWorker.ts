import { state, subscribe } from "@millrace/core";
import { answer } from "../harness/contestant.js";
import { time } from "./timing.js";

const count = Number(process.argv[2]);
const STEPS = 300_000;

const orders: Record<string, (index: number) => number> = {
  "oldest first": (index) => index,
  "newest first": (index) => count - 1 - index,
  scattered: (index) => (index * 48_271) % count,
};

// Every size does the same number of steps, so that all pay alike for garbage collection.
answer((order: string) => {
  const position = orders[order] as (index: number) => number;
  const store = state(0);
  let heard = 0;
  const hear = (): number => heard++;
  return time(STEPS, () => {
    for (let done = 0; done < STEPS; done += count) {
      const subscriptions = Array.from({ length: count }, () => subscribe(store, hear));
      store.update((n) => n + 1);
      for (let index = 0; index < count; index++) subscriptions[position(index)]?.unsubscribe();
    }
    return heard;
  });
});
