import { type Store, toExternalStore, type WritableStore } from "../../index.js";

// Svelte's store contract. Its own types are ES modules only, which CommonJS declarations cannot import.
interface Readable<T> {
  subscribe(run: (value: T) => void): () => void;
}

interface Writable<T> extends Readable<T> {
  set(value: T): void;
  update(fn: (value: T) => T): void;
}

/** A Svelte store, for `$name`. It is writable if the store is. */
export function toSvelteStore<T>(store: WritableStore<T>): Writable<T>;
export function toSvelteStore<T>(store: Store<T>): Readable<T>;
export function toSvelteStore<T>(store: Store<T>): Readable<T> {
  return toExternalStore(store);
}
