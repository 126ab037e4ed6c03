import { inspect } from "node:util";
import {
  aFunction,
  anArray,
  anything,
  check,
  checkOptions,
  oneOf,
  toError,
} from "@millrace/internal";
import type { Change } from "../base/Transactor.js";
import { MemoryTransactor } from "../memory/MemoryTransactor.js";
import { showPath } from "../memory/showPath.js";
import { transactorFor } from "../transaction/transactorFor.js";

/** A change to expect. Each value may be an asymmetric matcher, such as `expect.any(Date)`. */
export interface ExpectedChange {
  op: Change["op"];
  /** As in `changes()`, or the same keys joined by dots: `"users.0.name"`. */
  path: readonly unknown[] | string;
  /** Left out, any old value will do. */
  before?: unknown;
  /** Left out, any new value will do. */
  after?: unknown;
}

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

/**
 * For `expect.extend(matchers)`. Importing `@millrace/jest-tx/matchers` does that, and adds types.
 */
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
  const transactor = transactorFor(caller, db);
  if (!(transactor instanceof MemoryTransactor)) {
    throw new TypeError(`${caller}: db must be in-memory data; got a database. Query it instead`);
  }
  const level = transactor.begin();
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

const MAX_LINES = 50;

/** `UPDATE db.users[0].name: 'Ada' → 'Grace'` */
function showChange(change: ExpectedChange): string {
  const { op, path } = change;
  const side = (name: "before" | "after"): string =>
    name in change ? showValue(change[name]) : "(anything)";
  const sides = { INSERT: ["after"], UPDATE: ["before", "after"], DELETE: ["before"] } as const;
  const place = typeof path === "string" ? `db.${path}` : showPath(path);
  return `${op} ${place}: ${sides[op].map(side).join(" → ")}`;
}

function showValue(value: unknown): string {
  return inspect(value, { depth: 6, breakLength: 100, compact: 3 }).replaceAll("\n", "\n    ");
}

function showError(thrown: unknown): string {
  const { name, message } = toError(thrown);
  return `${name} ${JSON.stringify(message)}`;
}

/** The lines as a paragraph to append to a message. */
function listing(lines: readonly string[]): string {
  if (lines.length === 0) return "";
  const rest = lines.length > MAX_LINES ? `\n  … and ${lines.length - MAX_LINES} more` : "";
  return `\n\n${lines.slice(0, MAX_LINES).join("\n")}${rest}`;
}
