export interface HeapItem {
  /** Where the item is in the one heap that holds it. Only `Heap` writes this. */
  heapIndex: number;
}

/** A binary heap that can also remove any of its items in logarithmic time. */
export class Heap<Item extends HeapItem> {
  readonly #items: Item[] = [];
  readonly #precedes: (a: Item, b: Item) => boolean;

  constructor(precedes: (a: Item, b: Item) => boolean) {
    this.#precedes = precedes;
  }

  get size(): number {
    return this.#items.length;
  }

  get first(): Item | undefined {
    return this.#items[0];
  }

  /** Every item, in no useful order. */
  get items(): readonly Item[] {
    return this.#items;
  }

  add(item: Item): void {
    this.#rise(item, this.#items.length);
  }

  /** Does nothing if the item is not in this heap. */
  delete(item: Item): void {
    const items = this.#items;
    let hole = item.heapIndex;
    if (items[hole] !== item) return;
    const last = items.pop() as Item;
    if (last === item) return;
    // The last item nearly always belongs near the bottom, so the hole sinks all the way first.
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      const right = child + 1;
      if (right < items.length && this.#precedes(items[right] as Item, items[child] as Item)) {
        child = right;
      }
      this.#put(items[child] as Item, hole);
      hole = child;
    }
    this.#rise(last, hole);
  }

  #rise(item: Item, from: number): void {
    let hole = from;
    while (hole > 0) {
      const above = (hole - 1) >> 1;
      const parent = this.#items[above] as Item;
      if (!this.#precedes(item, parent)) break;
      this.#put(parent, hole);
      hole = above;
    }
    this.#put(item, hole);
  }

  #put(item: Item, index: number): void {
    this.#items[index] = item;
    item.heapIndex = index;
  }
}
