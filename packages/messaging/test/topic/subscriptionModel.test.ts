import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { subscription, topic } from "../../src/index.js";
import { adapter, everyStorage, memory } from "../support/storages.js";

const MAX_SIZE = 6;
const HOUR = 3_600_000;

const step = fc.tuple(
  fc.constantFrom(..."publish publish publish pull pull ack ack nack seek restart".split(" ")),
  fc.integer({ min: 1, max: 8 }),
);

/** What one name must see. A nack waits an hour, and a restart hands back what is in hand. */
class Model {
  last = 0;
  position = 1;
  missed = 0;
  deliveries = new Map<number, "leased" | "postponed" | "due">();

  get first() {
    return Math.max(this.last - MAX_SIZE + 1, 1);
  }

  seqs(wanted) {
    return [...this.deliveries.keys()].filter((seq) => this.deliveries.get(seq) === wanted);
  }

  pull(limit) {
    const due = this.seqs("due").sort((a, b) => a - b);
    for (const seq of due) if (seq < this.first) this.missed += +this.deliveries.delete(seq);
    for (; this.position < this.first; this.position++) this.missed++;
    const taken = due.filter((seq) => seq >= this.first).slice(0, limit);
    while (taken.length < limit && this.position <= this.last) taken.push(this.position++);
    for (const seq of taken) this.deliveries.set(seq, "leased");
    return taken;
  }

  counts() {
    const pending = this.seqs("leased").length;
    const unread = Math.max(this.last + 1 - Math.max(this.position, this.first), 0);
    const missed = this.missed + Math.max(this.first - this.position, 0);
    return { backlog: unread + this.deliveries.size - pending, pending, missed };
  }
}

describe.each(everyStorage)("a subscription on $name", (storage) => {
  it("agrees with a model under random calls and restarts", async () => {
    const connect = storage.create();
    const connection = connect();
    let runs = 0;

    async function run(steps) {
      const name = `run ${runs++}`;
      const model = new Model();
      const open = () =>
        topic(name, {
          maxSize: MAX_SIZE,
          persistence: storage === adapter ? connect() : connection,
        });
      const options = { name: "audit", ackTimeout: HOUR, retry: { backoff: () => HOUR } };
      let events = open();
      let consumer = subscription(events, options);
      await consumer.ready;
      for (const [what, n] of steps) {
        const seq = Math.max(model.position - n + 1, 1);
        if (what === "publish") expect(await events.publish(n)).toBe(++model.last);
        else if (what === "pull") {
          expect((await consumer.pull(n)).map((each) => each.seq)).toEqual(model.pull(n));
        } else if (what === "ack")
          expect(await consumer.ack(seq)).toBe(model.deliveries.delete(seq));
        else if (what === "nack") {
          const isHeld = model.deliveries.get(seq) === "leased";
          if (isHeld) model.deliveries.set(seq, "postponed");
          expect(await consumer.nack(seq)).toBe(isHeld);
        } else if (what === "seek") {
          await consumer.seek(seq + 1);
          model.position = seq + 1;
          model.deliveries.clear();
        } else {
          await (storage === memory ? consumer : events).destroy();
          for (const held of model.seqs("leased")) model.deliveries.set(held, "due");
          if (storage !== memory) events = open();
          consumer = subscription(events, options);
          await consumer.ready;
        }
        const { backlog, pending, missed } = consumer;
        const counts = { backlog: backlog.get(), pending: pending.get(), missed: missed.get() };
        expect(counts).toEqual(model.counts());
      }
      await events.destroy();
    }

    const steps = fc.array(step, { minLength: 30, maxLength: 80 });
    await fc.assert(fc.asyncProperty(steps, run), { seed: 11, numRuns: 20 });
  });
});
