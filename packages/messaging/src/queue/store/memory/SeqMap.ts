const PAGE_SIZE = 64;

interface Page<Item> {
  readonly items: (Item | undefined)[];
  size: number;
}

/**
 * Items by seq, which must be added in ascending order. Neighbours are used together, so keeping
 * them in pages spares the cache miss that each look-up in one large Map costs.
 */
export class SeqMap<Item extends { readonly seq: number }> {
  readonly #pages = new Map<number, Page<Item>>();

  get(seq: number): Item | undefined {
    return this.#pages.get(Math.floor(seq / PAGE_SIZE))?.items[seq % PAGE_SIZE];
  }

  add(item: Item): void {
    const number = Math.floor(item.seq / PAGE_SIZE);
    let page = this.#pages.get(number);
    if (!page) {
      page = { items: new Array(PAGE_SIZE), size: 0 };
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
    for (const [number, { items }] of this.#pages) {
      if ((number + 1) * PAGE_SIZE <= seq) continue;
      for (const item of items) if (item && item.seq > seq) yield item;
    }
  }
}
