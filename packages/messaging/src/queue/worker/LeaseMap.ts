import type { Lease } from "./Lease.js";

const RENEW_AFTER_DELETES = 1024;

/**
 * A worker's leases by seq. In V8, each table that a Map has outgrown points to the next, so a
 * long-lived Map keeps all that passes through it alive until a full collection. This one is renewed.
 */
export class LeaseMap {
  #leases = new Map<number, Lease>();
  #deletes = 0;

  get size(): number {
    return this.#leases.size;
  }

  has(seq: number): boolean {
    return this.#leases.has(seq);
  }

  get(seq: number): Lease | undefined {
    return this.#leases.get(seq);
  }

  values(): Iterable<Lease> {
    return this.#leases.values();
  }

  add(lease: Lease): void {
    this.#leases.set(lease.seq, lease);
  }

  /** Does nothing if a later lease on the same job has taken its place. */
  delete(lease: Lease): void {
    if (this.get(lease.seq) !== lease) return;
    this.#leases.delete(lease.seq);
    if (++this.#deletes < RENEW_AFTER_DELETES + 4 * this.size) return;
    this.#deletes = 0;
    this.#leases = new Map(this.#leases);
  }
}
