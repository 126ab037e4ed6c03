import {
  batch,
  DATA,
  derived,
  END,
  operator,
  RESOLVED,
  type Store,
  type Subscription,
  state,
  subscribe,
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
import { CachingParser, type ParseResult } from "./CachingParser.js";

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

/** Another name for `SchemaStore`. */
export type WithSchemaStore<T, Input = T> = SchemaStore<T, Input>;

/** A store of the last valid, parsed value of `store`. Throws if the present value is invalid. */
export function withSchema<S extends Schema>(
  store: Store<unknown>,
  schema: S,
  options?: WithSchemaOptions,
): SchemaStore<SchemaOutput<S>, SchemaInput<S>>;
export function withSchema<T>(
  store: Store<unknown>,
  schema: Schema<T>,
  options?: WithSchemaOptions,
): WithSchemaStore<T>;
/** The first form again, because `ReturnType` and `Parameters` see only the last. */
export function withSchema<S extends Schema>(
  store: Store<unknown>,
  schema: S,
  options?: WithSchemaOptions,
): SchemaStore<SchemaOutput<S>, SchemaInput<S>>;
export function withSchema<T>(
  store: Store<unknown>,
  schema: Schema<T>,
  options?: WithSchemaOptions,
): SchemaStore<T, unknown> {
  check("withSchema", "store", store, aStore);
  check("withSchema", "schema", schema, aSchema);
  checkOptions("withSchema", options, { name: aString });
  const name = options?.name;
  const caller = name ? `withSchema(${name})` : "withSchema";
  const parser = new CachingParser<T>(caller, schema, store.get());
  return "set" in store && typeof store.set === "function"
    ? overWritable(store as WritableStore<unknown>, parser, name)
    : overReadOnly(store, parser, name, caller);
}

function overWritable<T>(
  source: WritableStore<unknown>,
  parser: CachingParser<T>,
  name: string | undefined,
): SchemaStore<T, unknown> {
  // `set` can change the result and leave the source as it was.
  const lastSet = state<ParseResult<T> | undefined>(undefined);
  const result = derived([source, lastSet], (raw) => parser.resultFor(raw));
  const value = derived([result], (present) => present.value, { name });
  // Even while nobody watches: a valid value may be followed by an invalid one before the next read.
  followWeakly(source, lastSet, parser);

  function set(input: unknown): void {
    batch(() => {
      const { raw } = parser.resultFor(source.get());
      const parsed = parser.parse(input);
      if (parsed.error) parser.latest = { ...parsed, raw };
      else {
        source.set(parsed.value);
        const held = source.get();
        // The source may keep its own value, because of `equals`, or make another of ours.
        if (Object.is(held, parsed.value)) parser.latest = { raw: held, value: parsed.value };
        else if (Object.is(held, raw)) parser.latest = { raw, value: parser.latest.value };
      }
      lastSet.set(parser.latest);
    });
  }

  function snapshot(): Restore {
    const latest = parser.resultFor(source.get());
    const restores = [takeSnapshot(source), takeSnapshot(lastSet)];
    return () =>
      batch(() => {
        parser.latest = latest;
        for (const restore of restores) restore?.();
      });
  }

  return Object.assign(schemaStore(value, result, set), { [SNAPSHOT]: snapshot });
}

/** An operator rather than a derived store, so that a stream's repeated values all come through. */
function overReadOnly<T>(
  source: Store<unknown>,
  parser: CachingParser<T>,
  name: string | undefined,
  caller: string,
): SchemaStore<T, unknown> {
  let isFirst = true;
  const result = derived([source], (raw) => {
    // A stream may emit one object again after changing it, so only the first result is reused.
    if (!isFirst || !Object.is(raw, parser.latest.raw)) parser.latest = parser.parse(raw);
    isFirst = false;
    return parser.latest;
  });
  result.get();
  const value = operator<T>(
    [source, result],
    ({ emit, signal, complete, error, seed }) => {
      seed(parser.latest.value);
      return (index, type, data) => {
        if (index !== 0) return;
        if (type === END) return data === undefined ? complete() : error(data);
        if (type !== DATA) return signal(data);
        return parser.latest.error ? signal(RESOLVED) : emit(parser.latest.value);
      };
    },
    { name, getter: () => result.get().value, resubscribable: true },
  );
  return schemaStore(value, result, () => {
    throw new TypeError(`${caller}: cannot set a value, because the source is read-only`);
  });
}

function schemaStore<T>(
  value: Store<T>,
  result: Store<ParseResult<T>>,
  set: (input: unknown) => void,
): SchemaStore<T, unknown> {
  return {
    get: () => value.get(),
    source: value.source,
    set,
    update: (fn) => set(fn(value.get())),
    error: derived([result], (present) => present.error),
  };
}

interface Follower {
  commit(value: unknown): void;
}

let collected: FinalizationRegistry<Subscription> | undefined;

/**
 * Tells `follower` of the value of `source` whenever it or `trigger` has changed, without keeping the
 * follower alive: a store may outlive any number of wrappers.
 */
function followWeakly(source: Store<unknown>, trigger: Store<unknown>, follower: Follower): void {
  const reference = new WeakRef(follower);
  const changes = derived([source, trigger], (value) => ({ value }));
  const subscription = subscribe(changes, ({ value }) => reference.deref()?.commit(value), {
    // The wrapper's own readers and watchers get the source's error.
    onError() {},
  });
  collected ??= new FinalizationRegistry(unsubscribe);
  collected.register(follower, subscription);
}

function unsubscribe(subscription: Subscription): void {
  subscription.unsubscribe();
}
