import {
  batch,
  DATA,
  derived,
  END,
  operator,
  RESOLVED,
  type Store,
  state,
  type WritableStore,
} from "@millrace/core";
import {
  aSchema,
  aStore,
  aString,
  check,
  checkOptions,
  type Restore,
  SNAPSHOT,
  takeSnapshot,
} from "@millrace/internal";
import { followWeakly } from "./followWeakly.js";
import type { Schema, SchemaInput, SchemaOutput } from "./Schema.js";
import { Validator, type Verdict } from "./Validator.js";

export interface WithSchemaOptions {
  /** Shown by `inspect` and in errors. Default: none. */
  name?: string;
}

export interface SchemaStore<T, Input = T> extends WritableStore<T> {
  /**
   * Writes the parsed value to the source. An invalid value sets `error` and writes nothing.
   * Throws if the source is read-only.
   */
  set(value: T | Input): void;
  update(fn: (value: T) => T | Input): void;
  /** Why the last value was refused, until a valid one follows. */
  readonly error: Store<Error | undefined>;
}

/** A store of the last valid, parsed value of `store`. Throws if the present value is invalid. */
export function withSchema<S extends Schema>(
  store: Store<unknown>,
  schema: S,
  options?: WithSchemaOptions,
): SchemaStore<SchemaOutput<S>, SchemaInput<S>> {
  check("withSchema", "store", store, aStore);
  check("withSchema", "schema", schema, aSchema);
  checkOptions("withSchema", options, { name: aString });
  const name = options?.name;
  const caller = name ? `withSchema(${name})` : "withSchema";
  const validator = new Validator<SchemaOutput<S>>(caller, schema, store.get());
  return "set" in store && typeof store.set === "function"
    ? overWritable(store as WritableStore<unknown>, validator, name)
    : overReadOnly(store, validator, name, caller);
}

function overWritable<T>(
  source: WritableStore<unknown>,
  validator: Validator<T>,
  name: string | undefined,
): SchemaStore<T, unknown> {
  // `set` can change the verdict and leave the source as it was.
  const lastSet = state<Verdict<T> | undefined>(undefined);
  const verdict = derived([source, lastSet], (raw) => validator.judge(raw));
  const value = derived([verdict], (present) => present.value, { name });
  // Even while nobody watches: a valid value may be followed by an invalid one before the next read.
  followWeakly(source, lastSet, validator);

  function set(input: unknown): void {
    batch(() => {
      const { raw } = validator.judge(source.get());
      const parsed = validator.parse(input);
      if (parsed.error) validator.latest = { ...parsed, raw };
      else {
        source.set(parsed.value);
        const held = source.get();
        // The source may keep its own value, because of `equals`, or make another of ours.
        if (Object.is(held, parsed.value)) validator.latest = { raw: held, value: parsed.value };
        else if (Object.is(held, raw)) validator.latest = { raw, value: validator.latest.value };
      }
      lastSet.set(validator.latest);
    });
  }

  function snapshot(): Restore {
    const latest = validator.judge(source.get());
    const restores = [takeSnapshot(source), takeSnapshot(lastSet)];
    return () =>
      batch(() => {
        validator.latest = latest;
        for (const restore of restores) restore?.();
      });
  }

  return Object.assign(schemaStore(value, verdict, set), { [SNAPSHOT]: snapshot });
}

/** An operator rather than a derived store, so that a stream's repeated values all come through. */
function overReadOnly<T>(
  source: Store<unknown>,
  validator: Validator<T>,
  name: string | undefined,
  caller: string,
): SchemaStore<T, unknown> {
  let isFirst = true;
  const verdict = derived([source], (raw) => {
    // A stream may emit one object again after changing it, so only the first verdict is reused.
    if (!isFirst || !Object.is(raw, validator.latest.raw)) validator.latest = validator.parse(raw);
    isFirst = false;
    return validator.latest;
  });
  verdict.get();
  const value = operator<T>(
    [source, verdict],
    ({ emit, signal, complete, error, seed }) => {
      seed(validator.latest.value);
      return (index, type, data) => {
        if (index !== 0) return;
        if (type === END) return data === undefined ? complete() : error(data);
        if (type !== DATA) return signal(data);
        return validator.latest.error ? signal(RESOLVED) : emit(validator.latest.value);
      };
    },
    { name, getter: () => verdict.get().value, resubscribable: true },
  );
  return schemaStore(value, verdict, () => {
    throw new TypeError(`${caller}: cannot set a value, because the source is read-only`);
  });
}

function schemaStore<T>(
  value: Store<T>,
  verdict: Store<Verdict<T>>,
  set: (input: unknown) => void,
): SchemaStore<T, unknown> {
  return {
    get: () => value.get(),
    source: value.source,
    set,
    update: (fn) => set(fn(value.get())),
    error: derived([verdict], (present) => present.error),
  };
}
