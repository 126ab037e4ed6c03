import fc from "fast-check";

/** Strings that drivers, SQL, file systems and objects are apt to mangle or confuse. */
export const awkwardStrings = [
  ...["", " ", "a", "A", "a\0b", "a\0c", "\ud800", "\udc00", "\ufffd", "\ufffd0000", "😀"],
  ...[
    "\u00e9",
    "e\u0301",
    ".",
    "..",
    "../up",
    "a/b",
    "a\\b",
    "con",
    "%61",
    "a%",
    "a_",
    "line\nbreak",
  ],
  ...["'; DROP TABLE t; --", '"{,}"', "NULL", "__proto__", "constructor", "\u{10ffff}z", "1", "01"],
];

export const anyString = fc.oneof(
  fc.constantFrom(...awkwardStrings, "$__proto__", "$$__proto__", "toJSON", "then"),
  fc.string({ unit: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)) }),
);

export const everyKind = () => ({
  json: { list: [1, -2.5, "three", true, null], nested: { empty: {} } },
  strings: awkwardStrings,
  nothing: undefined,
  numbers: [NaN, Infinity, -Infinity, -0, 2n ** 80n],
  date: new Date(1_700_000_000_123),
  map: new Map<unknown, unknown>([[{ key: 1 }, new Set([1n, "a"])]]),
  bytes: new Uint8Array([0, 255, 7]),
  buffer: Buffer.from("héllo"),
  error: new TypeError("outer", { cause: new RangeError("inner") }),
});
