import { withMethods } from "@millrace/internal";

type Hook = (run: () => unknown) => void;

interface VitestContext {
  task: { name: string };
  signal: AbortSignal;
}

export interface TestRunner {
  beforeAll: Hook;
  afterAll: Hook;
  beforeEach: Hook;
  afterEach: Hook;
  /** Vitest has it from version 4.1. */
  aroundEach?(run: (runTest: () => Promise<void>, context: VitestContext) => Promise<void>): void;
  expect: { extend(matchers: object): void };
}

/** The API of the runner that loaded this file. Importing either would break under the other. */
export function findRunner(caller: string): TestRunner {
  const hasHooks = withMethods("a runner", "beforeAll", "afterAll", "beforeEach", "afterEach").test;
  // Vitest keeps its API here for `import.meta.vitest`, with or without `globals`.
  const vitest: unknown = Reflect.get(globalThis, "__vitest_index__");
  const runner = [vitest, globalThis].find(hasHooks) ?? jestGlobals();
  if (runner) return runner as TestRunner;
  throw new Error(
    `${caller}: found neither Jest nor Vitest. Use it in a test file; with another runner, ` +
      "call beginTransaction in its hooks",
  );
}

/** Jest with `injectGlobals: false` answers this `require` itself. */
function jestGlobals(): unknown {
  const inJest = process.env.JEST_WORKER_ID !== undefined && typeof require === "function";
  return inJest ? require("@jest/globals") : undefined;
}
