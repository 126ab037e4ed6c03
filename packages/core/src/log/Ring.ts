/** The newest `capacity` items of a sequence, or all of them if `capacity` is 0. Every step is O(1). */
export class Ring<T> {
  readonly #capacity: number;
  #items: T[];
  /** Where the oldest item is. It moves only once the ring is full. */
  #start = 0;

  constructor(capacity: number, items: T[] = []) {
    this.#capacity = capacity;
    this.#items = items;
  }

  get length(): number {
    return this.#items.length;
  }

  push(item: T): void {
    if (this.#capacity === 0 || this.#items.length < this.#capacity) this.#items.push(item);
    else {
      this.#items[this.#start] = item;
      if (++this.#start === this.#capacity) this.#start = 0;
    }
  }

  /** The item at `position`, where 0 is the oldest and `length - 1` the newest. */
  at(position: number): T {
    const index = this.#start + position;
    return this.#items[index < this.length ? index : index - this.length] as T;
  }

  toArray(): T[] {
    return this.#items.slice(this.#start).concat(this.#items.slice(0, this.#start));
  }
}
