/** The slot that holds no key, and comes after the last and before the first. */
export const HEAD = 0;

/**
 * A circular, doubly linked list of keys, each known by a numbered slot. The links are in typed arrays because
 * every hit moves one, and three scattered objects would cost three trips to main memory.
 */
export class LinkedKeys {
  #previous: Uint32Array = new Uint32Array(16);
  #next: Uint32Array = new Uint32Array(16);
  readonly #keys = [""];
  readonly #freeSlots: number[] = [];

  append(key: string): number {
    const slot = this.#freeSlots.pop() ?? this.#keys.length;
    if (slot === this.#next.length) {
      this.#previous = doubled(this.#previous);
      this.#next = doubled(this.#next);
    }
    this.#keys[slot] = key;
    this.#link(slot, this.before(HEAD));
    return slot;
  }

  moveAfter(slot: number, other: number): void {
    if (slot === other) return;
    this.#unlink(slot);
    this.#link(slot, other);
  }

  remove(slot: number): void {
    this.#unlink(slot);
    this.#keys[slot] = "";
    this.#freeSlots.push(slot);
  }

  before(slot: number): number {
    return this.#previous[slot] as number;
  }

  firstKey(): string {
    return this.#keys[this.#next[HEAD] as number] as string;
  }

  #link(slot: number, previous: number): void {
    const next = this.#next[previous] as number;
    this.#previous[slot] = previous;
    this.#next[slot] = next;
    this.#next[previous] = slot;
    this.#previous[next] = slot;
  }

  #unlink(slot: number): void {
    const previous = this.before(slot);
    const next = this.#next[slot] as number;
    this.#next[previous] = next;
    this.#previous[next] = previous;
  }
}

function doubled(links: Uint32Array): Uint32Array {
  const larger = new Uint32Array(links.length * 2);
  larger.set(links);
  return larger;
}
