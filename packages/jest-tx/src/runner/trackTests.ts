import { isThenable } from "@millrace/internal";
import { currentTest, type EndTestRun, type TestRun } from "../base/currentTest.js";
import type { TestRunner } from "./findRunner.js";

type TestFunction = (done?: (...reason: unknown[]) => void) => unknown;

interface CircusTest {
  name: string;
  fn: TestFunction;
  concurrent?: boolean;
  mode?: string;
}

interface CircusBlock {
  children: (CircusBlock | CircusTest)[];
}

interface CircusState {
  currentDescribeBlock?: CircusBlock;
  currentlyRunningTest?: CircusTest | null;
}

/** Gives each test of the present `describe` a `TestRun`. Vitest runs the test's hooks in it too. */
export function trackVitestTests(runner: TestRunner): EndTestRun {
  let end: EndTestRun | undefined;
  // Vitest reads this parameter list to find fixtures, so the context must be destructured.
  runner.aroundEach?.((runTest, { task, signal }) => {
    // A retry gets the signal of the attempt before it, which may have aborted already.
    const isFresh = !signal.aborted;
    const test: TestRun = { name: task.name, timedOut: false };
    end = () => Object.assign(test, { timedOut: isFresh && signal.aborted });
    return currentTest.run(test, runTest);
  });
  return () => end?.();
}

/**
 * Jest has no hook around a test, and the context of a `beforeEach` does not reach the test. So
 * this wraps the test's function in jest-circus's own state. Under another runner it does nothing.
 */
export function trackJestTests(runner: TestRunner): EndTestRun {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    (symbol) => symbol.description === "JEST_STATE_SYMBOL",
  );
  const state: CircusState | undefined = key && Reflect.get(globalThis, key);
  if (!state) return () => undefined;

  const block = state.currentDescribeBlock;
  let end: EndTestRun | undefined;
  runner.beforeAll(() => {
    // Jest runs no beforeEach for such a test, so its writes would stay.
    if (block && hasConcurrentTest(block)) throw concurrentTestsError();
  });
  runner.beforeEach(() => {
    if (state.currentlyRunningTest) end = trackJestTest(state.currentlyRunningTest);
  });
  return () => end?.();
}

export function concurrentTestsError(): Error {
  return new Error(
    "rollbackEach: concurrent tests share one db, so they cannot be undone one by one. " +
      "Run them in sequence, or give each its own db",
  );
}

function hasConcurrentTest(block: CircusBlock): boolean {
  return block.children.some((child) =>
    "children" in child ? hasConcurrentTest(child) : child.concurrent && child.mode !== "skip",
  );
}

/** The tests' own functions, by their wrappers: nested `describe`s may each wrap a test. */
const originals = new WeakMap<TestFunction, TestFunction>();

function trackJestTest(circusTest: CircusTest): EndTestRun {
  const { name, fn } = circusTest;
  let isPending = false;
  const test: TestRun = { name, timedOut: false };
  const settle = (): void => {
    isPending = false;
  };

  // A proxy keeps the function's length, from which Jest tells whether it takes `done`.
  circusTest.fn = new Proxy(fn, {
    apply(_fn, self, [done]: Parameters<TestFunction>) {
      isPending = true;
      const finish = (...reason: unknown[]): void => {
        settle();
        done?.(...reason);
      };
      try {
        const result = currentTest.run(test, () => fn.apply(self, done ? [finish] : []));
        if (isThenable(result)) result.then(settle, settle);
        else if (!done) settle();
        return result;
      } catch (error) {
        settle();
        throw error;
      }
    },
  });
  originals.set(circusTest.fn, originals.get(fn) ?? fn);

  return () => {
    test.timedOut ||= isPending;
    circusTest.fn = originals.get(circusTest.fn) ?? circusTest.fn;
    return test;
  };
}
