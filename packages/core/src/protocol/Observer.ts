import { DISPOSED, DOUBTFUL, FAILED, HELD, STALE, WATCHER } from "../graph/flags.js";
import { hooks } from "../graph/hooks.js";
import { attach, createLink, detach } from "../graph/links.js";
import { type Dependency, hasNews, type Link, type Watcher } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import { enqueue, held } from "../graph/scheduler.js";

/** A watcher of one store that hears each later value, and the end. */
export abstract class Observer implements Watcher {
  declare flags: number;
  declare readonly deps: Link;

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
  unchanged(): void {}

  /** Call with watchers held. Notes the present value first, so that only later ones are news. */
  open(): void {
    const link = this.deps;
    hooks.catchUp?.();
    pull(link.dep);
    link.seen = link.dep.stamp;
    attach(link);
    pull(link.dep);
    if (hasNews(link)) enqueue(this);
  }

  close(): void {
    this.flags |= DISPOSED;
    held(detach, this.deps);
  }

  /** Pulls the store, and says whether there is something to pass on. */
  poll(): boolean {
    const link = this.deps;
    const dep = link.dep;
    if (dep.flags & DOUBTFUL) pull(dep);
    const news = hasNews(link);
    link.seen = dep.stamp;
    return news;
  }

  run(): void {
    if (this.flags & HELD) return;
    this.flags &= ~STALE;
    const news = !(this.flags & DISPOSED) && this.poll();
    // Pulling runs user code, which may have unsubscribed.
    if (this.flags & DISPOSED) return;
    const dep = this.deps.dep;
    if (!news) this.unchanged();
    else if (dep.flags & FAILED) this.fail((dep.stamp as { value: unknown }).value);
    else this.next(dep.read());
  }
}
