// How `derived` and `effect` get their inputs: declared up front, or tracked as they are read.

import { aFunction, aStore, check, invalid } from "@millrace/internal";
import { engine } from "../graph/engine.js";
import { DISPOSED, INDIRECT, NEEDS_CHECK, RUNNING, TRACKED, UNWATCHED } from "../graph/flags.js";
import { attach, createLink, detach, UNSEEN } from "../graph/links.js";
import type { Dependency, Dependent, Link } from "../graph/node.js";
import { pull } from "../graph/pull.js";
import { ForeignValue } from "../protocol/ForeignValue.js";
import type { Get, Store } from "../store.js";
import { cycleError, NODE, type StoreNode } from "./storeNode.js";

export type UserFunction = (...inputs: unknown[]) => unknown;

type Native = { readonly [NODE]?: StoreNode } | undefined;

const foreignValues = /* @__PURE__ */ new WeakMap<object, ForeignValue>();

/** The node behind a store, if the store is one of this copy's. */
export function nativeNode(store: Store<unknown>): StoreNode | undefined {
  return (store as Native)?.[NODE] ?? (store?.source as Native)?.[NODE];
}

export function toNode(caller: string, store: Store<unknown>): Dependency {
  return nativeNode(store) ?? foreignValueOf(caller, store);
}

function foreignValueOf(caller: string, store: Store<unknown>): ForeignValue {
  check(caller, "a dependency", store, aStore);
  if (!foreignValues.has(store)) foreignValues.set(store, new ForeignValue(store));
  return foreignValues.get(store) as ForeignValue;
}

/** Links a node to its declared inputs. */
export function declareInputs(caller: string, sub: Dependent, stores: unknown, fn: unknown): void {
  if (!Array.isArray(stores))
    throw invalid(caller, "deps", stores, "an array of stores, or a function");
  if (typeof fn !== "function") check(caller, "fn", fn, aFunction);
  let deps: Link | undefined;
  for (let index = stores.length - 1; index >= 0; index--) {
    deps = createLink(toNode(caller, stores[index]), sub, deps);
  }
  sub.deps = deps;
}

/** Takes the value of an input that has been pulled. */
function take(link: Link): unknown {
  const { flags, stamp } = link.dep;
  link.seen = stamp;
  return flags & (INDIRECT | RUNNING) ? takeIndirect(link) : stamp;
}

function takeIndirect(link: Link): unknown {
  const { dep } = link;
  try {
    if (!(dep.flags & RUNNING)) return dep.read();
    link.seen = UNSEEN;
    throw cycleError(dep);
  } catch (error) {
    // Declared inputs that will now go unread must not look changed at the next check.
    if (!(link.sub.flags & TRACKED)) {
      for (let later = link.nextDep; later; later = later.nextDep) later.seen = later.dep.stamp;
    }
    throw error;
  }
}

/** Calls a node's function with its inputs. */
export function invoke(sub: Dependent, fn: UserFunction): unknown {
  if (sub.flags & TRACKED) return invokeTracked(sub, fn);
  const first = sub.deps;
  if (first === undefined) return fn();
  const a = take(first);
  return first.nextDep === undefined ? fn(a) : invokeWithMore(fn, a, first.nextDep);
}

/** A few arguments are passed one by one, which is several times as fast as spreading an array. */
function invokeWithMore(fn: UserFunction, a: unknown, second: Link): unknown {
  const b = take(second);
  const third = second.nextDep;
  if (third === undefined) return fn(a, b);
  const c = take(third);
  if (third.nextDep === undefined) return fn(a, b, c);
  let count = 3;
  for (let link: Link | undefined = third.nextDep; link !== undefined; link = link.nextDep) count++;
  const values = new Array(count);
  values[0] = a;
  values[1] = b;
  values[2] = c;
  count = 3;
  for (let link: Link | undefined = third.nextDep; link !== undefined; link = link.nextDep)
    values[count++] = take(link);
  return fn(...values);
}

function invokeTracked(sub: Dependent, fn: UserFunction): unknown {
  const outerReader = engine.reader;
  const outerLastRead = engine.lastRead;
  const outerRun = engine.run;
  engine.reader = sub;
  engine.lastRead = undefined;
  engine.run = ++engine.runs;
  try {
    return fn(get);
  } finally {
    const last = engine.lastRead as Link | undefined;
    const unused = last === undefined ? sub.deps : last.nextDep;
    engine.reader = outerReader;
    engine.lastRead = outerLastRead;
    engine.run = outerRun;
    if (unused !== undefined) {
      if (last === undefined) sub.deps = undefined;
      else last.nextDep = undefined;
      detach(unused);
    }
  }
}

/** A run mostly reads what the last one did, in the same order, so it reuses the links in turn. */
const get = ((store: Store<unknown>): unknown => {
  const sub = engine.reader;
  if (sub === undefined || sub.flags & DISPOSED) return store.get();
  const last = engine.lastRead;
  let link = last === undefined ? sub.deps : last.nextDep;
  const dep: Dependency =
    link !== undefined && (link.dep as unknown) === store ? link.dep : toNode("get", store);
  if (dep.trackedBy === engine.run) return store.get();
  dep.trackedBy = engine.run;

  if (link === undefined || link.dep !== dep) {
    link = engine.lastRead = createLink(dep, sub, link);
    if (last === undefined) sub.deps = link;
    else last.nextDep = link;
    if (!(sub.flags & UNWATCHED)) attach(link, true);
  } else engine.lastRead = link;
  if (dep.flags & NEEDS_CHECK) pull(dep);
  return take(link);
}) as Get;
