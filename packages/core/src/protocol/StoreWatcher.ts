import { BLOCKED, DISPOSED, FAILED, NEEDS_CHECK, STALE, WATCHER } from "../graph/flags.js";
import { enqueue, withHold } from "../graph/flush.js";
import { attach, createLink, detach } from "../graph/links.js";
import { type Dependency, hasUnseenValue, type Link, type Watcher } from "../graph/node.js";
import { pull } from "../graph/pull.js";

/** A watcher of one store that hears each later value, and the end. */
export abstract class StoreWatcher implements Watcher {
  declare flags: number;
  declare readonly deps: Link;
  /** Set if this is the subscription of a timed or flattening operator to one of its inputs. */
  declare operator?: Dependency;

  constructor(flags: number, node: Dependency) {
    this.flags = flags | WATCHER;
    this.deps = createLink(node, this);
  }

  abstract next(value: unknown): void;
  /** A derived store threw. It may recover. */
  abstract fail(error: unknown): void;
  /** The store ended; with an error, unless that is undefined. */
  abstract end(error: unknown): void;
  /** The change came to nothing. */
  abstract unchanged(): void;

  /** Call with watchers held and the store up to date: only values after its present one are passed on. */
  open(): void {
    const link = this.deps;
    link.seen = link.dep.stamp;
    attach(link);
    pull(link.dep);
    if (hasUnseenValue(link)) enqueue(this);
  }

  close(): void {
    this.flags |= DISPOSED;
    withHold(detach, this.deps);
  }

  /** Pulls the store, and says whether there is something to pass on. */
  poll(): boolean {
    const link = this.deps;
    const dep = link.dep;
    if (dep.flags & NEEDS_CHECK) pull(dep);
    const unseen = hasUnseenValue(link);
    link.seen = dep.stamp;
    return unseen;
  }

  run(): void {
    if (this.flags & BLOCKED) return;
    this.flags &= ~STALE;
    const unseen = !(this.flags & DISPOSED) && this.poll();
    // Pulling runs user code, which may have unsubscribed.
    if (this.flags & DISPOSED) return;
    const dep = this.deps.dep;
    if (!unseen) this.unchanged();
    else if (dep.flags & FAILED) this.fail((dep.stamp as { value: unknown }).value);
    else this.next(dep.read());
  }
}
