import { AsyncLocalStorage } from "node:async_hooks";

/** One run of one test. Everything that the test starts carries it in its async context. */
export interface TestRun {
  readonly name: string;
  /** Whether the runner has gone on without waiting for the test's function to end. */
  timedOut: boolean;
}

/**
 * To be called after each test. Gives the run that has just ended, if the runner lets it be seen.
 */
export type EndTestRun = () => TestRun | undefined;

export const currentTest = /* @__PURE__ */ new AsyncLocalStorage<TestRun | undefined>();

/**
 * The error for a call from a test that has timed out. What a finished test left running is not
 * refused: it may be a server, started on first use, that now works for the next test.
 */
export function timedOutTestError(): Error | undefined {
  const test = currentTest.getStore();
  if (!test?.timedOut) return undefined;
  return new Error(
    `rollbackEach: refused a call from the test ${JSON.stringify(test.name)}, which has timed out`,
  );
}

export function refuseTimedOutTest(): void {
  const error = timedOutTestError();
  if (error) throw error;
}
