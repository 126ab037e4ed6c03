import { aString, check, newerFormat, show } from "@millrace/internal";
import { checkStorable } from "./checkStorable.js";
import { parseRich, stringifyRich } from "./richValues.js";
import { isPlainJson } from "./valueKinds.js";

// Encoded text is the format's version, a letter for the notation, and the value in that notation.
const VERSION = 1;
const AS_JSON = `${VERSION}j`;
const AS_DEVALUE = `${VERSION}d`;

/**
 * Turns a value into text that `decode` turns back into an equal value. The text has no NUL, line
 * break or lone surrogate, so any database, file or socket carries it.
 *
 * It takes JSON values, `undefined`, every number, BigInt, Date, RegExp, URL, Map, Set, binary data
 * and errors, nested up to 1,000 levels, with cycles and shared references. Anything else, in an
 * error's `cause` too, throws a TypeError whose message and `path` say where it is.
 */
export function encode(value: unknown): string {
  if (isPlainJson(value)) return AS_JSON + JSON.stringify(value);
  checkStorable(value);
  return AS_DEVALUE + stringifyRich(value);
}

/**
 * Reads what `encode` wrote. Throws on damaged text, and with the code `MILLRACE_NEWER_FORMAT` on
 * text from a later release.
 */
export function decode<T = unknown>(text: string): T {
  check("decode", "text", text, aString);
  try {
    if (text.startsWith(AS_JSON)) return JSON.parse(text.slice(AS_JSON.length));
    if (text.startsWith(AS_DEVALUE)) return parseRich(text.slice(AS_DEVALUE.length)) as T;
  } catch (cause) {
    throw new Error(`decode: the stored value is damaged: ${show(text)}`, { cause });
  }
  const version = Number(/^(\d{1,4})[a-z]/.exec(text)?.[1]);
  if (version > VERSION) throw newerFormat("decode: the value", version, VERSION);
  throw new Error(`decode: this text was not written by encode: ${show(text)}`);
}
