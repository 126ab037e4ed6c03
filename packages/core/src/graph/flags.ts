// A node's `flags`. Bits 18 to 29 are reserved; higher ones would not fit a small integer.
//
//   bits 0-3    freshness     STALE OUTDATED UNWATCHED RUNNING
//   bits 4-6    contents      INDIRECT FAILED ENDED
//   bits 7-10   this change   MUTE JOURNALED HELD DISPOSED
//   bits 11-17  kind of node  TRACKED WATCHER LISTENER EXTERNAL NESTED STEP VALUES_ONLY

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

/** Has not said DIRTY for this change, so its sinks are not told. */
export const MUTE = 1 << 7;
/** The journal has what it held before this batch. */
export const JOURNALED = 1 << 8;
/** Below a stream that said DIRTY and has not answered; it waits for the answer. */
export const HELD = 1 << 9;
/** Will never run again. */
export const DISPOSED = 1 << 10;

/** Finds its inputs by reading them through `get`. */
export const TRACKED = 1 << 11;
/** A leaf: marking queues it to run. */
export const WATCHER = 1 << 12;
/** Hears DIRTY: marking queues it to be told, ahead of all watchers. */
export const LISTENER = 1 << 13;
/** Has a connection to open for its first subscriber and close after its last. */
export const EXTERNAL = 1 << 14;
/** Made inside another node's computation, which makes a new one each time it runs. */
export const NESTED = 1 << 15;

/** An operator down which a value can be pushed without marking. */
export const STEP = 1 << 16;
/** A subscriber that cares for neither DIRTY nor RESOLVED. */
export const VALUES_ONLY = 1 << 17;

/** The cached result cannot be used without a closer look. */
export const DOUBTFUL = STALE | UNWATCHED | RUNNING;
