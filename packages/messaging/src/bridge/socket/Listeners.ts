import { aFunction, check } from "@millrace/internal";

export class Listeners<Value> {
  readonly #caller: string;
  readonly #onError: (error: unknown) => void;
  readonly #entries = new Set<{ readonly listener: (value: Value) => void }>();

  constructor(caller: string, onError: (error: unknown) => void) {
    this.#caller = caller;
    this.#onError = onError;
  }

  readonly add = (listener: (value: Value) => void): (() => void) => {
    check(this.#caller, "listener", listener, aFunction);
    const entry = { listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  };

  readonly tell = (value: Value): void => {
    for (const { listener } of this.#entries) {
      try {
        listener(value);
      } catch (error) {
        this.#onError(error);
      }
    }
  };
}
