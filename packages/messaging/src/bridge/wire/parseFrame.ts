import { anObject, isError, show } from "@millrace/internal";
import { aShortName } from "../../base/rules.js";
import { type PublishOptions, publishRules } from "../../topic/TopicMessage.js";
import { type Frame, ProtocolError, WIRE_VERSION } from "./Frame.js";
import { isOver, MAX_FRAME_BYTES, MAX_SLOTS } from "./limits.js";
import { readValue } from "./wireValue.js";

/** Gives what a field stands for, or MALFORMED. */
type Field = (given: unknown) => unknown;

const MALFORMED = /* @__PURE__ */ Symbol();
const ID = /^[0-9a-f]{24}$/;

/** Throws a ProtocolError, and nothing else, unless `text` is a frame in every detail. */
export function parseFrame(text: unknown): Frame {
  if (typeof text !== "string") throw new ProtocolError("malformed frame: not text");
  if (isOver(text, MAX_FRAME_BYTES)) {
    throw new ProtocolError(`oversized frame: the limit is ${MAX_FRAME_BYTES} bytes`);
  }
  let frame: unknown;
  try {
    frame = JSON.parse(text);
  } catch (cause) {
    throw new ProtocolError("malformed frame: not JSON", { cause });
  }
  if (!Array.isArray(frame)) throw new ProtocolError("malformed frame: not an array");
  const [type, version] = frame;
  // Whatever else a later version changes, its hello begins like this one.
  if (type === "hello" && version !== WIRE_VERSION) {
    throw new ProtocolError(`wire version ${show(version)} is not supported; use ${WIRE_VERSION}`);
  }
  grammar ??= frameGrammar();
  const parse = grammar.get(type);
  if (!parse) throw new ProtocolError(`unknown frame: ${show(type)}`);
  if (parse(frame) === MALFORMED) throw new ProtocolError(`malformed frame: bad "${type}"`);
  return frame as Frame;
}

let grammar: Map<unknown, Field> | undefined;

function frameGrammar(): Map<unknown, Field> {
  const name = where(aShortName.test);
  const id = where((given) => typeof given === "string" && ID.test(given));
  const count = where(isCount);
  const seq = where((given) => isCount(given) && given !== 0);
  const slots = where((given) => isCount(given) && (given as number) <= MAX_SLOTS);
  const amount = where((given) => Number.isFinite(given) && (given as number) >= 0);
  const flag = where((given) => typeof given === "boolean");
  const text = where((given) => typeof given === "string");
  const kind = where((given) => given === "topic" || given === "queue");
  const value = encoded(() => true);
  const error = encoded(isError);
  const message = tuple(
    seq,
    where(Number.isFinite),
    value,
    orNull(encoded(isEnvelope)),
    orNull(id),
  );
  const run = [count, value, seq, seq, orNull(text)];
  const order = oneOf(tagged({ run, abort: [count, error] }), tagged({ run: [...run, text] }));
  const report = oneOf(
    tagged({
      completed: [count, value],
      dropped: [count, error],
      log: [count, text],
      failed: [count, error],
      unrecoverable: [count, error],
      progress: [count, amount],
      retryAfter: [count, amount],
      returned: [count],
    }),
  );
  return tagged({
    hello: [count, id, orNull(id), flag, listOf(tuple(name, kind)), id],
    bye: [],
    offer: [name, id, seq, count],
    follow: [name, id, count],
    messages: [name, count, count, listOf(message)],
    stored: [name, seq],
    slots: [name, slots],
    probe: [name],
    orders: [name, listOf(order)],
    reports: [name, slots, listOf(report)],
  });
}

/** Room is left above the largest, so that sums stay exact. */
function isCount(given: unknown): boolean {
  return Number.isInteger(given) && (given as number) >= 0 && (given as number) <= 2 ** 52;
}

function isEnvelope(given: unknown): boolean {
  if (!anObject.test(given)) return false;
  const { key, headers } = given as PublishOptions;
  return (
    (key === undefined || publishRules.key.test(key)) &&
    (headers === undefined || publishRules.headers.test(headers))
  );
}

function where(test: (given: unknown) => boolean): Field {
  return (given) => (test(given) ? given : MALFORMED);
}

function orNull(field: Field): Field {
  return (given) => (given === null ? given : field(given));
}

function encoded(test: (value: unknown) => boolean): Field {
  return (given) => {
    try {
      const value = readValue(given as string);
      return test(value) ? value : MALFORMED;
    } catch {
      return MALFORMED;
    }
  };
}

/** Replaces each item of an array with what it stands for. */
function parseItems(items: unknown[], fieldAt: (index: number) => Field): unknown {
  for (let index = 0; index < items.length; index++) {
    const item = fieldAt(index)(items[index]);
    if (item === MALFORMED) return MALFORMED;
    items[index] = item;
  }
  return items;
}

function listOf(field: Field): Field {
  return (given) => (Array.isArray(given) ? parseItems(given, () => field) : MALFORMED);
}

function tuple(...fields: Field[]): Field {
  const fieldAt = (index: number): Field => fields[index] as Field;
  return (given) =>
    Array.isArray(given) && given.length === fields.length ? parseItems(given, fieldAt) : MALFORMED;
}

/** Tuples that are told apart by their first item. */
function tagged(shapes: Record<string, Field[]>): Map<unknown, Field> {
  const entries = Object.entries(shapes);
  return new Map(entries.map(([tag, fields]) => [tag, tuple(() => tag, ...fields)]));
}

/** Shapes with one tag must differ in length, since a tuple is parsed in place. */
function oneOf(...choices: Map<unknown, Field>[]): Field {
  return (given) => {
    if (!Array.isArray(given)) return MALFORMED;
    for (const shapes of choices) if (shapes.get(given[0])?.(given) === given) return given;
    return MALFORMED;
  };
}
