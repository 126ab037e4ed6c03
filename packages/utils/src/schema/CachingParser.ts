import { parseWith, toError } from "@millrace/internal";

/** What a schema made of the value `raw`. With an `error`, `value` is the last valid one. */
export interface ParseResult<T> {
  readonly raw: unknown;
  readonly value: T;
  readonly error?: Error;
}

/** Remembers results: parsing a value twice could transform it twice, and would make a new object. */
export class CachingParser<T> {
  readonly #caller: string;
  readonly #schema: object;
  latest: ParseResult<T>;
  /** The result from before the batch that is under way, for when that is rolled back. */
  #committed: ParseResult<T>;

  /** Throws if `raw` is invalid. */
  constructor(caller: string, schema: object, raw: unknown) {
    this.#caller = caller;
    this.#schema = schema;
    this.latest = { raw, value: parseWith(caller, schema, raw) };
    this.#committed = this.latest;
  }

  /** Parses `raw` afresh, and remembers nothing. */
  parse(raw: unknown): ParseResult<T> {
    try {
      return { raw, value: parseWith(this.#caller, this.#schema, raw) };
    } catch (thrown) {
      return { raw, value: this.latest.value, error: toError(thrown) };
    }
  }

  /** The result for the value that the source holds now. */
  resultFor(raw: unknown): ParseResult<T> {
    if (!Object.is(raw, this.latest.raw)) {
      this.latest = Object.is(raw, this.#committed.raw) ? this.#committed : this.parse(raw);
    }
    return this.latest;
  }

  commit(raw: unknown): void {
    this.#committed = this.resultFor(raw);
  }
}
