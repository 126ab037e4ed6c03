import { testSuite } from "reactive-framework-test-suite";
import { describe, expect, test } from "vitest";
import { batch, derived, effect, state } from "../src/index.js";

// The suite's reads are implicit, so the adapter keeps the `get` of whichever function is running.
let currentGet;
function within(get, fn) {
  const outer = currentGet;
  currentGet = get;
  try {
    return fn();
  } finally {
    currentGet = outer;
  }
}
const untracked = (fn) => within(undefined, fn);
const reader = (store) => () => (currentGet ? currentGet(store) : store.get());

const millrace = {
  signal(initial) {
    const store = state(initial);
    return { read: reader(store), write: (value) => store.set(value) };
  },
  computed: (fn) => ({ read: reader(derived((get) => within(get, fn))) }),
  effect: (fn) =>
    effect((get) => {
      const cleanup = within(get, fn);
      return typeof cleanup === "function" ? () => untracked(cleanup) : undefined;
    }),
  run: (fn) => fn(),
  batch,
  untracked,
};

const sections = testSuite.filter(({ type }) => type !== "behavioral");

test("the suite has its 163 cases", () => {
  expect(sections.flatMap(({ cases }) => Object.keys(cases))).toHaveLength(163);
});

// A case that wants to be skipped throws, and so fails here.
describe.each(sections)("$section", ({ cases }) => {
  test.each(Object.entries(cases))("%s", (_name, run) => void run(millrace));
});
