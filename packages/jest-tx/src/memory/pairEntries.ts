import type { Saved } from "./Snapshot.js";
import { indexOrKey } from "./showPath.js";

/** Stands for the side of a pair that has no such entry. */
export const ABSENT = Symbol("absent");

export type OnPair = (key: unknown, before: unknown, after: unknown) => void;

const { is } = Object;

/** Matches the entries of one collection or record at two moments, or of one and its replacement. */
export function pairEntries(before: Saved, after: Saved, onPair: OnPair): void {
  const [old, now] = [before.contents, after.contents];
  if (old?.keys && now?.keys) pairByKey(entriesOf(before), entriesOf(after), onPair);
  else if (old?.values && now?.values) {
    pairMembers(old.values, now.values, before.target !== after.target, onPair);
  }

  const [oldItems, newItems] = [itemsOf(before), itemsOf(after)];
  if (oldItems && newItems) {
    pairItems(oldItems, newItems, onPair);
    // After the items comes `length`, which says nothing more.
    const [oldRest, newRest] = [oldItems.length + 1, newItems.length + 1];
    pairByKey(propertiesOf(before, oldRest), propertiesOf(after, newRest), onPair);
  } else pairByKey(propertiesOf(before, 0), propertiesOf(after, 0), onPair);
}

function entriesOf({ contents }: Saved): Map<unknown, unknown> {
  return new Map(contents?.keys?.map((key, index) => [key, contents.values?.[index]]));
}

function propertiesOf({ kind, properties }: Saved, from: number): Map<unknown, unknown> {
  const entries = new Map<unknown, unknown>();
  for (let index = from; index < properties.keys.length; index++) {
    const key = properties.keys[index] as string | symbol;
    const accessor = properties.descriptors?.[index];
    const value = accessor?.get ?? accessor?.set ?? properties.values[index];
    entries.set(kind === "array" ? indexOrKey(key) : key, value);
  }
  return entries;
}

/** The items of an array without holes. */
function itemsOf({ kind, properties: { keys, values } }: Saved): unknown[] | undefined {
  if (kind !== "array") return undefined;
  const count = keys.indexOf("length");
  return values[count] === count ? values.slice(0, count) : undefined;
}

function pairByKey(before: Map<unknown, unknown>, after: Map<unknown, unknown>, onPair: OnPair) {
  for (const [key, value] of before) onPair(key, value, after.has(key) ? after.get(key) : ABSENT);
  for (const [key, value] of after) if (!before.has(key)) onPair(key, ABSENT, value);
}

/** A Set that replaces another may hold copies of its members, so those are matched by position. */
function pairMembers(
  before: readonly unknown[],
  after: readonly unknown[],
  isReplaced: boolean,
  onPair: OnPair,
): void {
  const [old, now] = [new Set(before), new Set(after)];
  for (const [index, member] of before.entries()) {
    const twin = after[index];
    const isCopy = isReplaced && typeof member === "object" && typeof twin === "object";
    const match = now.has(member) ? member : isCopy && !old.has(twin) ? twin : ABSENT;
    now.delete(match);
    onPair(member, member, match);
  }
  for (const member of now) onPair(member, ABSENT, member);
}

/**
 * Follows items as they move, so that removing the first row is one DELETE and not an UPDATE of
 * every row. A DELETE has the item's old index; everything else has the new one.
 */
function pairItems(before: readonly unknown[], after: readonly unknown[], onPair: OnPair): void {
  const moved = followItems(before, after);
  const changesIfMoved = moved.filter(([, old, now]) => !is(old, now)).length;
  const changesInPlace = before.filter((item, index) => !is(item, after[index])).length;
  if (before.length === after.length && changesInPlace <= changesIfMoved) {
    for (const [index, item] of before.entries()) onPair(index, item, after[index]);
  } else for (const pair of moved) onPair(...pair);
}

function followItems(before: readonly unknown[], after: readonly unknown[]): Parameters<OnPair>[] {
  const pairs: Parameters<OnPair>[] = [];
  let [from, to] = [0, 0];
  let [oldEnd, newEnd] = [before.length, after.length];
  const pairNext = (): unknown => pairs.push([to, before[from++], after[to++]]);
  while (from < oldEnd && to < newEnd && is(before[from], after[to])) pairNext();
  while (from < oldEnd && to < newEnd && is(before[oldEnd - 1], after[newEnd - 1])) {
    oldEnd--;
    newEnd--;
  }

  const [old, now] = [new Set(before.slice(from, oldEnd)), new Set(after.slice(to, newEnd))];
  while (from < oldEnd || to < newEnd) {
    const hasLeft = from < oldEnd && !now.has(before[from]);
    const hasArrived = to < newEnd && !old.has(after[to]);
    if (to === newEnd || (hasLeft && !hasArrived)) pairs.push([from, before[from++], ABSENT]);
    else if (from === oldEnd || (hasArrived && !hasLeft)) pairs.push([to, ABSENT, after[to++]]);
    else pairNext();
  }
  while (to < after.length) pairNext();
  return pairs;
}
