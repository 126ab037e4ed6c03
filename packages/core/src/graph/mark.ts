import { ENDED, LISTENER, STALE, WATCHER } from "./flags.js";
import type { Computed, Dependency, Link, Listener, Watcher } from "./node.js";
import { enqueue, urgent } from "./scheduler.js";

/** Subscribers still to visit. Marking runs no user code, so one stack serves every call. */
const siblings: Link[] = [];

export function announceSoon(listener: Listener): void {
  urgent.push(() => listener.announce());
}

/** Marks all that lies below `source` as stale, and queues the watchers among it. */
export function mark(source: Dependency): void {
  let link = source.subs;
  while (link !== undefined) {
    const sub = link.sub;
    const flags = sub.flags;
    link = link.nextSub;
    if (!(flags & STALE)) {
      sub.flags = (flags & ~ENDED) | STALE;
      if (flags & LISTENER) announceSoon(sub as Listener);
      if (flags & WATCHER) enqueue(sub as Watcher);
      else {
        if (link !== undefined) siblings.push(link);
        link = (sub as Computed).subs;
      }
    }
    link ??= siblings.pop();
  }
}
