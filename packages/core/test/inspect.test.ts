import { expect, test, vi } from "vitest";
import { batch, debounce, derived, inspect, map, pipe, producer, state } from "../src/index.js";
import { boom, fail, hear } from "./helpers.js";

test("it lists each node above once, with its edges, and subscribes to none", () => {
  const start = vi.fn();
  const price = state(2, { name: "price" });
  const taxed = pipe(
    price,
    map((n) => n * 2),
  );
  const ticks = pipe(producer(start, { name: "clock" }), debounce(5));
  const total = derived((get) => get(price) + get(taxed) + (get(ticks) ?? 0), { name: "total" });
  const { nodes, edges } = inspect(total, price);
  expect(nodes.map(({ name, kind, status, value }) => [name, kind, status, value])).toEqual([
    ["total", "derived", "unwatched", 6],
    ["price", "state", "settled", 2],
    [undefined, "map", "unwatched", 4],
    [undefined, "debounce", "unwatched", undefined],
    ["clock", "producer", "unwatched", undefined],
  ]);
  expect(edges.map(({ from, to }) => `${from}>${to}`)).toEqual([
    "n1>n0",
    "n2>n0",
    "n3>n0",
    "n1>n2",
    "n4>n3",
  ]);
  expect(start).not.toHaveBeenCalled();
});

test("status tells what each node is doing", () => {
  const a = state(1);
  const watched = derived([a], (n) => n);
  const [done, failed] = [producer(), producer()];
  hear(watched);
  done.complete();
  failed.error(boom);
  const statuses = (...stores) =>
    inspect(...stores).nodes.map(({ status, error }) => [status, error]);
  expect(statuses(done, failed, derived(fail))).toEqual([
    ["completed", undefined],
    ["errored", boom],
    ["errored", boom],
  ]);
  expect(statuses(watched)[0][0]).toBe("settled");
  batch(() => {
    a.set(2);
    expect(statuses(watched)[0][0]).toBe("dirty");
  });
});

test("names stay text in Mermaid", () => {
  const a = state(0, { name: 'a"]\n--> <b>' });
  expect(inspect(derived([a], (n) => n)).toMermaid()).toBe(
    'graph TD\n  n0["derived"]\n  n1["a#34;#93;#10;--#62; #60;b#62;"]\n  n1 --> n0',
  );
});
