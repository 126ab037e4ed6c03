import { ENDED, EXTERNAL, STALE, UNWATCHED } from "./flags.js";
import { hooks } from "./hooks.js";
import type { Computed, Dependency, Dependent, External, Link } from "./node.js";

/** Equal to no stamp. */
export const UNSEEN = {};

/** Inputs still to visit. Walks can nest, so each leaves alone what it found there. */
const pending: Link[] = [];

export function createLink(dep: Dependency, sub: Dependent, nextDep?: Link): Link {
  return { dep, sub, seen: UNSEEN, nextDep, prevSub: undefined, nextSub: undefined };
}

/**
 * Subscribes along `first` and the links after it, up to `end`, and so on upward through nodes that
 * had no watcher. Those come out stale, so the caller must pull next.
 */
export function attach(first: Link | undefined, end?: Link): void {
  const base = pending.length;
  let starting: External[] | undefined;
  let link = first;
  while (link !== undefined) {
    const dep = link.dep as Computed;
    const head = dep.subs;
    if (head === undefined) dep.subs = link.prevSub = link;
    else {
      link.prevSub = head.prevSub;
      head.prevSub = (head.prevSub as Link).nextSub = link;
    }

    let wakes = !!(dep.flags & UNWATCHED);
    if (dep.flags & EXTERNAL) {
      wakes = (dep as External).join(link);
      if (wakes) {
        starting ??= [];
        starting.push(dep as External);
      }
    } else if (dep.flags & ENDED) hooks.spreadEnd?.(dep, link);

    link = link.nextDep === end ? undefined : link.nextDep;
    if (wakes) {
      dep.flags &= ~UNWATCHED;
      if (dep.deps !== undefined) {
        if (link !== undefined) pending.push(link);
        link = dep.deps;
      }
      if (dep.deps !== undefined || !(dep.flags & EXTERNAL)) dep.flags |= STALE;
    }
    if (link === undefined && pending.length > base) link = pending.pop();
  }
  // Operators go first, so that each is listening before a source emits.
  starting?.sort((a, b) => +!a.deps - +!b.deps).forEach((node) => void node.start());
}

/** Undoes `attach`, upward through nodes that lose their last watcher. */
export function detach(first: Link | undefined, end?: Link): void {
  const base = pending.length;
  let stopping: External[] | undefined;
  let link = first;
  while (link !== undefined) {
    const { prevSub, nextSub } = link;
    const dep = link.dep as Computed;
    if (prevSub !== undefined) {
      if (link === dep.subs) dep.subs = nextSub;
      else prevSub.nextSub = nextSub;
      const follower = nextSub ?? dep.subs;
      if (follower !== undefined) follower.prevSub = prevSub;
      link.prevSub = link.nextSub = undefined;
    }

    link = link.nextDep === end ? undefined : link.nextDep;
    // Only a state has no `recompute`, and a state has nothing to let go of.
    if (prevSub !== undefined && dep.subs === undefined && dep.recompute !== undefined) {
      if (dep.flags & EXTERNAL) {
        stopping ??= [];
        stopping.push(dep as External);
      } else dep.flags &= ~ENDED;
      dep.flags |= UNWATCHED;
      if (link !== undefined) pending.push(link);
      link = dep.deps;
    }
    if (link === undefined && pending.length > base) link = pending.pop();
  }
  stopping?.forEach((node) => void node.stop());
}
