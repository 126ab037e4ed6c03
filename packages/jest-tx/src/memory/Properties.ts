import type { Kind } from "./kindOf.js";
import { allKeys, type Key, keysBesideItems, sameKeys } from "./listKeys.js";

// In Jest each read of a global goes through the sandbox, which costs more than the call itself.
const { getOwnPropertyDescriptor } = Object;

/** All about an object but its values. The rows of a table share one. */
export interface Shape {
  readonly kind: Kind;
  readonly prototype: object | null;
  /** Whether it is an array of ordinary items without holes. `keys` then starts at `length`. */
  readonly hasItems: boolean;
  readonly keys: readonly Key[];
  /** For each key that is an accessor, hidden or locked: its descriptor, whose value is ignored. */
  readonly attributes: readonly (PropertyDescriptor | undefined)[];
}

/** An object's own properties at one moment. */
export interface Properties {
  readonly shape: Shape;
  /** Shared by many objects. The value of each key is from `start` on, and any items before it. */
  readonly values: readonly unknown[];
  readonly start: number;
  readonly itemCount: number;
}

const NONE: readonly never[] = [];

export const isOrdinary = (descriptor: PropertyDescriptor): boolean | undefined =>
  descriptor.writable && descriptor.enumerable && descriptor.configurable;

export function sameAttributes(a?: PropertyDescriptor, b?: PropertyDescriptor): boolean {
  if (!a || !b) return a === b;
  return (
    a.writable === b.writable &&
    a.enumerable === b.enumerable &&
    a.configurable === b.configurable &&
    a.get === b.get &&
    a.set === b.set
  );
}

export function describe(value: unknown, attributes?: PropertyDescriptor): PropertyDescriptor {
  if (!attributes) return { value, writable: true, enumerable: true, configurable: true };
  return "value" in attributes ? { ...attributes, value } : attributes;
}

/** A typed array has a key for every element, and a store's fields are private to it. */
export const hasProperties = (kind: Kind): boolean =>
  kind !== "bytes" && kind !== "store" && kind !== "resource" && kind !== "url";

/** The properties that `readProperties` appended to `values` when its length was `at`. */
export function propertiesAt(shape: Shape, values: readonly unknown[], at: number): Properties {
  const itemCount = shape.hasItems ? (values[at] as number) : 0;
  return { shape, values, itemCount, start: shape.hasItems ? at + 1 + itemCount : at };
}

/** Every property, an array's items included, in order. */
export function* descriptorsOf(saved: Properties): Generator<[Key, PropertyDescriptor]> {
  const { shape, values, start, itemCount } = saved;
  for (let index = 0; index < itemCount; index++) {
    yield [`${index}`, describe(values[start - itemCount + index])];
  }
  for (const [index, key] of shape.keys.entries()) {
    yield [key, describe(values[start + index], shape.attributes[index])];
  }
}

/**
 * Appends the values of `target` to `values`, without running a getter, and gives its shape: `last`
 * itself if that fits.
 */
export function readProperties(
  target: object,
  kind: Kind,
  prototype: object | null,
  values: unknown[],
  last: Shape | undefined,
): Shape {
  const hasItems = kind === "array" && readItems(target as unknown[], values);
  const keys = hasItems ? keysBesideItems(target) : hasProperties(kind) ? allKeys(target) : NONE;
  let unusual: (PropertyDescriptor | undefined)[] | undefined;
  for (let index = 0; index < keys.length; index++) {
    const descriptor = getOwnPropertyDescriptor(target, keys[index] as Key);
    values.push(descriptor?.value);
    if (!descriptor || isOrdinary(descriptor)) continue;
    unusual ??= keys.map(() => undefined);
    unusual[index] = descriptor;
  }
  const attributes = unusual ?? NONE;
  const fits =
    last?.prototype === prototype &&
    last.hasItems === hasItems &&
    sameKeys(last.keys, keys) &&
    allSameAttributes(last.attributes, attributes);
  return fits ? last : { kind, prototype, hasItems, keys, attributes };
}

function allSameAttributes(a: Shape["attributes"], b: Shape["attributes"]): boolean {
  if (a === b) return true;
  return a.length === b.length && a.every((each, index) => sameAttributes(each, b[index]));
}

/** Appends the count and then the items, or nothing if there is a hole or an unusual item. */
function readItems(array: readonly unknown[], values: unknown[]): boolean {
  const { length } = array;
  const at = values.push(length) - 1;
  for (let index = 0; index < length; index++) {
    const descriptor = getOwnPropertyDescriptor(array, index);
    if (!descriptor || !isOrdinary(descriptor)) {
      values.length = at;
      return false;
    }
    values.push(descriptor.value);
  }
  return true;
}
