import type { Lease } from "./Lease.js";

/** What a worker tells its queue. None of these may throw. */
export interface WorkerListener {
  /** A claim has answered; `count` may be 0. */
  claimed(count: number): void;
  started(lease: Lease): void;
  progressed(lease: Lease): void;
  fellSilent(lease: Lease): void;
  /** These outcomes are stored. */
  settled(leases: readonly Lease[]): void;
  onError(error: unknown): void;
}
