import { subscribe } from "@millrace/core";
import { encode } from "@millrace/utils/codec";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ProtocolError } from "../../src/bridge/wire/Frame.js";
import { MAX_FRAME_BYTES } from "../../src/bridge/wire/limits.js";
import { parseFrame } from "../../src/bridge/wire/parseFrame.js";
import { readValue, writeValue } from "../../src/bridge/wire/wireValue.js";
import { jobQueue, topic, topicBridge } from "../../src/index.js";
import { transportPair, turn } from "../support/bridges.js";

const ID = "a".repeat(24);
const rich = encode({
  at: new Date(0),
  all: new Map([[1n, new Uint8Array(2)]]),
  odd: [undefined, /x/],
});
const error = encode(Object.assign(new RangeError("no", { cause: 1 }), { stack: "" }));
const hello = (echo) => [
  "hello",
  1,
  ID,
  echo,
  false,
  [
    ["t", "topic"],
    ["q", "queue"],
  ],
  ID,
];

/** One of each frame and row of the wire format. */
const frames = [
  hello(null),
  ["bye"],
  ["offer", "t", ID, 1, 0],
  ["follow", "t", ID, 0],
  [
    "messages",
    "t",
    2,
    0,
    [
      [1, 5, "1j1", null, null],
      [2, 5, rich, encode({ key: "k", headers: { a: "b" } }), ID],
    ],
  ],
  ["stored", "t", 1],
  ["slots", "q", 2],
  ["probe", "q"],
  [
    "orders",
    "q",
    [
      ["run", 1, rich, 1, 1, "g"],
      ["abort", 1, error],
    ],
  ],
  [
    "reports",
    "q",
    1,
    [
      ["progress", 1, 0.5],
      ["completed", 1, rich],
      ["failed", 2, error],
    ],
  ],
  [
    "reports",
    "q",
    1,
    [
      ["unrecoverable", 1, error],
      ["retryAfter", 2, 5],
      ["returned", 3],
    ],
  ],
];

const sound = fc.constantFrom(...frames).map((frame) => JSON.stringify(frame));
const scraps = [
  "",
  "[",
  "]",
  ",",
  '"',
  "\\",
  "null",
  "-1",
  "1e999",
  "0.5",
  "9007199254740993",
  "__proto__",
  "{}",
];
const spliced = fc
  .tuple(
    sound,
    fc.nat(),
    fc.nat(3),
    fc.oneof(fc.constantFrom(...scraps), fc.string({ unit: "binary", maxLength: 3 })),
  )
  .map(
    ([text, at, cut, scrap]) =>
      text.slice(0, at % text.length) + scrap + text.slice((at % text.length) + cut),
  );
const field = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.nat(5),
  fc.json().map((text) => `1d${text}`),
  fc.anything().map(encode),
);
const refilled = fc
  .tuple(sound, fc.array(fc.nat(), { minLength: 4 }), field)
  .map(([text, path, value]) => {
    const frame = JSON.parse(text);
    let parent = frame;
    for (const step of path) {
      const index = step % parent.length;
      if (!Array.isArray(parent[index])) {
        parent[index] = value;
        break;
      }
      parent = parent[index];
    }
    return JSON.stringify(frame);
  });

describe("the frame parser", () => {
  it("reads every frame of the format", () => {
    for (const frame of frames) expect(parseFrame(JSON.stringify(frame))[0]).toBe(frame[0]);
  });

  it("refuses on both sides an array that is nearly all holes", () => {
    const sparse = (length) => Object.assign([], { [length - 1]: -7 });
    expect(readValue(writeValue(sparse(500)))).toEqual(sparse(500));
    expect(() => writeValue(sparse(50_000))).toThrow("nearly all holes");
    expect(() => readValue(encode(sparse(50_000)))).toThrow("nearly all holes");
  });

  it("gives a frame or a ProtocolError, whatever it is given", () => {
    const outcomes = { read: 0, refused: 0 };
    const parse = (input) => {
      try {
        parseFrame(input);
        outcomes.read++;
      } catch (thrown) {
        if (!(thrown instanceof ProtocolError)) throw thrown;
        outcomes.refused++;
      }
    };
    const input = fc.oneof(spliced, spliced, refilled, refilled, fc.json(), fc.anything());
    fc.assert(fc.property(input, parse), { seed: 5, numRuns: 15_000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(500);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  it.each([
    ["deep nesting", "[".repeat(1e5) + "]".repeat(1e5), "unknown frame"],
    [
      "four billion holes",
      '["reports","q", 1,[["completed",1,"1d[[-7,4294967295]]"]]]',
      "malformed",
    ],
    ["a type that every object has", '["constructor"]', "unknown frame"],
    ["more bytes than characters", `["${"€".repeat(MAX_FRAME_BYTES / 3 + 1)}"]`, "oversized"],
  ])("refuses %s", (_, text, reason) => {
    expect(() => parseFrame(text)).toThrow(reason);
  });
});

describe("a bridge", () => {
  it("outlives any run of frames, and loses no job to it", async () => {
    const run = async (texts) => {
      const [end] = transportPair();
      const events = topic("t");
      const jobs = jobQueue("q", (_signal, data) => (data === "own" ? new Promise(() => {}) : 1), {
        concurrency: 2,
      });
      events.publish("a");
      const bridge = topicBridge(end, { t: { topic: events }, q: { topic: jobs.inner.topic } });
      subscribe(bridge.error, () => {});
      end.listener(JSON.stringify(hello(JSON.parse(end.sent[0])[2])));
      await turn();
      jobs.addBatch(["own", "own", "own", "own"]);
      for (const text of texts) {
        end.listener?.(text);
        await turn();
      }
      if (end.status.get() === "closed") expect(bridge.error.get()?.code).toBe("MILLRACE_PROTOCOL");
      bridge.destroy();
      expect([jobs.list().length, events.get(1)?.value]).toEqual([4, "a"]);
      jobs.destroy();
    };
    const texts = fc.array(fc.oneof({ arbitrary: sound, weight: 4 }, refilled), { maxLength: 12 });
    await fc.assert(fc.asyncProperty(texts, run), { seed: 5, numRuns: 400 });
  });
});
