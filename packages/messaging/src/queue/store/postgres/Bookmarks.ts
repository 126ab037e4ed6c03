/** Until this many jobs have been claimed, too few dead index entries are there to matter. */
const WORTHWHILE_AFTER = 5000;
/** A job can turn up behind a bookmark (a late commit, say), so each lasts only this long. */
const LIFETIME_MS = 500;

/** Where this process's last claim and pruning stopped, so that the next can begin there. */
export class Bookmarks {
  claimed: readonly [rank: number, seq: number] | undefined;
  prunedTo = 0;
  #claims = 0;
  #expiresAt = 0;

  /** Drops them if they are too old. Call it before using one. */
  refresh(): this {
    if (this.#claims < WORTHWHILE_AFTER || Date.now() >= this.#expiresAt) {
      this.claimed = undefined;
      this.prunedTo = 0;
      this.#expiresAt = Date.now() + LIFETIME_MS;
    }
    return this;
  }

  markClaim(jobs: number, rank: number, seq: number): void {
    this.#claims += jobs;
    this.claimed = [rank, seq];
  }
}
