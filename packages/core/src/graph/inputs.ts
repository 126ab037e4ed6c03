// How `derived` and `effect` get their inputs: declared up front, or tracked as they are read.
import { aFunction, aStore, check, invalid } from "@millrace/internal";
import { Mirror } from "../protocol/Mirror.js";
import type { Get, Store } from "../store.js";
import { DISPOSED, DOUBTFUL, INDIRECT, RUNNING, TRACKED, UNWATCHED } from "./flags.js";
import { attach, createLink, detach, UNSEEN } from "./links.js";
import type { Dependency, Dependent, Link } from "./node.js";
import { pull } from "./pull.js";
import { cycleError, NODE, Source } from "./Source.js";

export type UserFunction = (...inputs: unknown[]) => unknown;

const mirrors = /* @__PURE__ */ new WeakMap<object, Mirror>();

/** The tracked node that is running, the last link that this run has used, and the run's number. */
let reader: Dependent | undefined;
let lastRead: Link | undefined;
let run = 0;
let runs = 0;

/** The node behind a store, if the store is one of this copy's. */
export function nativeNode(store: Store<unknown>): Source | undefined {
  return store instanceof Source ? store : (store?.source as { [NODE]?: Source })?.[NODE];
}

export function toNode(caller: string, store: Store<unknown>): Source {
  let node = nativeNode(store) ?? mirrors.get(store);
  if (!node) {
    check(caller, "a dependency", store, aStore);
    node = new Mirror(store);
    mirrors.set(store, node as Mirror);
  }
  return node;
}

/** Links a node to its declared inputs. */
export function declareInputs(caller: string, sub: Dependent, stores: unknown, fn: unknown): void {
  if (!Array.isArray(stores))
    throw invalid(caller, "deps", stores, "an array of stores, or a function");
  if (typeof fn !== "function") check(caller, "fn", fn, aFunction);
  for (let index = stores.length; index--; ) {
    sub.deps = createLink(toNode(caller, stores[index]), sub, sub.deps);
  }
}

/** Takes the value of an input that has been pulled. */
function take(link: Link): unknown {
  const dep = link.dep;
  link.seen = dep.stamp;
  if (!(dep.flags & (INDIRECT | RUNNING))) return link.seen;
  if (!(dep.flags & RUNNING)) return dep.read();
  link.seen = UNSEEN;
  throw cycleError(dep);
}

/** Calls a node's function with its inputs. */
export function invoke(sub: Dependent, fn: UserFunction): unknown {
  if (sub.flags & TRACKED) return invokeTracked(sub, fn);
  const first = sub.deps;
  if (first === undefined) return fn();
  const second = first.nextDep;
  if (second === undefined) return fn(take(first));
  if (second.nextDep === undefined && !(first.dep.flags & INDIRECT)) {
    return fn(take(first), take(second));
  }
  // All are noted before any can throw, or a later input would look changed at the next check.
  for (let link: Link | undefined = first; link; link = link.nextDep) link.seen = link.dep.stamp;
  const values = [];
  for (let link: Link | undefined = first; link; link = link.nextDep) values.push(take(link));
  return fn(...values);
}

function invokeTracked(sub: Dependent, fn: UserFunction): unknown {
  const outerReader = reader;
  const outerLastRead = lastRead;
  const outerRun = run;
  reader = sub;
  lastRead = undefined;
  run = ++runs;
  try {
    return fn(get);
  } finally {
    const last = lastRead as Link | undefined;
    const unused = last === undefined ? sub.deps : last.nextDep;
    reader = outerReader;
    lastRead = outerLastRead;
    run = outerRun;
    if (unused !== undefined) {
      if (last === undefined) sub.deps = undefined;
      else last.nextDep = undefined;
      detach(unused);
    }
  }
}

/** A run mostly reads what the last one did, in the same order, so it reuses the links in turn. */
const get = ((store: Store<unknown>): unknown => {
  const sub = reader;
  if (sub === undefined || sub.flags & DISPOSED) return store.get();
  const last = lastRead;
  let link = last === undefined ? sub.deps : last.nextDep;
  const dep: Dependency =
    link !== undefined && (link.dep as unknown) === store ? link.dep : toNode("get", store);
  if (dep.trackedBy === run) return store.get();
  dep.trackedBy = run;

  if (link === undefined || link.dep !== dep) {
    link = lastRead = createLink(dep, sub, link);
    if (last === undefined) sub.deps = link;
    else last.nextDep = link;
    if (!(sub.flags & UNWATCHED)) attach(link, link.nextDep);
  } else lastRead = link;
  if (dep.flags & DOUBTFUL) pull(dep);
  return take(link);
}) as Get;
