// A node's `flags`. Bits 18 to 29 are reserved; higher ones would not fit a small integer.
//
//   bits 0-3    freshness     STALE OUTDATED UNWATCHED RUNNING
//   bits 4-6    contents      INDIRECT FAILED ENDED
//   bits 7-10   this change   NO_DIRTY UNDOABLE BLOCKED DISPOSED
//   bits 11-17  kind of node  TRACKED WATCHER WANTS_DIRTY EXTERNAL NESTED TRANSFORM VALUES_ONLY

/** Something above may have changed. Invariant: all below a stale node is stale, or about to pull. */
export const STALE = 1 << 0;
/** Must run again: an input did change, or it has never run. */
export const OUTDATED = 1 << 1;
/** Not among its inputs' subscribers, so writes do not mark it and nothing above keeps it alive. */
export const UNWATCHED = 1 << 2;
/** On the path of the pull in progress. To meet such a node again is a cycle. */
export const RUNNING = 1 << 3;

/** The stamp is not the value; ask `read()`. */
export const INDIRECT = 1 << 4;
/** `read()` throws. Implies INDIRECT. */
export const FAILED = 1 << 5;
/** Its watchers have been sent END. */
export const ENDED = 1 << 6;

/** Has not sent DIRTY for this change, so its sinks get none. */
export const NO_DIRTY = 1 << 7;
/** The undo log has what it held before this batch. */
export const UNDOABLE = 1 << 8;
/** A watcher below a stream that sent DIRTY by hand: it waits for the DATA, RESOLVED or END. */
export const BLOCKED = 1 << 9;
/** Will never run again. */
export const DISPOSED = 1 << 10;

/** Finds its inputs by reading them through `get`. */
export const TRACKED = 1 << 11;
/** A leaf: marking queues it to run. */
export const WATCHER = 1 << 12;
/** Marking queues a DIRTY for it, ahead of all watchers. */
export const WANTS_DIRTY = 1 << 13;
/** Has a connection to open for its first subscriber and close after its last. */
export const EXTERNAL = 1 << 14;
/** Made inside another node's computation, which makes a new one each time it runs. */
export const NESTED = 1 << 15;

/** An operator down which a value can be pushed without marking. */
export const TRANSFORM = 1 << 16;
/** A subscriber that cares for neither DIRTY nor RESOLVED. */
export const VALUES_ONLY = 1 << 17;

/** The cached result cannot be used without a check. */
export const NEEDS_CHECK = STALE | UNWATCHED | RUNNING;
