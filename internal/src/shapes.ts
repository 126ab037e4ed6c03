// ESM and CJS copies of a package can meet in one program, so things are known by shape, not class.

export interface StoreShape {
  get(): unknown;
  source(type: number, payload?: unknown): void;
}

export function isStore(value: unknown): value is StoreShape {
  const store = value as StoreShape | undefined;
  return typeof store?.get === "function" && typeof store.source === "function";
}

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}
