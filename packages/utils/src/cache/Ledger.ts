/** Bounds the ledger's memory. Beyond it, all is doubted, which costs misses but is never wrong. */
const MOST_KEYS = 250_000;

export const DOUBTED = -Infinity;

/**
 * Until when a tier's copy of a key may be believed, where the tier cannot know that itself: it keeps
 * no expiry, or a write to it failed, or it missed news of a change.
 */
export class Ledger {
  readonly #deadlines = new Map<string, number>();
  #otherwise = Infinity;

  deadline(key: string): number {
    return this.#deadlines.get(key) ?? this.#otherwise;
  }

  note(key: string, deadline: number): void {
    if (this.#deadlines.size >= MOST_KEYS) this.doubtAll();
    if (deadline === this.#otherwise) this.#deadlines.delete(key);
    else this.#deadlines.set(key, deadline);
  }

  /** The tier no longer has the key. */
  forget(key: string): void {
    this.#deadlines.delete(key);
  }

  doubtAll(): void {
    this.#deadlines.clear();
    this.#otherwise = DOUBTED;
  }
}
