/** The part of the Standard Schema interface (version 1) that is used here. */
export interface StandardSchema<Output = unknown, Input = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** A synchronous schema that gives a `T`: any Standard Schema, or anything with `parse`. */
export type Schema<T = unknown> = StandardSchema<T> | { parse(value: unknown): T };
