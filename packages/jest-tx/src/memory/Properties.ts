// In Jest each read of a global goes through the sandbox, which costs more than the call itself.
const { getOwnPropertyDescriptor, getPrototypeOf, is, isExtensible } = Object;
const { defineProperty, deleteProperty, ownKeys, setPrototypeOf } = Reflect;

type Key = string | symbol;

/** An object's own properties at one moment. No getter is run to make it. */
export interface Properties {
  readonly keys: readonly Key[];
  /** `undefined` for an accessor. */
  readonly values: readonly unknown[];
  /** Only for accessors and for properties that are hidden or locked. */
  readonly descriptors: readonly (PropertyDescriptor | undefined)[] | undefined;
}

export const NO_PROPERTIES: Properties = { keys: [], values: [], descriptors: undefined };

const isOrdinary = (descriptor: PropertyDescriptor): boolean | undefined =>
  descriptor.writable && descriptor.enumerable && descriptor.configurable;

function sameKeys(a: readonly Key[], b: readonly Key[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Rows of one table have the same keys, so they share the list of the object read before them. */
export function readProperties(target: object, previous: Properties): Properties {
  const own = ownKeys(target);
  const keys = sameKeys(own, previous.keys) ? previous.keys : own;
  const values: unknown[] = own === keys ? own.slice() : own;
  let descriptors: (PropertyDescriptor | undefined)[] | undefined;
  for (let index = 0; index < keys.length; index++) {
    const descriptor = getOwnPropertyDescriptor(target, keys[index] as Key);
    values[index] = descriptor?.value;
    if (!descriptor || isOrdinary(descriptor)) continue;
    descriptors ??= [];
    descriptors[index] = descriptor;
  }
  return { keys, values, descriptors };
}

export function descriptorAt(saved: Properties, index: number): PropertyDescriptor {
  const value = saved.values[index];
  return (
    saved.descriptors?.[index] ?? { value, writable: true, enumerable: true, configurable: true }
  );
}

/**
 * Returns false if a value could not be put back, because the object has been frozen or sealed
 * since. Being frozen cannot be undone either, but alone it loses no data.
 */
export function restoreProperties(
  target: object,
  prototype: object | null,
  saved: Properties,
): boolean {
  let restored = getPrototypeOf(target) === prototype || setPrototypeOf(target, prototype);
  const present = ownKeys(target);
  const keysDiffer = !sameKeys(present, saved.keys);
  if (keysDiffer) {
    const kept = new Set(saved.keys);
    for (const key of present) if (!kept.has(key) && !deleteProperty(target, key)) restored = false;
  }
  for (let index = 0; index < saved.keys.length; index++) {
    if (!restoreProperty(target, saved, index)) restored = false;
  }
  if (keysDiffer && restored) restoreOrder(target, saved);
  return restored;
}

function restoreProperty(target: object, saved: Properties, index: number): boolean {
  const key = saved.keys[index] as Key;
  const present = getOwnPropertyDescriptor(target, key);
  const sameValue = present !== undefined && is(present.value, saved.values[index]);
  if (sameValue && !saved.descriptors?.[index] && isOrdinary(present)) return true;

  const wanted = descriptorAt(saved, index);
  if (defineProperty(target, key, wanted)) return true;
  if (!present || present.get !== wanted.get || present.set !== wanted.set) return false;
  return sameValue || defineProperty(target, key, { value: wanted.value });
}

/** A key that was deleted comes back last, so it and all that followed it are added again. */
function restoreOrder(target: object, saved: Properties): void {
  if (!isExtensible(target)) return;
  const present = ownKeys(target);
  const first = saved.keys.findIndex((key, index) => key !== present[index]);
  if (first < 0) return;
  for (let index = first; index < saved.keys.length; index++) {
    const key = saved.keys[index] as Key;
    if (deleteProperty(target, key)) defineProperty(target, key, descriptorAt(saved, index));
  }
}
