import type { PrefixedAdapter } from "./PrefixedAdapter.js";

const PAGE_SIZE = 64;
const PAGES = "pages";

const pageKey = (page: number): string => `page:${page}`;

/**
 * The ids of all runs, for an adapter that cannot list its keys. They are kept in pages, so that
 * adding or removing one does not rewrite them all.
 */
export class AdapterRunIndex {
  readonly #adapter: PrefixedAdapter;

  constructor(adapter: PrefixedAdapter) {
    this.#adapter = adapter;
  }

  /** Gives the page that `remove` needs. */
  add(id: string): Promise<number> {
    return this.#adapter.mutex.run(PAGES, async () => {
      const pages = await this.#pages();
      let page = pages.at(-1) ?? 0;
      let ids = await this.#idsOn(page);
      if (pages.length === 0 || ids.length >= PAGE_SIZE) {
        ids = [];
        await this.#adapter.save(PAGES, JSON.stringify([...pages, ++page]));
      }
      await this.#adapter.save(pageKey(page), JSON.stringify([...ids, id]));
      return page;
    });
  }

  remove(id: string, page: number): Promise<void> {
    return this.#adapter.mutex.run(PAGES, async () => {
      const ids = (await this.#idsOn(page)).filter((other) => other !== id);
      if (ids.length > 0) return this.#adapter.save(pageKey(page), JSON.stringify(ids));
      await this.#adapter.clear(pageKey(page));
      const pages = (await this.#pages()).filter((other) => other !== page);
      await (pages.length > 0
        ? this.#adapter.save(PAGES, JSON.stringify(pages))
        : this.#adapter.clear(PAGES));
    });
  }

  /** After a crash this may include an id that has no run. */
  async ids(): Promise<string[]> {
    const ids = new Set<string>();
    for (const page of await this.#pages()) for (const id of await this.#idsOn(page)) ids.add(id);
    return [...ids];
  }

  async #pages(): Promise<number[]> {
    return (await this.#adapter.loadJson<number[]>(PAGES)) ?? [];
  }

  async #idsOn(page: number): Promise<string[]> {
    return (await this.#adapter.loadJson<string[]>(pageKey(page))) ?? [];
  }
}
