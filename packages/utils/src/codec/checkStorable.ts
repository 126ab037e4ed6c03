import { show } from "@millrace/internal";
import { linksOf } from "./errorRecord.js";
import { hasPlainPrototype, isError, symbolKeyOf, tagOf } from "./valueKinds.js";

/** Far above real data, and about half the depth at which devalue's recursion overflows the stack. */
const NESTING_LIMIT = 1000;

/** Only what every supported Node can read back: no Float16Array, no Temporal. */
const LEAF_TAG =
  /^(Date|RegExp|URL|URLSearchParams|ArrayBuffer|DataView|(Int(8|16|32)|Uint(8|8Clamped|16|32)|Float(32|64)|Big(Int|Uint)64)Array)$/;

/** A property's name, an array's index, or a step that is already written out. */
type Step = string | number | { readonly text: string };

/** Throws a TypeError, with the path, at the first part of `root` that would not come back equal. */
export function checkStorable(root: unknown): void {
  const seen = new Set<object>();
  const steps: Step[] = [];
  // devalue takes two calls to descend through an error, so each counts as two levels.
  let errorsAbove = 0;

  function visitAt(step: Step, value: unknown): void {
    steps.push(step);
    visit(value);
    steps.pop();
  }

  function visit(value: unknown): void {
    if (typeof value === "function" || typeof value === "symbol") {
      throw refusal(`a ${typeof value}`, steps);
    }
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    if (steps.length + errorsAbove >= NESTING_LIMIT) {
      throw refusal(`a value nested more than ${NESTING_LIMIT} levels deep`, steps);
    }
    seen.add(value);
    if (Array.isArray(value)) {
      visitItems(value);
    } else if (isError(value)) {
      errorsAbove++;
      visitProperties(linksOf(value));
      errorsAbove--;
    } else {
      visitByTag(value, tagOf(value));
    }
  }

  function visitItems(items: readonly unknown[]): void {
    let index = 0;
    for (; index in items; index++) visitAt(index, items[index]);
    if (index === items.length) return;
    // Past a hole, counting up to the length could take billions of steps.
    for (const at of Object.keys(items).map(Number)) if (at > index) visitAt(at, items[at]);
  }

  function visitByTag(value: object, tag: string): void {
    let index = 0;
    if (tag === "Map") {
      for (const [key, item] of value as Map<unknown, unknown>) {
        visitAt({ text: `.keys()[${index++}]` }, key);
        visitAt({ text: `.get(${show(key)})` }, item);
      }
    } else if (tag === "Set") {
      for (const item of value as Set<unknown>) visitAt({ text: `.values()[${index++}]` }, item);
    } else if (hasPlainPrototype(value) || Object.getPrototypeOf(value) === null) {
      const symbol = symbolKeyOf(value);
      if (symbol) throw refusal(`a property keyed by ${String(symbol)}`, steps);
      visitProperties(value);
    } else if (!LEAF_TAG.test(tag)) {
      throw refusal(`an instance of ${value.constructor?.name || "a class"}`, steps);
    }
  }

  function visitProperties(value: object): void {
    for (const [key, item] of Object.entries(value)) visitAt(key, item);
  }

  visit(root);
}

function refusal(what: string, steps: readonly Step[]): TypeError {
  const path = `value${steps.map(writeStep).join("")}`;
  const brief = path.length > 200 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path;
  return Object.assign(new TypeError(`Cannot store ${what}, at ${brief}`), { path });
}

function writeStep(step: Step): string {
  if (typeof step === "object") return step.text;
  const isIdentifier = typeof step === "string" && /^[A-Za-z_$][\w$]*$/.test(step);
  return isIdentifier ? `.${step}` : `[${show(step)}]`;
}
