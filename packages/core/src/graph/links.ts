import { hooks } from "./engine.js";
import { ENDED, EXTERNAL, STALE, UNWATCHED } from "./flags.js";
import type { Computed, Dependency, Dependent, External, Link } from "./node.js";

/** Equal to no stamp. */
export const UNSEEN = {};

/** Inputs still to visit. Walks can nest, so each leaves alone what it found there. */
const pending: Link[] = [];

export function createLink(dep: Dependency, sub: Dependent, nextDep?: Link): Link {
  return { dep, sub, seen: UNSEEN, nextDep, prevSub: undefined, nextSub: undefined };
}

/**
 * Subscribes along `first`, and along the links after it unless `alone`; and so on upward through nodes
 * that had no watcher. Those come out stale, so the caller must pull next.
 */
export function attach(first: Link | undefined, alone = false): void {
  const base = pending.length;
  let starting: External[] | undefined;
  let link = first;
  for (let withSiblings = !alone; link !== undefined; withSiblings = true) {
    const dep = link.dep as Computed;
    const { flags, subs } = dep;
    if (subs === undefined) dep.subs = link.prevSub = link;
    else {
      link.prevSub = subs.prevSub;
      subs.prevSub = (subs.prevSub as Link).nextSub = link;
    }

    let above: Link | undefined;
    if (flags & EXTERNAL) {
      if ((dep as External).join(link)) {
        starting ??= [];
        starting.push(dep as External);
        above = dep.deps;
        dep.flags = (dep.flags & ~UNWATCHED) | (above ? STALE : 0);
      }
    } else if (flags & UNWATCHED) {
      above = dep.deps;
      dep.flags = (flags & ~UNWATCHED) | STALE;
    } else if (flags & ENDED) hooks.sendEnd?.(dep, link);
    link = nextUpward(above, withSiblings ? link.nextDep : undefined, base);
  }
  if (!starting) return;
  // Operators go first, so that each is listening before a source emits.
  for (const node of starting.sort((a, b) => +!a.deps - +!b.deps)) node.start();
}

/** Undoes `attach`, upward through nodes that lose their last watcher. */
export function detach(first: Link | undefined, alone = false): void {
  const base = pending.length;
  let stopping: External[] | undefined;
  let link = first;
  for (let withSiblings = !alone; link !== undefined; withSiblings = true) {
    const dep = link.dep as Computed;
    let above: Link | undefined;
    // Only a state has no `recompute`, and a state has nothing to let go of.
    if (link.prevSub !== undefined && unlink(link) && dep.recompute !== undefined) {
      if (dep.flags & EXTERNAL) {
        stopping ??= [];
        stopping.push(dep as External);
        dep.flags |= UNWATCHED;
      } else dep.flags = (dep.flags & ~ENDED) | UNWATCHED;
      above = dep.deps;
    }
    link = nextUpward(above, withSiblings ? link.nextDep : undefined, base);
  }
  if (stopping) for (const node of stopping) node.stop();
}

/** Takes a link out of its input's subscribers, and says whether it was the last. */
function unlink(link: Link): boolean {
  const { dep, nextSub } = link;
  const prevSub = link.prevSub as Link;
  link.prevSub = link.nextSub = undefined;
  if (prevSub === link) {
    dep.subs = undefined;
    return true;
  }
  if (link === dep.subs) dep.subs = nextSub;
  else prevSub.nextSub = nextSub;
  ((nextSub ?? dep.subs) as Link).prevSub = prevSub;
  return false;
}

/** The next link of a depth-first walk: the inputs above this one come before its sibling. */
function nextUpward(
  above: Link | undefined,
  sibling: Link | undefined,
  base: number,
): Link | undefined {
  if (sibling === undefined) return above ?? (pending.length > base ? pending.pop() : undefined);
  if (above === undefined) return sibling;
  pending.push(sibling);
  return above;
}
