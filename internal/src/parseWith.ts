import type { Rule } from "./check.js";
import { toError } from "./errors.js";
import { isThenable } from "./shapes.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

interface SchemaShape {
  parse?(value: unknown): unknown;
  readonly "~standard"?: { validate(value: unknown): unknown };
}

export const aSchema: Rule = {
  allowed: "a Standard Schema (Zod, Valibot, ArkType…) or an object with parse(value)",
  test: (value) => {
    const schema = value as SchemaShape | undefined;
    return (
      typeof schema?.parse === "function" || typeof schema?.["~standard"]?.validate === "function"
    );
  },
};

/**
 * Gives what a schema that passed `aSchema` makes of `value`. Throws the schema's own error if it
 * has `parse`, otherwise a TypeError with `issues`. An async schema is refused.
 */
export function parseWith<T>(caller: string, schema: object, value: unknown): T {
  const shape: SchemaShape = schema;
  if (typeof shape.parse === "function") {
    let parsed: unknown;
    try {
      parsed = shape.parse(value);
    } catch (thrown) {
      const error = toError(thrown);
      // Zod's advice, to call parseAsync, is not something our caller can follow.
      throw /during synchronous parse/.test(error.message) ? asyncSchema(caller, error) : error;
    }
    return refusePromise(caller, parsed) as T;
  }
  const result = refusePromise(caller, shape["~standard"]?.validate(value)) as {
    value: T;
    issues?: readonly Issue[];
  };
  if (!result.issues) return result.value;
  const issues = Array.from(result.issues);
  const message = `${caller}: invalid value: ${issues.map(describe).join("; ")}`;
  throw Object.assign(new TypeError(message), { issues });
}

function refusePromise(caller: string, result: unknown): unknown {
  if (!isThenable(result)) return result;
  // The refusal below is the report; a late rejection must not also end the process.
  result.then(undefined, () => {});
  throw asyncSchema(caller);
}

function asyncSchema(caller: string, cause?: Error): TypeError {
  return new TypeError(
    `${caller}: the schema is async, but values are checked synchronously; run async checks beforehand`,
    cause && { cause },
  );
}

function describe({ message, path = [] }: Issue): string {
  const keys = Array.from(path, (step) => String(typeof step === "object" ? step.key : step));
  return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
}
