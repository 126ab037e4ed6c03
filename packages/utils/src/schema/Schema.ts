/** The part of the Standard Schema interface (version 1) that is used here. */
export interface StandardSchema<Output = unknown, Input = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** A synchronous schema that gives a `T`: any Standard Schema, or anything with `parse`. */
export type Schema<T = unknown> = StandardSchema<T> | { parse(value: unknown): T };

export type SchemaOutput<S> =
  S extends StandardSchema<infer Output> ? Output : S extends Schema<infer T> ? T : never;

/** What a schema says that it takes. One that only has `parse` does not say, so it takes anything. */
export type SchemaInput<S> = S extends StandardSchema<unknown, infer Input> ? Input : unknown;
