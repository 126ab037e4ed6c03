const PAGE_SIZE = 64;

interface Page<Item> {
  readonly number: number;
  readonly items: (Item | undefined)[];
  size: number;
}

/**
 * Items by seq, which must be added in ascending order. Neighbours are used together, so keeping
 * them in pages spares the cache miss that each look-up in one large Map costs.
 */
export class SeqMap<Item extends { readonly seq: number }> {
  readonly #pages = new Map<number, Page<Item>>();
  #lastPage = 0;

  get(seq: number): Item | undefined {
    return this.#pages.get(Math.floor(seq / PAGE_SIZE))?.items[seq % PAGE_SIZE];
  }

  add(item: Item): void {
    const number = Math.floor(item.seq / PAGE_SIZE);
    let page = this.#pages.get(number);
    if (!page) {
      page = { number, items: new Array(PAGE_SIZE), size: 0 };
      this.#lastPage = number;
      this.#pages.set(number, page);
    }
    page.items[item.seq % PAGE_SIZE] = item;
    page.size++;
  }

  delete({ seq }: Item): void {
    const number = Math.floor(seq / PAGE_SIZE);
    const page = this.#pages.get(number) as Page<Item>;
    page.items[seq % PAGE_SIZE] = undefined;
    if (--page.size === 0) this.#pages.delete(number);
  }

  /** In the order of their seqs. */
  *after(seq: number): Iterable<Item> {
    for (let number = Math.floor(seq / PAGE_SIZE); number <= this.#lastPage; number++) {
      const page = this.#pages.get(number) ?? this.#pageAfter(number);
      if (!page) return;
      number = page.number;
      for (const item of page.items) if (item && item.seq > seq) yield item;
    }
  }

  /** Steps over a gap, or looks through the pages if they are fewer than the steps. */
  #pageAfter(number: number): Page<Item> | undefined {
    for (let step = 1; step <= this.#pages.size; step++) {
      const page = this.#pages.get(number + step);
      if (page) return page;
    }
    for (const page of this.#pages.values()) if (page.number > number) return page;
    return undefined;
  }
}
