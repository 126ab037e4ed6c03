import { allKeys, type Key, keysBesideItems, sameKeys } from "./listKeys.js";
import { describe, isOrdinary, type Properties, sameAttributes } from "./Properties.js";

// In Jest each read of a global goes through the sandbox, which costs more than the call itself.
const { getOwnPropertyDescriptor, getPrototypeOf, is, isExtensible } = Object;
const { defineProperty, deleteProperty, setPrototypeOf } = Reflect;

/**
 * Returns false if a value could not be put back, because the object has been frozen or sealed
 * since. Being frozen cannot be undone either, but alone it loses no data.
 */
export function restoreProperties(target: object, saved: Properties): boolean {
  const { shape, values, start, itemCount } = saved;
  const { prototype, keys, attributes } = shape;
  let restored = getPrototypeOf(target) === prototype || setPrototypeOf(target, prototype);
  const present = shape.hasItems ? keysBesideItems(target) : allKeys(target);
  const keysDiffer = !sameKeys(present, keys);
  if (keysDiffer) {
    const kept = new Set(keys);
    for (const key of present) if (!kept.has(key) && !deleteProperty(target, key)) restored = false;
  }
  // An array's `length` is among these, and takes the items that were added with it.
  for (let index = 0; index < keys.length; index++) {
    if (!put(target, keys[index] as Key, values[start + index], attributes[index]))
      restored = false;
  }
  for (let index = 0; index < itemCount; index++) {
    if (!put(target, index, values[start - itemCount + index], undefined)) restored = false;
  }
  if (keysDiffer && restored) restoreOrder(target, saved);
  return restored;
}

function put(
  target: object,
  key: PropertyKey,
  value: unknown,
  attributes: PropertyDescriptor | undefined,
): boolean {
  const present = getOwnPropertyDescriptor(target, key);
  const sameValue = present !== undefined && is(present.value, value);
  if (sameValue && (attributes ? sameAttributes(present, attributes) : isOrdinary(present))) {
    return true;
  }
  const wanted = describe(value, attributes);
  if (defineProperty(target, key, wanted)) return true;
  if (!present || present.get !== wanted.get || present.set !== wanted.set) return false;
  return sameValue || defineProperty(target, key, { value });
}

/** A key that was deleted comes back last, so it and all that followed it are added again. */
function restoreOrder(target: object, { shape, values, start }: Properties): void {
  if (!isExtensible(target)) return;
  const { keys, attributes } = shape;
  const present = shape.hasItems ? keysBesideItems(target) : allKeys(target);
  const first = keys.findIndex((key, index) => key !== present[index]);
  if (first < 0) return;
  for (let index = first; index < keys.length; index++) {
    const key = keys[index] as Key;
    if (deleteProperty(target, key)) put(target, key, values[start + index], attributes[index]);
  }
}
