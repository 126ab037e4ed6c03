import { takeSnapshot } from "@millrace/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { batch, reactiveLog } from "../src/index.js";
import { hear } from "./helpers.js";

test("it agrees with a plain array, bounded or not", () => {
  const command = fc.oneof(fc.integer(), fc.array(fc.integer()), fc.constant("clear"));
  const property = fc.property(
    fc.nat(5),
    fc.array(command),
    fc.nat(20),
    fc.nat(20),
    (maxSize, commands, from, to) => {
      const log = reactiveLog({ maxSize });
      let entries = [];
      let seq = 0;
      for (const next of commands) {
        if (next === "clear") {
          log.clear();
          entries = [];
        } else {
          const added = [next].flat().map((value) => ({ seq: ++seq, value }));
          const seqs = Array.isArray(next) ? log.appendMany(next) : [log.append(next)];
          expect(seqs).toEqual(added.map((entry) => entry.seq));
          entries = [...entries, ...added].slice(-maxSize);
        }
        expect([
          log.toArray(),
          log.length,
          log.tail().get(),
          log.tail(2).get(),
          log.tail(0).get(),
        ]).toEqual([entries, entries.length, entries, entries.slice(-2), []]);
        expect(log.get(from)).toEqual(entries.find((entry) => entry.seq === from));
        expect(log.slice(from, to)).toEqual(
          entries.filter((entry) => entry.seq >= from && entry.seq <= to),
        );
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

test("appendMany notifies once, and each append in a batch is an event", () => {
  const log = reactiveLog({ id: "orders" });
  const [tail, events] = [hear(log.tail(1)), hear(log.events)];
  log.appendMany(["a", "b"]);
  batch(() => ["c", "d"].map((value) => log.append(value)));
  log.clear();
  expect(tail).toEqual([[{ seq: 2, value: "b" }], [{ seq: 4, value: "d" }], []]);
  expect(events).toEqual([
    { type: "append", seq: 2, value: "b" },
    { type: "append", seq: 3, value: "c" },
    { type: "append", seq: 4, value: "d" },
    { type: "clear" },
  ]);
  expect(log.id).toBe("orders");
  expect(log.tail(1)).toBe(log.tail(1));
});

test("after destroy its events complete, and writes say why they fail", () => {
  const log = reactiveLog({ id: "orders" });
  log.append(1);
  const events = hear(log.events);
  log.destroy();
  log.destroy();
  expect([events, log.length]).toEqual([["end"], 0]);
  for (const write of [() => log.append(2), () => log.appendMany([2]), () => log.clear()]) {
    expect(write).toThrow('the log "orders" has been destroyed');
  }
});

test("a snapshot brings back entries that the ring has dropped", () => {
  const log = reactiveLog({ maxSize: 2 });
  log.appendMany(["a", "b", "c"]);
  const before = log.tail().get();
  const restore = takeSnapshot(log);
  log.appendMany(["d", "e"]);
  log.tail().get();
  restore();
  expect([log.toArray(), log.tail().get()]).toEqual([before, before]);
});
