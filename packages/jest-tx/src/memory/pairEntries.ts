import { descriptorsOf } from "./Properties.js";
import type { SavedObject } from "./Snapshot.js";
import { indexOrKey } from "./showPath.js";

/** Stands for the side of a pair that has no such entry. */
export const ABSENT = Symbol("absent");

export type OnPair = (key: unknown, before: unknown, after: unknown) => void;

type Entries = Map<unknown, unknown>;

const { is } = Object;

/** Matches the entries of one collection or record at two moments, or of one and its replacement. */
export function pairEntries(before: SavedObject, after: SavedObject, onPair: OnPair): void {
  const [old, now] = [before.contents, after.contents];
  if (old?.keys && now?.keys) pairByKey(entriesOf(before), entriesOf(after), onPair);
  else if (old?.values && now?.values) {
    pairMembers(old.values, now.values, before.target !== after.target, onPair);
  }

  const [oldProperties, newProperties] = [propertiesOf(before), propertiesOf(after)];
  if (hasEveryItem(before, oldProperties) && hasEveryItem(after, newProperties)) {
    pairItems(takeItems(oldProperties), takeItems(newProperties), onPair);
  }
  pairByKey(oldProperties, newProperties, onPair);
}

function entriesOf({ contents }: SavedObject): Entries {
  return new Map(contents?.keys?.map((key, index) => [key, contents.values?.[index]]));
}

function propertiesOf(saved: SavedObject): Entries {
  const entries: Entries = new Map();
  for (const [key, { get, set, value }] of descriptorsOf(saved)) {
    entries.set(saved.shape.kind === "array" ? indexOrKey(key) : key, get ?? set ?? value);
  }
  return entries;
}

/** An array lists its indexes first and `length` next, so holes bring `length` forward. */
function hasEveryItem({ shape }: SavedObject, properties: Entries): boolean {
  return (
    shape.kind === "array" && [...properties.keys()].indexOf("length") === properties.get("length")
  );
}

/** Removes an array's items from its properties, and `length`, which says nothing more. */
function takeItems(properties: Entries): unknown[] {
  const items = [...properties.values()].slice(0, properties.get("length") as number);
  for (const index of items.keys()) properties.delete(index);
  properties.delete("length");
  return items;
}

function pairByKey(before: Entries, after: Entries, onPair: OnPair): void {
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
    const counterpart = after[index];
    const isCopy = isReplaced && typeof member === "object" && typeof counterpart === "object";
    const match = now.has(member) ? member : isCopy && !old.has(counterpart) ? counterpart : ABSENT;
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
