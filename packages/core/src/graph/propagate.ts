import {
  ENDED,
  EXTERNAL,
  FAILED,
  NEEDS_CHECK,
  RUNNING,
  STALE,
  TRANSFORM,
  WANTS_DIRTY,
  WATCHER,
} from "./flags.js";
import { collectError } from "./flush.js";
import { mark } from "./mark.js";
import { type Computed, type Dependency, same, type Transform, type Watcher } from "./node.js";

/**
 * Passes on a write or an emission that is a change of its own, with nothing else under way.
 *
 * Until the graph first forks, each node is the only way down. Such a node is sure to be needed, and
 * its other inputs cannot have changed, so it is computed at once. Marking starts at the fork.
 */
export function propagate(source: Dependency, cause: number): void {
  let node = source;
  for (let link = node.subs; link !== undefined && link.nextSub === undefined; link = node.subs) {
    const sub = link.sub as Computed;
    const { flags } = sub;
    if (flags & TRANSFORM && !(node.flags & FAILED)) {
      (sub as Transform).push(link, node.read(), node === source ? cause : 0);
      return;
    }
    if (flags & (WANTS_DIRTY | EXTERNAL | NEEDS_CHECK)) break;
    if (flags & WATCHER) {
      runNow(link.sub as Watcher);
      return;
    }
    const before = sub.stamp;
    sub.flags = (flags & ~ENDED) | RUNNING;
    sub.recompute();
    sub.flags &= ~RUNNING;
    node = sub;
    if (same(before, sub.stamp)) break;
  }
  mark(node);
}

function runNow(watcher: Watcher): void {
  watcher.flags |= STALE;
  try {
    watcher.run();
  } catch (error) {
    collectError(error);
  }
}
