/**
 * Whether two inputs mean the same. The order of an object's keys does not count, nor does a key
 * whose value is undefined, since an input may have been through JSON on its way back.
 */
export function sameValue(first: unknown, second: unknown): boolean {
  const pairs: [unknown, unknown][] = [[first, second]];
  const compared = new Map<object, Set<object>>();
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [a, b] = pair;
    if (a === b || Object.is(a, b)) continue;
    if (!isObject(a) || !isObject(b) || tagOf(a) !== tagOf(b)) return false;
    const partners = compared.get(a) ?? new Set();
    if (partners.has(b)) continue;
    compared.set(a, partners.add(b));
    const [partsOfA, partsOfB] = [partsOf(a), partsOf(b)];
    if (partsOfA.length !== partsOfB.length) return false;
    for (let index = 0; index < partsOfA.length; index++) {
      if (partsOfA[index] !== partsOfB[index]) pairs.push([partsOfA[index], partsOfB[index]]);
    }
  }
  return true;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function partsOf(value: object): ArrayLike<unknown> {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  switch (tagOf(value)) {
    case "ArrayBuffer":
      return new Uint8Array(value as ArrayBuffer);
    case "Date":
      return [Number(value)];
    case "Error":
    case "RegExp":
    case "URL":
      return [String(value)];
    default:
      return Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .flat();
  }
}
