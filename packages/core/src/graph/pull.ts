import { DOUBTFUL, EXTERNAL, NESTED, OUTDATED, RUNNING, STALE, TRACKED } from "./flags.js";
import { createLink } from "./links.js";
import { type Computed, type Dependency, type Link, same } from "./node.js";

/**
 * A pull walks known links in a loop, but a function that reads a store nobody has computed yet must
 * wait for it on the call stack. Past this many such waits the stack is unwound: see `postponed`.
 */
const MAX_NESTING = 300;

/** Goes up at every write. An unwatched node that was checked in this epoch is fresh. */
export let epoch = 0;

/** How many pulls are on the call stack. */
export let nesting = 0;

/**
 * Set while the stack unwinds. The interrupted functions' results are thrown away; the outermost
 * pull computes this node, then runs them again.
 */
export let postponed: Computed | undefined;

let polled = false;

export function nextEpoch(): void {
  epoch++;
}

/** This pull read something that can change without telling us, so the next must look again. */
export function expireAfterPull(): void {
  polled = true;
}

/** Runs code that cannot be run twice, so that no unwinding passes through it. */
export function uninterrupted<T>(fn: () => T): T {
  const outer = nesting;
  nesting = 0;
  try {
    return fn();
  } finally {
    nesting = outer;
  }
}

function needsCheck(node: Dependency, flags: number): boolean {
  return !(flags & RUNNING) && (!!(flags & STALE) || (node as Computed).checkedAt !== epoch);
}

/** Brings a node up to date. */
export function pull(node: Dependency): void {
  const flags = node.flags;
  if (!(flags & DOUBTFUL && needsCheck(node, flags))) return;
  if (nesting > MAX_NESTING && !(flags & NESTED)) postponed ??= node as Computed;
  if (!postponed) {
    nesting++;
    try {
      walk(node as Computed);
    } finally {
      nesting--;
    }
  }
  if (postponed) throw new RangeError("Nested too deeply; this function will be run again");
  if (polled && !nesting) {
    polled = false;
    epoch++;
  }
}

/** STALE is cleared on the way in, so that a write made during the pull marks the node anew. */
function enter(node: Computed, caller: Link | undefined): void {
  node.flags = (node.flags & ~STALE) | RUNNING;
  node.checkedAt = epoch;
  node.caller = caller;
}

/** Checks inputs depth first, and recomputes on the way back each node with a changed one. */
function walk(root: Computed): void {
  let node = root;
  let link = node.deps;
  enter(node, undefined);
  for (;;) {
    let dep: Dependency;
    if (link !== undefined) {
      dep = link.dep;
      if (dep.flags & DOUBTFUL && needsCheck(dep, dep.flags)) {
        node = dep as Computed;
        enter(node, link);
        link = node.deps;
        continue;
      }
    } else {
      if (node.flags & (OUTDATED | EXTERNAL)) node.recompute();
      if (postponed !== undefined) {
        if (nesting > 1) break;
        link = createLink(postponed, node);
        postponed = undefined;
        continue;
      }
      node.flags &= ~(RUNNING | OUTDATED);
      link = node.caller;
      if (link === undefined) return;
      node.caller = undefined;
      dep = node;
      node = link.sub as Computed;
    }
    // A running input is part of a cycle; recomputing reads it, which raises the error.
    if (dep.flags & RUNNING || !same(link.seen, dep.stamp)) {
      node.flags |= OUTDATED;
      // A tracked function may no longer read its later inputs, so they must not be computed.
      if (node.flags & TRACKED) {
        link = undefined;
        continue;
      }
    }
    link = link.nextDep;
  }
  abandon(node);
}

function abandon(innermost: Computed): void {
  for (let node: Computed | undefined = innermost; node; ) {
    const caller: Link | undefined = node.caller;
    node.flags = (node.flags & ~RUNNING) | STALE;
    node.caller = undefined;
    node = caller?.sub as Computed | undefined;
  }
}
