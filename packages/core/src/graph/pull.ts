import { engine, hooks } from "./engine.js";
import {
  EXTERNAL,
  NEEDS_CHECK,
  NESTED,
  OUTDATED,
  RUNNING,
  STALE,
  TRACKED,
  UNWATCHED,
} from "./flags.js";
import { createLink } from "./links.js";
import { type Computed, type Dependency, type Link, same } from "./node.js";

/**
 * A pull walks known links in a loop, but a function that reads a store nobody has computed yet must
 * wait for it on the call stack. Past this many such waits the stack is unwound: see `postponed`.
 */
const MAX_NESTING = 300;

/** Runs code that cannot be run twice, so that no unwinding passes through it. */
export function uninterrupted(fn: () => void): void {
  const outer = engine.nesting;
  engine.nesting = 0;
  try {
    fn();
  } finally {
    engine.nesting = outer;
  }
}

/**
 * Takes a node on to the path of the pull, if it needs a check. STALE is cleared on the way in, so
 * that a write made during the pull marks the node anew.
 */
function enter(node: Dependency, flags: number): boolean {
  if (flags & (RUNNING | UNWATCHED)) {
    if (flags & RUNNING || (!(flags & STALE) && (node as Computed).checkedAt === engine.epoch))
      return false;
    (node as Computed).checkedAt = engine.epoch;
  }
  node.flags = (flags & ~STALE) | RUNNING;
  return true;
}

/** Brings a node up to date. */
export function pull(node: Dependency): void {
  const flags = node.flags;
  if (!(flags & NEEDS_CHECK && enter(node, flags))) return;
  const nesting = engine.nesting;
  if (
    nesting !== 0 &&
    (engine.postponed !== undefined || (nesting > MAX_NESTING && !(flags & NESTED)))
  ) {
    engine.postponed ??= node as Computed;
    unwind(node as Computed);
  }
  engine.nesting = nesting + 1;
  try {
    walk(node as Computed);
  } finally {
    engine.nesting = nesting;
  }
  if (engine.polled && nesting === 0) {
    engine.polled = false;
    engine.epoch++;
  }
}

/** Checks inputs depth first, and on the way back recomputes each node that has a changed one. */
function walk(root: Computed): void {
  let node = root;
  let link = node.deps;
  // OUTDATED, if one of this node's inputs has changed. It goes into the flags only when we descend.
  let changed = 0;
  for (;;) {
    let dep: Dependency;
    if (link !== undefined) {
      dep = link.dep;
      const flags = dep.flags;
      if (flags & NEEDS_CHECK) {
        if (enter(dep, flags)) {
          if (changed) node.flags |= OUTDATED;
          changed = 0;
          node = dep as Computed;
          node.caller = link;
          link = node.deps;
          continue;
        }
        // A running input is part of a cycle; recomputing reads it, which raises the error.
        if (flags & RUNNING) changed = OUTDATED;
      }
    } else {
      if ((node.flags | changed) & (OUTDATED | EXTERNAL)) {
        node.recompute();
        if (engine.postponed !== undefined) {
          link = linkToPostponed(node);
          continue;
        }
      }
      changed = 0;
      node.flags &= ~(RUNNING | OUTDATED);
      link = node.caller;
      if (link === undefined) return;
      node.caller = undefined;
      dep = node;
      node = link.sub as Computed;
    }
    if (!changed && !same(link.seen, dep.stamp)) changed = OUTDATED;
    link = link.nextDep;
    // A tracked function may no longer read its later inputs, so they must not be computed.
    if (link !== undefined && changed && node.flags & TRACKED) link = undefined;
  }
}

/** In the outermost pull, gives a link by which the walk reaches the postponed node. */
function linkToPostponed(interrupted: Computed): Link {
  interrupted.flags |= OUTDATED;
  if (engine.nesting > 1) unwind(interrupted);
  const link = createLink(engine.postponed as Computed, interrupted);
  engine.postponed = undefined;
  return link;
}

function unwind(innermost: Computed): never {
  for (let node: Computed | undefined = innermost; node; ) {
    const caller: Link | undefined = node.caller;
    node.flags = (node.flags & ~RUNNING) | STALE;
    node.caller = undefined;
    node = caller?.sub as Computed | undefined;
  }
  throw new RangeError("Nested too deeply; this function will be run again");
}

/** Brings a node up to date for a reader outside the graph. */
export function refresh(node: Dependency): void {
  hooks.catchUp?.();
  pull(node);
  // An operator that ran just now may have emitted more than once.
  if (hooks.catchUp) {
    hooks.catchUp();
    pull(node);
  }
}
