import { BLOCKED, DISPOSED, NEEDS_CHECK, STALE, TRACKED, WATCHER } from "../graph/flags.js";
import { hold, release, releaseAndThrow, runCatching } from "../graph/flush.js";
import { attach, detach } from "../graph/links.js";
import { type Link, same, type Watcher } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import type { Get, Store, StoreValues } from "../store.js";
import { declareInputs, invoke, type UserFunction } from "./inputs.js";

/** The effect whose function is running: new effects belong to it. */
let owner: Effect | undefined;

/** Runs code that is not part of the running effect, although it is on the same call stack. */
export function unowned(fn: () => void): void {
  const outer = owner;
  owner = undefined;
  runCatching(fn);
  owner = outer;
}

class Effect implements Watcher {
  declare flags: number;
  declare deps: Link | undefined;
  declare readonly fn: UserFunction;
  declare readonly parent: Effect | undefined;
  declare children: Effect[] | undefined;
  declare cleanup: (() => void) | undefined;

  constructor(flags: number, fn: UserFunction) {
    this.flags = flags | WATCHER;
    this.deps = undefined;
    this.fn = fn;
    this.parent = owner;
    this.children = undefined;
    this.cleanup = undefined;
  }

  run(): void {
    if (this.parent !== undefined) runAncestors(this.parent);
    if ((this.flags & (STALE | BLOCKED)) !== STALE) return;
    this.flags &= ~STALE;
    if (inputsChanged(this)) execute(this);
  }

  dispose(): void {
    hold();
    dispose(this);
    release();
  }
}

/** An ancestor that is due goes first, because its run disposes what it owns. */
function runAncestors(parent: Effect): void {
  runCatching(() => parent.run());
}

function inputsChanged(node: Effect): boolean {
  let changed = false;
  for (let link = node.deps; link !== undefined; link = link.nextDep) {
    const dep = link.dep;
    if (dep.flags & NEEDS_CHECK) pull(dep);
    if (!same(link.seen, dep.stamp)) {
      if (node.flags & TRACKED) return true;
      changed = true;
    }
  }
  return changed;
}

function pullInputs(node: Effect): void {
  for (let link = node.deps; link !== undefined; link = link.nextDep) pull(link.dep);
}

function execute(node: Effect): void {
  if (needsCleanUp(node)) {
    cleanUp(node);
    // The cleanup may have written to what lies above.
    if ((node.flags & (STALE | TRACKED)) === STALE) pullInputs(node);
  }
  if (node.flags & DISPOSED) return;
  const outer = owner;
  owner = node;
  try {
    const cleanup = invoke(node, node.fn);
    if (typeof cleanup === "function") node.cleanup = cleanup as () => void;
  } finally {
    owner = outer;
    if (node.flags & DISPOSED) cleanUp(node);
  }
}

function needsCleanUp(node: Effect): boolean {
  return node.cleanup !== undefined || node.children !== undefined;
}

function cleanUp(node: Effect): void {
  const { children, cleanup } = node;
  node.children = node.cleanup = undefined;
  children?.forEach(dispose);
  if (cleanup) unowned(cleanup);
}

function dispose(node: Effect): void {
  const { deps } = node;
  node.flags |= DISPOSED;
  node.deps = undefined;
  detach(deps);
  if (needsCleanUp(node)) cleanUp(node);
}

function begin(node: Effect): void {
  if (owner !== undefined) {
    owner.children ??= [];
    owner.children.push(node);
  }
  hold();
  try {
    attach(node.deps);
    pullInputs(node);
    execute(node);
  } catch (error) {
    dispose(node);
    releaseAndThrow(error);
  }
  release();
}

/**
 * Runs `fn` with the values of `deps`, now and after each change. A function that `fn` returns is
 * called before the next run and at the end. Returns a function that ends the effect.
 */
export function effect<const Deps extends readonly Store<unknown>[]>(
  deps: Deps,
  fn: (...values: StoreValues<Deps>) => unknown,
): () => void;
/** An effect on whichever stores `fn` reads through `get`. */
export function effect(fn: (get: Get) => unknown): () => void;
export function effect(first: unknown, second?: unknown): () => void {
  const tracked = typeof first === "function";
  const node = new Effect(tracked ? TRACKED : 0, (tracked ? first : second) as UserFunction);
  if (!tracked) declareInputs("effect", node, first, second);
  try {
    begin(node);
  } catch (error) {
    // Another watcher threw. The caller gets no disposer, so nothing may be left running.
    node.dispose();
    throw error;
  }
  return node.dispose.bind(node);
}
