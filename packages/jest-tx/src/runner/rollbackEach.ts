import { isForeignDriver } from "../handles/shapes.js";
import { Ledger, type Scope } from "../transaction/Ledger.js";
import { runAll } from "../transaction/steps.js";
import { Turns } from "../transaction/Turns.js";
import { findRunner } from "./findRunner.js";
import { concurrentTestsError, followJestTests } from "./followJestTests.js";
import { followVitestTests } from "./followVitestTests.js";

/**
 * Undoes what each test of the present `describe` (or file) does to every `db` given.
 *
 * @param dbs Each is what `transactional` takes, or a function that gives one before each test.
 */
export function rollbackEach(...dbs: [db: object, ...more: object[]]): void {
  if (dbs.length === 0) throw new TypeError("rollbackEach: pass at least one db; got none");
  const given = dbs.filter((db) => !isGetter(db)).map((db) => Ledger.of("rollbackEach", db));
  const runner = findRunner("rollbackEach");

  // Watching starts now, so that statements prepared in a beforeAll are seen too.
  const watched = new Map(given.map((ledger) => [ledger, ledger.driver.watch?.()]));
  const open: { ledger: Ledger; scope: Scope }[] = [];
  const endTestRun = runner.aroundEach ? followVitestTests(runner) : followJestTests(runner);
  let someTimedOut = false;
  let running = 0;

  runner.beforeEach(async () => {
    if (++running > 1) throw concurrentTestsError();
    for (const source of dbs) {
      const ledger = Ledger.of("rollbackEach", isGetter(source) ? await source() : source);
      // In-memory data has nothing to watch, and a getter may give a new fixture for every test.
      if (ledger.driver.watch && !watched.has(ledger)) watched.set(ledger, ledger.driver.watch());
      const scope = ledger.open();
      open.push({ ledger, scope });
      await scope.starting;
    }
  });

  runner.afterEach(() => {
    // This hook also runs when an earlier beforeEach failed, and so kept ours from running.
    running = Math.max(running - 1, 0);
    if (running > 0) return;
    if (endTestRun()?.timedOut) someTimedOut = true;
    const ending = open.splice(0).reverse();
    return runAll(ending.map((each) => () => undoTest(each.ledger, each.scope)));
  });

  runner.afterAll(() => {
    // A test that timed out may write at any later time, and has to be refused then.
    if (someTimedOut) return;
    for (const unwatch of watched.values()) unwatch?.();
  });
}

/** Some drivers' handles are functions too (Knex, postgres.js), and must not be called. */
function isGetter(db: unknown): db is () => unknown {
  return typeof db === "function" && !isForeignDriver(db);
}

function undoTest(ledger: Ledger, scope: Scope): unknown {
  // A `transactional` call that hangs must not keep its turn from the tests after this one.
  if (ledger.turns.busy) ledger.turns = new Turns();
  return ledger.end(scope, "rollback");
}
