/**
 * Ranks the keys of one cache. `add` gives back a handle, which the cache passes to `touch` and
 * `remove`, so that a hit costs no second look-up by key.
 */
export interface EvictionOrder<Handle = unknown> {
  add(key: string): Handle;
  /** The key has been read or saved. */
  touch(handle: Handle): void;
  remove(handle: Handle): void;
  /** The key that should go next. Asked only while there is one; `remove` follows. */
  victim(): string;
}

export interface EvictionPolicy {
  /** Called once by each cache, so one policy can serve several. */
  start(): EvictionOrder;
}

/** A link in a ring whose head holds no key: `head.next` is the oldest, `head.previous` the newest. */
class Link {
  previous: Link = this;
  next: Link = this;

  constructor(readonly key: string) {}

  unlink(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
  }

  insertBefore(other: Link): this {
    this.previous = other.previous;
    this.next = other;
    other.previous.next = this;
    other.previous = this;
    return this;
  }
}

class ByArrival implements EvictionOrder<Link> {
  protected readonly head = new Link("");

  add(key: string): Link {
    return new Link(key).insertBefore(this.head);
  }

  touch(_link: Link): void {}

  remove(link: Link): void {
    link.unlink();
  }

  victim(): string {
    return this.head.next.key;
  }
}

class ByRecency extends ByArrival {
  override touch(link: Link): void {
    if (link.next === this.head) return;
    link.unlink();
    link.insertBefore(this.head);
  }
}

class CountedLink extends Link {
  uses = 0;
}

/** One ring, sorted by uses and then by recency. Knowing where each run ends keeps every step O(1). */
class ByFrequency implements EvictionOrder<CountedLink> {
  readonly #head = new CountedLink("");
  readonly #lastWithUses = new Map<number, CountedLink>();

  add(key: string): CountedLink {
    return this.#promote(new CountedLink(key), this.#head);
  }

  touch(link: CountedLink): void {
    const last = this.#lastWithUses.get(link.uses) as CountedLink;
    this.remove(link);
    this.#promote(link, last === link ? link.previous : last);
  }

  remove(link: CountedLink): void {
    link.unlink();
    if (this.#lastWithUses.get(link.uses) !== link) return;
    const previous = link.previous as CountedLink;
    if (previous.uses === link.uses) this.#lastWithUses.set(link.uses, previous);
    else this.#lastWithUses.delete(link.uses);
  }

  victim(): string {
    return this.#head.next.key;
  }

  /** Counts a use, and puts the link at the end of its new run, which starts after `lower`. */
  #promote(link: CountedLink, lower: Link): CountedLink {
    link.uses++;
    link.insertBefore((this.#lastWithUses.get(link.uses) ?? lower).next);
    this.#lastWithUses.set(link.uses, link);
    return link;
  }
}

/** Evicts the key that has gone unused for longest. */
export function lru(): EvictionPolicy {
  return { start: () => new ByRecency() };
}

/** Evicts the key with the fewest uses; among those, the one unused for longest. */
export function lfu(): EvictionPolicy {
  return { start: () => new ByFrequency() };
}

/** Evicts the key that came first, however much it is used. */
export function fifo(): EvictionPolicy {
  return { start: () => new ByArrival() };
}
