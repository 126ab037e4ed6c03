import { aFunction, anArray, anything, check, checkOptions, oneOf } from "@millrace/internal";
import { driverFor } from "../handles/driverFor.js";
import type { Change } from "../memory/Change.js";
import { MemoryDriver } from "../memory/MemoryDriver.js";
import type { ExpectedChange } from "./ExpectedChange.js";
import { listing, showChange, showError } from "./showChange.js";

/** The matchers as `expect(fn)` has them. Both run `fn`, and leave `db` as `fn` left it. */
export interface TransactionMatchers {
  /** Passes if `fn` throws or rejects, and has left in-memory `db` as it found it. */
  toRollBack(db: object): Promise<void>;
  /** Passes if `fn` makes these changes to in-memory `db`, in any order, and no others. */
  toChange(db: object, changes: readonly ExpectedChange[]): Promise<void>;
}

interface MatcherContext {
  equals(a: unknown, b: unknown, testers?: never[]): boolean;
  customTesters?: unknown[];
  utils: { iterableEquality?: unknown };
}

interface Verdict {
  pass: boolean;
  message(): string;
}

/** For `expect.extend(matchers)`. Importing `@millrace/jest-tx/matchers` does that, and adds types. */
export const matchers = {
  async toRollBack(fn: unknown, db: object): Promise<Verdict> {
    const { changes, failure } = await observe("toRollBack", fn, db);
    const message = (): string => {
      const hint = "expect(fn).toRollBack(db)";
      const left = listing(changes.map((change) => `+ ${showChange(change)}`));
      if (!failure) return `${hint}\n\nExpected fn to throw or reject, but it succeeded.${left}`;
      const thrown = `fn failed with ${showError(failure.error)}`;
      if (changes.length > 0) return `${hint}\n\n${thrown} and left db changed:${left}`;
      return `expect(fn).not.toRollBack(db)\n\n${thrown} and left db as it was.`;
    };
    return { pass: failure !== undefined && changes.length === 0, message };
  },

  async toChange(fn: unknown, db: object, expected: readonly ExpectedChange[]): Promise<Verdict> {
    checkExpected(expected);
    const { changes, failure } = await observe("toChange", fn, db);
    if (failure) throw failure.error;

    const context = this as unknown as MatcherContext;
    // Without iterableEquality, `equals` takes any two Maps or Sets for equal.
    const testers = [...(context.customTesters ?? []), context.utils.iterableEquality] as never[];
    const equals = (a: unknown, b: unknown): boolean => context.equals(a, b, testers);
    const unexpected = new Set(changes);
    const missing = expected.filter((wanted) => {
      for (const change of unexpected) {
        if (fits(change, wanted, equals)) return !unexpected.delete(change);
      }
      return true;
    });

    const pass = missing.length === 0 && unexpected.size === 0;
    const message = (): string => {
      const met = changes.filter((change) => !unexpected.has(change));
      const lines = listing([
        ...missing.map((change) => `- ${showChange(change)}`),
        ...[...unexpected].map((change) => `+ ${showChange(change)}`),
        ...met.map((change) => `  ${showChange(change)}`),
      ]);
      return pass
        ? `expect(fn).not.toChange(db, changes)\n\nfn made exactly these changes.${lines}`
        : `expect(fn).toChange(db, changes)\n\n- Expected, but not made\n+ Made, but not expected${lines}`;
    };
    return { pass, message };
  },
};

async function observe(
  caller: string,
  fn: unknown,
  db: object,
): Promise<{ changes: Change[]; failure?: { error: unknown } }> {
  check(caller, "the value given to expect", fn, aFunction);
  const driver = driverFor(caller, db);
  if (!(driver instanceof MemoryDriver)) {
    throw new TypeError(`${caller}: db must be in-memory data; got a database. Query it instead`);
  }
  const level = driver.begin();
  let failure: { error: unknown } | undefined;
  try {
    await (fn as () => unknown)();
  } catch (error) {
    failure = { error };
  }
  return { changes: level.changes(), failure };
}

function checkExpected(expected: readonly ExpectedChange[]): void {
  check("toChange", "changes", expected, anArray);
  const op = oneOf("INSERT", "UPDATE", "DELETE");
  const path = {
    allowed: "an array of keys, or keys joined by dots",
    test: (value: unknown) => Array.isArray(value) || typeof value === "string",
  };
  for (const [index, change] of expected.entries()) {
    const prefix = `changes[${index}].`;
    checkOptions("toChange", change, { op, path, before: anything, after: anything }, prefix);
    check("toChange", `${prefix}op`, change?.op, op);
    check("toChange", `${prefix}path`, change.path, path);
  }
}

function fits(
  change: Change,
  wanted: ExpectedChange,
  equals: (a: unknown, b: unknown) => boolean,
): boolean {
  if (change.op !== wanted.op) return false;
  const path = typeof wanted.path === "string" ? change.path.map(String).join(".") : change.path;
  return (
    equals(path, wanted.path) &&
    (!("before" in wanted) || equals(change.before, wanted.before)) &&
    (!("after" in wanted) || equals(change.after, wanted.after))
  );
}
