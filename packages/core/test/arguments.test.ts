import { expect, test } from "vitest";
import * as core from "../src/index.js";

const store = core.state(0);
const fn = () => {};

test.each([
  ["state", [0, { equals: 1 }], "equals must be a function; got 1"],
  ["state", [0, { nmae: "a" }], 'unknown option nmae ("a"); use name, equals'],
  ["derived", [store, fn], "deps must be an array of stores, or a function; got an object"],
  ["derived", [[5], fn], "a dependency must be a store (an object with get and source); got 5"],
  [
    "derived",
    [[null], fn],
    "a dependency must be a store (an object with get and source); got null",
  ],
  ["derived", [[store]], "fn must be a function; got undefined"],
  ["derived", [fn, { name: 1 }], "name must be a string; got 1"],
  ["effect", [[store], "x"], 'fn must be a function; got "x"'],
  ["batch", [], "fn must be a function; got undefined"],
  ["subscribe", [store, fn, { onEnd: true }], "onEnd must be a function; got true"],
  ["subscribe", [{}, fn], "store must be a store"],
  ["producer", [{ initial: 1 }], "fn must be a function; got an object"],
  ["producer", [fn, { autoDirty: 0 }], "autoDirty must be true or false; got 0"],
  ["operator", [[store], fn, { getter: 1 }], "getter must be a function; got 1"],
  ["pipe", [store, undefined], "operator 1 must be a function; got undefined"],
  ["take", [-1], "count must be a whole number of 0 or more, or Infinity; got -1"],
  ["skip", [1.5], "count must be a whole number of 0 or more, or Infinity; got 1.5"],
  ["debounce", [Number.NaN], "ms must be a finite number of milliseconds, 0 or more; got NaN"],
  ["interval", [0], "ms must be a finite number of milliseconds above 0; got 0"],
  ["switchMap", [fn, { intial: 1 }], "unknown option intial (1); use initial"],
  ["merge", [[store]], "input must be a store (an object with get and source); got an array"],
  ["retry", [], "policy must be a count, a backoff function, or { count, backoff }; got undefined"],
  ["retry", [-1], "count must be a whole number of 0 or more, or Infinity; got -1"],
  ["retry", [{ delay: 5 }], "unknown option delay (5); use count, backoff"],
  ["bufferCount", [0], "size must be a whole number of 1 or more; got 0"],
  ["concat", [store, { name: "a" }], "input must be a store"],
  ["withLatestFrom", [store, fn], "input must be a store"],
  ["fromIter", [5], "iterable must be an iterable; got 5"],
  ["fromEvent", [{}, "click"], "target must be an EventTarget or an EventEmitter"],
  ["reactiveLog", [{ maxSize: -1 }], "maxSize must be a whole number of 0 or more; got -1"],
])("%s%j is refused", (name, args, message) => {
  expect(() => Reflect.get(core, name)(...args)).toThrow(`${name}: ${message}`);
});

const withOptions = {
  map: [fn],
  filter: [fn],
  tap: [fn],
  scan: [fn, 0],
  reduce: [fn, 0],
  distinctUntilChanged: [undefined],
  take: [1],
  skip: [1],
  takeUntil: [store],
  takeWhile: [fn],
  pairwise: [],
  bufferCount: [1],
  toArray: [],
  debounce: [1],
  throttle: [1],
  delay: [1],
  timeout: [1],
  bufferTime: [1],
  rescue: [fn],
  retry: [1],
  switchMap: [fn],
  concatMap: [fn],
  exhaustMap: [fn],
  mergeMap: [fn],
  flat: [],
  fromIter: [[]],
  fromAsyncIter: [(async function* () {})()],
  fromPromise: [Promise.resolve()],
  fromTimer: [1],
  interval: [1],
  fromEvent: [new EventTarget(), "ping"],
  fromTrigger: [],
  fromCallbag: [fn],
  fromObservable: [{ subscribe: fn }],
};

test.each(Object.entries(withOptions))(
  "%s takes a name, and refuses an unknown option",
  (name, args) => {
    const make = (options) => Reflect.get(core, name)(...args, options);
    const made = make({ name: "mine" });
    const [node] = core.inspect(typeof made === "function" ? made(store) : made).nodes;
    expect([node.kind, node.name]).toEqual([name, "mine"]);
    expect(() => make({ bogus: 1 })).toThrow(`${name}: unknown option bogus`);
    expect(() => make(true)).toThrow(`${name}: options must be an object; got true`);
  },
);

test("the index or key that a callback gets is not taken for options", async () => {
  const promises = [Promise.resolve(1), Promise.resolve(2)];
  const mapValues = (record, each) =>
    Object.keys(record).map((key) => each(record[key], key, record));
  for (const stores of [
    promises.map(core.fromPromise),
    Array.from(new Set(promises), core.fromPromise),
    mapValues({ a: promises[0], b: promises[1] }, core.fromPromise),
  ]) {
    expect(await Promise.all(stores.map(core.firstValueFrom))).toEqual([1, 2]);
  }
});

test("flat does not take the item that a callback gets for options", async () => {
  for (const flatten of [1, "a", store, { id: 1 }].map(core.flat)) {
    expect(await core.firstValueFrom(flatten(core.of(core.of(7))))).toBe(7);
  }
});

test("RxJS's second number for a buffer is refused", () => {
  expect(() => Reflect.apply(core.bufferCount, undefined, [3, 1])).toThrow("must be an object");
  expect(() => Reflect.apply(core.bufferTime, undefined, [3, 1])).toThrow("must be an object");
});
