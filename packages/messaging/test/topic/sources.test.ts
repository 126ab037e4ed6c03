import fc from "fast-check";
import { expect, it } from "vitest";
import { withoutRepeats } from "../../src/topic/store/mirrorPositions.js";
import { range } from "../support/queues.js";

/** Relays each batch of one origin's seqs, and gives those that were taken. */
function relay(batches: number[][]) {
  const stored = new Map();
  const taken = batches.flatMap((seqs) => {
    const messages = seqs.map((seq) => ({ route: { origin: "origin", seq, via: "relay" } }));
    const { fresh, sources } = withoutRepeats(messages, ["relay", 0], (id) => stored.get(id));
    for (const [id, source] of sources) stored.set(id, source);
    return fresh.map(({ route }) => route.seq);
  });
  return { taken, source: stored.get("origin") };
}

it("takes each of an origin's messages once, in whatever order they are relayed", () => {
  const batches = fc.array(fc.array(fc.integer({ min: 1, max: 60 })), {
    size: "large",
    maxLength: 20,
  });
  const isExact = (given) => expect(relay(given).taken).toEqual([...new Set(given.flat())]);
  fc.assert(
    fc.property(batches, (given) => void isExact(given)),
    { seed: 3 },
  );
});

it("remembers a bounded number of gaps: the first, and the widest", () => {
  const sparse = [...range(500).map((i) => 2 + 2 * i), 2000];
  expect(relay([sparse]).source.gaps.length).toBe(32);
  expect(relay([sparse, [1, 1500, 4]]).taken.slice(sparse.length)).toEqual([1, 1500]);
});
