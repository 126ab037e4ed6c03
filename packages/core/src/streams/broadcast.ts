// The rare messages that are pushed down the graph rather than pulled: END, custom signals, and a
// DIRTY that stays open.

import { BLOCKED, DISPOSED, ENDED, EXTERNAL, FAILED, STALE, WATCHER } from "../graph/flags.js";
import { enqueue, queueMessage } from "../graph/flush.js";
import type { Box, Computed, Dependency, Dependent, Link, Watcher } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import { END, STATE } from "../protocol/messages.js";
import { Sink } from "../protocol/Sink.js";
import { StoreWatcher } from "../protocol/StoreWatcher.js";
import { raiseUnhandled } from "./unhandledErrors.js";
import { defer, queueOperatorMessage } from "./waves.js";

/** An operator: the one kind of EXTERNAL node that has inputs. */
export interface Receiver extends Dependent {
  /** Takes an input's END or custom signal. */
  receive(link: Link, type: number, payload: unknown): void;
}

/** The error with which each ended node ended. */
export const endErrors: WeakMap<Dependency, unknown> = /* @__PURE__ */ new WeakMap();

/** For each blocked watcher, how many open DIRTYs it waits for. */
export const blockedWatchers: Map<Watcher, number> = /* @__PURE__ */ new Map();

function addSubscribers(node: Dependency, links: Link[]): Link[] {
  for (let link = node.subs; link; link = link.nextSub) links.push(link);
  return links;
}

function sendUnlessDisposed(watcher: StoreWatcher, send: () => void): void {
  const queue = watcher.operator ? queueOperatorMessage : queueMessage;
  queue(() => watcher.flags & DISPOSED || send());
}

export function allDownstream(node: Dependency): Set<Dependent> {
  const found = new Set<Dependent>();
  const links = addSubscribers(node, []);
  for (const { sub } of links) {
    if (!found.has(sub) && !(sub.flags & WATCHER)) addSubscribers(sub as Computed, links);
    found.add(sub);
  }
  return found;
}

/** Queues the value that a watcher has not seen, so that the next value cannot replace it. */
export function queueUnseenValue(watcher: StoreWatcher): void {
  if (!watcher.poll()) return;
  const { dep } = watcher.deps;
  const failed = dep.flags & FAILED;
  const value = failed ? (dep.stamp as Box).value : dep.read();
  sendUnlessDisposed(watcher, () => (failed ? watcher.fail(value) : watcher.next(value)));
}

/** Stops the watchers below `node` until the returned function is called. */
export function blockDownstream(node: Dependency): () => void {
  const watchers = [...allDownstream(node)].filter((sub) => sub.flags & WATCHER) as Watcher[];
  for (const watcher of watchers) {
    blockedWatchers.set(watcher, (blockedWatchers.get(watcher) ?? 0) + 1);
    watcher.flags |= BLOCKED;
  }
  return () => {
    for (const watcher of watchers) {
      const left = (blockedWatchers.get(watcher) as number) - 1;
      blockedWatchers.set(watcher, left);
      if (left) continue;
      blockedWatchers.delete(watcher);
      watcher.flags = (watcher.flags & ~BLOCKED) | STALE;
      enqueue(watcher);
    }
  };
}

/** Passes a custom signal through derived stores to operators and sinks. */
export function sendSignal(node: Dependency, signal: unknown): void {
  const passed = new Set<Dependent>();
  const links = addSubscribers(node, []);
  for (const link of links) {
    const { sub } = link;
    if (sub instanceof Sink) sendUnlessDisposed(sub, () => sub.send(STATE, signal));
    else if (sub.flags & EXTERNAL) (sub as Receiver).receive(link, STATE, signal);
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
export function sendEnd(node: Dependency, only?: Link): void {
  const error = endErrors.get(node);
  const links = only ? [only] : addSubscribers(node, []);
  for (const link of links) {
    const { sub } = link;
    if (!link.prevSub) continue;
    if (sub instanceof StoreWatcher) {
      queueUnseenValue(sub);
      sendUnlessDisposed(sub, () => sub.end(error));
    } else if (sub.flags & EXTERNAL) (sub as Receiver).receive(link, END, error);
    else if (sub.flags & WATCHER) {
      if (error !== undefined) raiseUnhandled(error);
    } else if (!(sub.flags & ENDED)) {
      const derived = sub as Computed;
      pull(derived);
      if (!link.prevSub || (error === undefined && !allInputsEnded(derived))) continue;
      derived.flags |= ENDED;
      endErrors.set(derived, error);
      addSubscribers(derived, links);
    }
  }
}

export function sendEndLater(node: Dependency, only?: Link): void {
  defer(() => node.flags & ENDED && sendEnd(node, only));
}
