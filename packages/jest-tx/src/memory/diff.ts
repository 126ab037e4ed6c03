import { Buffer } from "node:buffer";
import { types } from "node:util";
import type { Change } from "../base/Transactor.js";
import { copier } from "./copier.js";
import { hasPrivateFields } from "./hasPrivateFields.js";
import type { Shape } from "./Properties.js";
import { ABSENT, pairEntries } from "./pairEntries.js";
import type { SavedObject, Snapshot } from "./Snapshot.js";

/** A path as a linked list, so that going deeper costs the same at any depth. */
interface PathNode {
  readonly above: PathNode | undefined;
  readonly key: unknown;
}

interface Pair {
  readonly place: PathNode | undefined;
  readonly before: unknown;
  readonly after: unknown;
}

/** Lists the differences between two snapshots of one root, depth first. Each is listed once. */
export function diff(then: Snapshot, now: Snapshot): Change[] {
  const changes: Change[] = [];
  const [copyOld, copyNew] = [copier(then), copier(now)];
  const report = ({ place, before, after }: Pair): void => {
    changes.push({
      op: before === ABSENT ? "INSERT" : after === ABSENT ? "DELETE" : "UPDATE",
      path: pathOf(place),
      before: before === ABSENT ? undefined : copyOld(before),
      after: after === ABSENT ? undefined : copyNew(after),
    });
  };

  const compared = new Map<SavedObject, Set<SavedObject>>();
  const pending: Pair[] = [{ place: undefined, before: then.root, after: now.root }];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const { place } = pair;
    const [before, after] = [then.get(pair.before), now.get(pair.after)];
    if (!before || !after || !areComparable(before, after)) {
      if (!Object.is(pair.before, pair.after)) report(pair);
      continue;
    }
    const partners = compared.get(before) ?? new Set();
    if (partners.has(after)) continue;
    compared.set(before, partners.add(after));

    if (!sameState(before, after) || !samePrototype(before.shape, after.shape)) report(pair);
    else if (before.shape.kind === "store" && !before.contents?.keys) {
      // A store stands for its value, and adds nothing to the path.
      const [old, present] = [before.contents?.values?.[0], after.contents?.values?.[0]];
      pending.push({ place, before: old, after: present });
    } else {
      const below: Pair[] = [];
      pairEntries(before, after, (key, old, present) => {
        if (Object.is(old, present) && typeof old !== "object") return;
        below.push({ place: { above: place, key }, before: old, after: present });
      });
      for (const each of below.reverse()) pending.push(each);
    }
  }
  return changes;
}

function pathOf(place: PathNode | undefined): unknown[] {
  const path: unknown[] = [];
  for (let at = place; at; at = at.above) path.push(at.key);
  return path.reverse();
}

/** An object and its replacement are compared by content, if all their content can be seen. */
function areComparable(before: SavedObject, after: SavedObject): boolean {
  if (before.target === after.target) return true;
  if (
    before.shape.kind !== after.shape.kind ||
    before.shape.kind === "resource" ||
    before.shape.kind === "store"
  )
    return false;
  if (before.shape.kind !== "record") return true;
  const isPlain = Object.prototype.toString.call(before.target) === "[object Object]";
  if (types.isRegExp(before.target)) return String(before.target) === String(after.target);
  return isPlain && !hasPrivateFields(before.target);
}

/** By name, because `structuredClone` in Jest gives objects the prototypes of another realm. */
function samePrototype(before: Shape, after: Shape): boolean {
  if (before.prototype === after.prototype) return true;
  return before.prototype?.constructor?.name === after.prototype?.constructor?.name;
}

function sameState(before: SavedObject, after: SavedObject): boolean {
  const [old, present] = [before.contents?.state, after.contents?.state];
  if (typeof old !== "object" || typeof present !== "object") return Object.is(old, present);
  return Buffer.compare(old, present) === 0;
}
