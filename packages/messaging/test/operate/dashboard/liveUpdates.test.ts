import { EventEmitter } from "node:events";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { LiveUpdates } from "../../../src/operate/dashboard/http/LiveUpdates.js";
import { Monitors } from "../../../src/operate/dashboard/monitors/Monitors.js";
import { runtimeOf } from "../../../src/operate/shared/queues.js";
import { openQueue, range } from "../../support/queues.js";

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date", "performance"] });
  return () => vi.useRealTimers();
});

function setUp() {
  const queue = openQueue(undefined);
  const monitors = new Monitors([queue], [], [], false);
  const updates = new LiveUpdates(monitors);
  onTestFinished(() => monitors.close());
  const open = (query = "queue=jobs") => {
    const messages = [];
    const write = (text) => text.startsWith("data: ") && messages.push(JSON.parse(text.slice(6)));
    const page = Object.assign(new EventEmitter(), { writeHead() {}, write, messages });
    updates.add(page, new URLSearchParams(query));
    return page;
  };
  return { queue, open, ...runtimeOf(queue) };
}

const waitingSeen = ({ messages }) =>
  messages.flatMap(({ summary }) => summary?.queues[0].counts.waiting ?? []);

test("a change after a quiet spell is sent at once, and a stream of them four times a second", async () => {
  const { queue, open } = setUp();
  const page = open();
  await vi.advanceTimersByTimeAsync(400);
  queue.add("first");
  await vi.advanceTimersByTimeAsync(2);
  expect(waitingSeen(page)).toEqual([0, 1]);

  for (const n of range(1000)) {
    queue.add(n);
    await vi.advanceTimersByTimeAsync(1);
  }
  await vi.advanceTimersByTimeAsync(300);
  expect(waitingSeen(page)).toHaveLength(6);
  expect(waitingSeen(page).at(-1)).toBe(1001);
});

test("pages of one view share their reads, which end with the last page", async () => {
  const { open, store, tracker } = setUp();
  const reads = vi.spyOn(store, "readSchedules");
  const pages = range(5).map(() => open());
  await vi.advanceTimersByTimeAsync(100);
  expect([reads.mock.calls.length, tracker.stores.isSubscribed]).toEqual([1, true]);
  expect(pages.map(waitingSeen)).toEqual(pages.map(() => [0]));

  for (const page of pages) page.emit("close");
  await vi.advanceTimersByTimeAsync(60_000);
  expect([reads.mock.calls.length, tracker.stores.isSubscribed]).toEqual([1, false]);
});

test("a page that cannot keep up skips to the present", async () => {
  const { queue, open } = setUp();
  const page = Object.assign(open(), { writableNeedDrain: true });
  for (const n of range(5)) {
    queue.add(n);
    await vi.advanceTimersByTimeAsync(1000);
  }
  page.writableNeedDrain = false;
  await vi.advanceTimersByTimeAsync(1100);
  expect(waitingSeen(page)).toEqual([5]);
});

test("a view that does not change is sent once, and then only pinged", async () => {
  const { queue, open } = setUp();
  const page = open(`queue=jobs&job=${queue.add("still")}`);
  await vi.advanceTimersByTimeAsync(25_000);
  expect(page.messages.map(Object.keys)).toEqual([["summary", "view"], [], []]);
});
