import { isPlainJson } from "./valueKinds.js";

/** An error as it is stored. `name` comes first, so that it is known when a cycle leads back here. */
export interface ErrorRecord {
  name: string;
  message: string;
  stack?: string;
  cause?: unknown;
  errors?: unknown;
  /** Its own enumerable properties, such as `code`. */
  fields?: Record<string, unknown>;
}

const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** The values that an error leads to. They are stored in full, or refused like any other value. */
export function linksOf(error: Error): Pick<ErrorRecord, "cause" | "errors"> {
  return {
    ...("cause" in error && { cause: error.cause }),
    ...(error.name === "AggregateError" && { errors: (error as AggregateError).errors }),
  };
}

export function toErrorRecord(error: Error): ErrorRecord {
  const links = linksOf(error);
  // Libraries hang sockets and requests on their errors, which is no reason to lose the error.
  const fields = Object.entries(error).filter(
    ([key, value]) => Object.hasOwn(links, key) || value === undefined || isPlainJson(value),
  );
  return {
    name: String(error.name),
    message: String(error.message),
    stack: typeof error.stack === "string" ? error.stack : undefined,
    ...links,
    ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
  };
}

/** In a cycle devalue revives a record twice, half filled and then whole; both get the same error. */
const revived = /* @__PURE__ */ new WeakMap<ErrorRecord, Error>();

export function fromErrorRecord(record: ErrorRecord): Error {
  const error = revived.get(record) ?? blankError(record.name);
  revived.set(record, error);
  for (const key of ["name", "message", "stack", "cause", "errors"] as const) {
    const isInherited = key === "name" && error.name === record.name;
    if (key in record && !isInherited) define(error, key, record[key], false);
  }
  for (const [key, value] of Object.entries(record.fields ?? {})) define(error, key, value, true);
  return error;
}

function blankError(name: string): Error {
  if (name === "AggregateError") return new AggregateError([]);
  return new (BUILT_IN.find((kind) => kind.name === name) ?? Error)();
}

/** Unlike an assignment, this treats `__proto__` as any other key. */
export function define(target: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}
