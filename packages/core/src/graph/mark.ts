import { ENDED, STALE, WANTS_DIRTY, WATCHER } from "./flags.js";
import { enqueue, queueMessage } from "./flush.js";
import type { Computed, Dependency, DirtyListener, Link, Watcher } from "./node.js";

/** Subscribers still to visit. Marking runs no user code, so one stack serves every call. */
const siblings: (Link | undefined)[] = [];

export function queueDirty(listener: DirtyListener): void {
  queueMessage(() => listener.announce());
}

/** Marks all that lies below `source` as stale, and queues the watchers among it. */
export function mark(source: Dependency): void {
  let link = source.subs;
  // The sibling to visit next. It goes on the stack only when a deeper one takes its place.
  let next: Link | undefined;
  let height = 0;
  while (link !== undefined) {
    const { sub, nextSub } = link;
    const flags = sub.flags;
    if (nextSub !== undefined) {
      if (next !== undefined) siblings[height++] = next;
      next = nextSub;
    }
    if (!(flags & STALE)) {
      sub.flags = (flags & ~ENDED) | STALE;
      if (flags & WANTS_DIRTY) queueDirty(sub as DirtyListener);
      if (flags & WATCHER) enqueue(sub as Watcher);
      else {
        link = (sub as Computed).subs;
        if (link !== undefined) continue;
      }
    }
    link = next;
    next = undefined;
    if (link === undefined && height !== 0) {
      link = siblings[--height];
      siblings[height] = undefined;
    }
  }
}
