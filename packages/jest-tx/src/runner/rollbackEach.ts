import { isForeignDriver } from "../base/handles.js";
import { Mutex } from "../base/Mutex.js";
import { runAll } from "../base/runAll.js";
import { type OpenLevel, TransactionStack } from "../transaction/TransactionStack.js";
import { findRunner } from "./findRunner.js";
import { concurrentTestsError, trackJestTests, trackVitestTests } from "./trackTests.js";

/**
 * Undoes what each test of the present `describe` (or file) does to every `db` given.
 *
 * @param dbs Each is what `transactional` takes, or a function that gives one before each test.
 */
export function rollbackEach(...dbs: [db: object, ...more: object[]]): void {
  if (dbs.length === 0) throw new TypeError("rollbackEach: pass at least one db; got none");
  const given = dbs
    .filter((db) => !isGetter(db))
    .map((db) => TransactionStack.of("rollbackEach", db));
  const runner = findRunner("rollbackEach");

  // Intercepting starts now, so that statements prepared in a beforeAll are seen too.
  const intercepted = new Map(given.map((stack) => [stack, stack.transactor.intercept?.()]));
  const open: { stack: TransactionStack; opened: OpenLevel }[] = [];
  const endTestRun = runner.aroundEach ? trackVitestTests(runner) : trackJestTests(runner);
  let someTimedOut = false;
  let running = 0;

  runner.beforeEach(async () => {
    if (++running > 1) throw concurrentTestsError();
    for (const source of dbs) {
      const stack = TransactionStack.of("rollbackEach", isGetter(source) ? await source() : source);
      // In-memory data has nothing to intercept, and a getter may give a new fixture for every test.
      if (stack.transactor.intercept && !intercepted.has(stack))
        intercepted.set(stack, stack.transactor.intercept());
      const opened = stack.open();
      open.push({ stack, opened });
      await opened.starting;
    }
  });

  runner.afterEach(() => {
    // This hook also runs when an earlier beforeEach failed, and so kept ours from running.
    running = Math.max(running - 1, 0);
    if (running > 0) return;
    if (endTestRun()?.timedOut) someTimedOut = true;
    const ending = open.splice(0).reverse();
    return runAll(ending.map((each) => () => undoTest(each.stack, each.opened)));
  });

  runner.afterAll(() => {
    // A test that timed out may write at any later time, and has to be refused then.
    if (someTimedOut) return;
    for (const stopIntercepting of intercepted.values()) stopIntercepting?.();
  });
}

/** Some drivers' handles are functions too (Knex, postgres.js), and must not be called. */
function isGetter(db: unknown): db is () => unknown {
  return typeof db === "function" && !isForeignDriver(db);
}

function undoTest(stack: TransactionStack, opened: OpenLevel): unknown {
  // A `transactional` call that hangs must not keep the tests after this one waiting.
  if (stack.mutex.isLocked) stack.mutex = new Mutex();
  return stack.end(opened, "rollback");
}
