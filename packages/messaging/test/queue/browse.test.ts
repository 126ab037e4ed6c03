import { describe, expect, test } from "vitest";
import { portOf } from "../../src/queue/QueuePort.js";
import { openQueue, range } from "../support/queues.js";
import { everyStorage } from "../support/storages.js";

async function walk(queue, status, direction, limit) {
  const { store } = portOf(queue.inner.topic).runtime;
  const seqs = [];
  for (let from; ; ) {
    const places = await store.browse({ status, from, direction, limit });
    expect(places.length).toBeLessThanOrEqual(limit);
    if (places.length === 0) return seqs;
    seqs.push(...places.map(({ seq }) => seq));
    from = places.at(-1);
  }
}

describe.each(everyStorage)("browsing $name", (storage) => {
  test("meets each waiting job once, by priority and then seq, in either direction", async () => {
    const persistence = storage.create()();
    await openQueue(undefined, { persistence }, "other").addBatch(range(5));
    const queue = openQueue(undefined, { persistence });
    const priority = (seq) => ((seq * 7) % 5) / 3 - 1;
    const group = (seq) => (seq % 3 ? undefined : "tenant");
    await queue.addBatch(range(60, 1), { priority, group });
    await queue.add("later", { delay: 60_000 });
    const expected = range(60, 1).sort((a, b) => priority(a) - priority(b) || a - b);

    for (const limit of [1, 7, 100]) {
      expect(await walk(queue, "waiting", 1, limit)).toEqual(expected);
      expect(await walk(queue, "waiting", -1, limit)).toEqual(expected.toReversed());
    }
    expect(await walk(queue, "scheduled", 1, 7)).toEqual([61]);
    expect(await walk(queue, "failed", -1, 7)).toEqual([]);
  });

  test("gives the job that finished last first", async () => {
    const queue = openQueue(() => {}, { persistence: storage.create()() });
    await queue.result(await queue.add("first"));
    await queue.pause();
    await queue.addBatch([2, 3], { priority: (seq) => -seq });
    await queue.resume();
    await queue.idle();
    expect(await walk(queue, "completed", -1, 2)).toEqual([2, 3, 1]);
  });
});
