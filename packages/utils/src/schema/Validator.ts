import { parseWith, toError } from "@millrace/internal";

/** What a schema made of the value `raw`. With an `error`, `value` is the last valid one. */
export interface Verdict<T> {
  readonly raw: unknown;
  readonly value: T;
  readonly error?: Error;
}

/** Remembers verdicts: parsing a value twice could transform it twice, and would make a new object. */
export class Validator<T> {
  readonly #caller: string;
  readonly #schema: object;
  latest: Verdict<T>;
  /** The verdict from before the batch that is under way, for when that is rolled back. */
  #committed: Verdict<T>;

  /** Throws if `raw` is invalid. */
  constructor(caller: string, schema: object, raw: unknown) {
    this.#caller = caller;
    this.#schema = schema;
    this.latest = { raw, value: parseWith(caller, schema, raw) };
    this.#committed = this.latest;
  }

  /** Parses `raw` afresh, and remembers nothing. */
  parse(raw: unknown): Verdict<T> {
    try {
      return { raw, value: parseWith(this.#caller, this.#schema, raw) };
    } catch (thrown) {
      return { raw, value: this.latest.value, error: toError(thrown) };
    }
  }

  /** The verdict on the value that the source holds now. */
  judge(raw: unknown): Verdict<T> {
    if (!Object.is(raw, this.latest.raw)) {
      this.latest = Object.is(raw, this.#committed.raw) ? this.#committed : this.parse(raw);
    }
    return this.latest;
  }

  commit(raw: unknown): void {
    this.#committed = this.judge(raw);
  }
}
