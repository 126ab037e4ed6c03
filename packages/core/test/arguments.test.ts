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
  ["fromIter", [5], "iterable must be an iterable; got 5"],
  ["fromEvent", [{}, "click"], "target must be an EventTarget or an EventEmitter"],
  ["reactiveLog", [{ maxSize: -1 }], "maxSize must be a whole number of 0 or more; got -1"],
])("%s%j is refused", (name, args, message) => {
  expect(() => Reflect.get(core, name)(...args)).toThrow(`${name}: ${message}`);
});
