// The rare messages that are pushed down the graph rather than pulled: END, custom signals, and a
// DIRTY that stays open.
import { DISPOSED, ENDED, EXTERNAL, FAILED, HELD, STALE, WATCHER } from "../graph/flags.js";
import type { Computed, Dependency, Dependent, Link, Watcher } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import type { Box } from "../graph/Source.js";
import { enqueue, sendSoon } from "../graph/scheduler.js";
import { END, STATE } from "../protocol/messages.js";
import { Observer } from "../protocol/Observer.js";
import { Sink } from "../protocol/Sink.js";
import type { OperatorNode } from "./OperatorNode.js";
import { raiseUnhandled } from "./unhandled.js";
import { defer } from "./waves.js";

/** The error with which each ended node ended. */
export const endings: WeakMap<Dependency, unknown> = /* @__PURE__ */ new WeakMap();

/** For each held watcher, how many open DIRTYs it waits for. */
export const heldWatchers: Map<Watcher, number> = /* @__PURE__ */ new Map();

function addSubscribers(node: Dependency, links: Link[]): Link[] {
  for (let link = node.subs; link; link = link.nextSub) links.push(link);
  return links;
}

function tell(observer: Observer, send: () => void): void {
  sendSoon(() => observer.flags & DISPOSED || send());
}

export function everythingBelow(node: Dependency): Set<Dependent> {
  const found = new Set<Dependent>();
  const links = addSubscribers(node, []);
  for (const { sub } of links) {
    if (!found.has(sub) && !(sub.flags & WATCHER)) addSubscribers(sub as Computed, links);
    found.add(sub);
  }
  return found;
}

/** Keeps what an observer would hear now, to be passed on when watchers may run. */
export function keepNews(observer: Observer): void {
  if (!observer.poll()) return;
  const { dep } = observer.deps;
  const failed = dep.flags & FAILED;
  const value = failed ? (dep.stamp as Box).value : dep.read();
  tell(observer, () => (failed ? observer.fail(value) : observer.next(value)));
}

/** Stops the watchers below `node` until the returned function is called. */
export function holdBelow(node: Dependency): () => void {
  const watchers = [...everythingBelow(node)].filter((sub) => sub.flags & WATCHER) as Watcher[];
  for (const watcher of watchers) {
    heldWatchers.set(watcher, (heldWatchers.get(watcher) ?? 0) + 1);
    watcher.flags |= HELD;
  }
  return () => {
    for (const watcher of watchers) {
      const left = (heldWatchers.get(watcher) as number) - 1;
      heldWatchers.set(watcher, left);
      if (left) continue;
      heldWatchers.delete(watcher);
      watcher.flags = (watcher.flags & ~HELD) | STALE;
      enqueue(watcher);
    }
  };
}

/** Passes a custom signal through derived stores to operators and sinks. */
export function spreadSignal(node: Dependency, signal: unknown): void {
  const passed = new Set<Dependent>();
  const links = addSubscribers(node, []);
  for (const link of links) {
    const { sub } = link;
    if (sub instanceof Sink) tell(sub, () => sub.send(STATE, signal));
    else if (sub.flags & EXTERNAL) (sub as OperatorNode<unknown>).hear(link, STATE, signal);
    else if (!(sub.flags & WATCHER) && !passed.has(sub)) {
      passed.add(sub);
      addSubscribers(sub as Computed, links);
    }
  }
}

function allInputsEnded(node: Dependent): boolean {
  for (let link = node.deps; link; link = link.nextDep) if (!(link.dep.flags & ENDED)) return false;
  return true;
}

/** A derived store ends with the first error above it, or when all its inputs have completed. */
export function spreadEnd(node: Dependency, only?: Link): void {
  const error = endings.get(node);
  const links = only ? [only] : addSubscribers(node, []);
  for (const link of links) {
    const { sub } = link;
    if (!link.prevSub) continue;
    if (sub instanceof Observer) {
      keepNews(sub);
      tell(sub, () => sub.end(error));
    } else if (sub.flags & EXTERNAL) (sub as OperatorNode<unknown>).hear(link, END, error);
    else if (sub.flags & WATCHER) {
      if (error !== undefined) raiseUnhandled(error);
    } else if (!(sub.flags & ENDED)) {
      const derived = sub as Computed;
      pull(derived);
      if (!link.prevSub || (error === undefined && !allInputsEnded(derived))) continue;
      derived.flags |= ENDED;
      endings.set(derived, error);
      addSubscribers(derived, links);
    }
  }
}

export function spreadEndSoon(node: Dependency, only?: Link): void {
  defer(() => node.flags & ENDED && spreadEnd(node, only));
}
