import { checkLoaded, type ListableAdapter } from "../base/adapter.js";
import { KeyedMutex } from "../base/async.js";

/**
 * The keys of an adapter that start with one pipeline's prefix. All it saves is text, so that an
 * adapter which keeps references and one which writes JSON give back the same.
 */
export class PrefixedAdapter {
  readonly mutex = new KeyedMutex();
  readonly #adapter: ListableAdapter;
  readonly #prefix: string;

  constructor(adapter: ListableAdapter, name: string) {
    this.#adapter = adapter;
    this.#prefix = `millrace:runs:${name.length}:${name}:`;
  }

  get canList(): boolean {
    return typeof this.#adapter.keys === "function";
  }

  async save(key: string, text: string): Promise<void> {
    await this.#adapter.save(this.#prefix + key, text);
  }

  async load(key: string): Promise<string | undefined> {
    const loaded = checkLoaded("pipeline", await this.#adapter.load(this.#prefix + key));
    return (loaded ?? undefined) as string | undefined;
  }

  async loadJson<Value>(key: string): Promise<Value | undefined> {
    const text = await this.load(key);
    return text === undefined ? undefined : JSON.parse(text);
  }

  async clear(key: string): Promise<void> {
    await this.#adapter.clear(this.#prefix + key);
  }

  /** What follows `start` in each key that has it. */
  async list(start: string): Promise<string[]> {
    const prefix = this.#prefix + start;
    const keys = (await this.#adapter.keys?.(prefix)) ?? [];
    return keys.map((key) => key.slice(prefix.length));
  }
}
