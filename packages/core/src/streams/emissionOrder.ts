// Emissions of different streams may share a wave, as in a batch, so that a derived store below them
// changes once. An operator that joins them must instead get them one by one, or it loses their order.

import { engine } from "../graph/engine.js";
import { EXTERNAL, WANTS_DIRTY, WATCHER } from "../graph/flags.js";
import type { Computed, Dependency, Link } from "../graph/node.js";
import type { StoreWatcher } from "../protocol/StoreWatcher.js";

export interface Emitter extends Dependency {
  readonly cause: number;
  /** Runs the operators below on the present value, and queues it for the subscribers. */
  pullDownstream(): void;
}

/** Its first `count` slots hold the streams that have emitted in this round. Shrinking it is slow. */
const emitters: (Emitter | undefined)[] = [];
let count = 0;
/** All that lies below the first `walked` of them. Filled only when a second stream emits. */
const reached = /* @__PURE__ */ new Set<Dependency>();
/** Those of them that an emission may reach only in a later wave. */
const reachedLate = /* @__PURE__ */ new Set<Dependency>();
let walked = 0;

/** Notes an emission, unless it goes straight to subscribers and so can meet nothing. */
export function addEmitter(stream: Emitter): void {
  let link = stream.subs;
  while (link !== undefined && targetOf(link) === undefined) link = link.nextSub;
  if (link === undefined) return;
  emitters[count++] = stream;
  engine.extras = true;
}

export function firstEmitter(): Emitter | undefined {
  return emitters[0];
}

export function emittersFrom(index: number): Emitter[] {
  return emitters.slice(index, count) as Emitter[];
}

export function clearEmitters(): void {
  while (count !== 0) emitters[--count] = undefined;
  if (walked === 0) return;
  reached.clear();
  reachedLate.clear();
  walked = 0;
}

/** Where a value goes along `link`: past an operator's own subscription, to that operator. */
function targetOf({ sub }: Link): Dependency | undefined {
  return sub.flags & WATCHER ? (sub as StoreWatcher).operator : (sub as Computed);
}

function targetsOf(node: Dependency): Dependency[] {
  const targets: Dependency[] = [];
  for (let link = node.subs; link; link = link.nextSub) {
    const target = targetOf(link);
    if (target) targets.push(target);
  }
  return targets;
}

/** Adds `nodes` and all below them to `set`, and gives those that are new to it. */
function addDownstream(set: Set<Dependency>, nodes: Dependency[]): Dependency[] {
  const added: Dependency[] = [];
  for (const node of nodes) {
    if (set.has(node)) continue;
    set.add(node);
    added.push(node);
    for (const target of targetsOf(node)) nodes.push(target);
  }
  return added;
}

/** Whether an emission of `stream` must wait, so as not to pass an earlier one of this round. */
export function meetsEarlierEmission(stream: Dependency): boolean {
  if (count === 0) return false;
  for (const node of addDownstream(reached, emittersFrom(walked))) {
    for (let link = node.subs; link; link = link.nextSub) {
      const { operator } = link.sub as Partial<StoreWatcher>;
      if (operator) addDownstream(reachedLate, [operator]);
    }
  }
  walked = count;

  const below = new Set([stream]);
  const joins: Dependency[] = [];
  for (const node of below) {
    if (!reached.has(node)) for (const target of targetsOf(node)) below.add(target);
    else if (node.flags & EXTERNAL) {
      // A user's operator may count DIRTYs to give one answer, so it gets both if they come together.
      if (!(node.flags & WANTS_DIRTY) || reachedLate.has(node)) return true;
      joins.push(node);
    }
  }
  // Or it may answer each, the second in a later wave.
  addDownstream(reachedLate, joins.flatMap(targetsOf));
  return false;
}
