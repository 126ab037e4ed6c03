/** A callbag source. Greet it with `(START, sink)`. */
// biome-ignore lint/suspicious/noExplicitAny: the callbag protocol leaves payloads untyped
export type Callbag = (type: number, payload?: any) => void;

/** A value that can be read now and watched. Anything with these two members is a store. */
export interface Store<T> {
  get(): T;
  readonly source: Callbag;
}

export interface WritableStore<T> extends Store<T> {
  set(value: T): void;
  update(fn: (value: T) => T): void;
}

export type StoreOperator<A, B> = (input: Store<A>) => Store<B>;

/** The values of a list of stores, position by position. */
export type StoreValues<Stores extends readonly Store<unknown>[]> = {
  -readonly [Index in keyof Stores]: Stores[Index] extends Store<infer T> ? T : never;
};

/** Reads a store and depends on it. After the function that was given it returns, it only reads. */
export type Get = <T>(store: Store<T>) => T;

export interface StoreOptions<T> {
  /** Shown by `inspect` and in errors. Default: none. */
  name?: string;
  /** Whether a new value is no change. Default: `Object.is`. Too loose a test hides real changes. */
  equals?: (previous: T, next: T) => boolean;
}
