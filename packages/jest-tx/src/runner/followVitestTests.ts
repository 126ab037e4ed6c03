import type { Runner } from "./findRunner.js";
import { currentTest, type EndTestRun, type TestRun } from "./TestRun.js";

/** Gives each test of the present `describe` a `TestRun`. Vitest runs the test's hooks in it too. */
export function followVitestTests(runner: Runner): EndTestRun {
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
