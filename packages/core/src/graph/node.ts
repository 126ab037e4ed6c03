import { FAILED, INDIRECT } from "./flags.js";

/** An edge. It is always in `sub`'s list of inputs, and in `dep`'s subscribers while `sub` is watched. */
export interface Link {
  readonly dep: Dependency;
  readonly sub: Dependent;
  /** The stamp that `dep` had when `sub` last used it. */
  seen: unknown;
  nextDep: Link | undefined;
  /** The first subscriber points back to the last. Undefined while the link is not attached. */
  prevSub: Link | undefined;
  nextSub: Link | undefined;
}

/** A node that others can read. */
export interface Dependency {
  flags: number;
  /**
   * Differs exactly when dependents must run again. It is the value itself unless INDIRECT is set,
   * which is why a value that changes and changes back disturbs nobody.
   */
  stamp: unknown;
  subs: Link | undefined;
  /** The last tracked run that read it. */
  trackedBy: number;
  readonly name?: string;
  /** The value as it stands, with no check that it is fresh. */
  read(): unknown;
  /** For a node whose stamp can change without an emission. */
  emittedSince?(seen: unknown): boolean;
}

/** A node that reads others. */
export interface Dependent {
  flags: number;
  deps: Link | undefined;
}

/** A node in the middle of the graph. */
export interface Computed extends Dependency, Dependent {
  /** The epoch of its last check: how an unwatched node knows that it is fresh. */
  checkedAt: number;
  /** The link by which the pull in progress came here; these links are the pull's stack. */
  caller: Link | undefined;
  /** Runs the node. Its declared inputs are fresh. Never throws. */
  recompute(): void;
}

/** A node with the EXTERNAL flag. */
export interface External extends Computed {
  /** A subscriber has been attached. Returns whether that opens a connection. */
  join(link: Link): boolean;
  /** Opens the connection, once the whole graph above the new subscriber is attached. */
  start(): void;
  /** The last subscriber has left. */
  stop(): void;
}

/** A node with the TRANSFORM flag. */
export interface Transform extends Computed {
  /** Takes a new value along `link`, its one input. Call with watchers held and nothing else under way. */
  push(link: Link, value: unknown, cause: number): void;
}

/** A node with the WATCHER flag. */
export interface Watcher extends Dependent {
  run(): void;
}

/** A node with the WANTS_DIRTY flag. */
export interface DirtyListener extends Dependent {
  announce(): void;
}

/** Whether the input has a value that the subscriber on this link has not seen. */
export function hasUnseenValue({ dep, seen }: Link): boolean {
  return dep.emittedSince?.(seen) ?? !same(seen, dep.stamp);
}

/** `Object.is`. V8 makes a call of that, so the common case of two different numbers is settled first. */
export function same(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number" && (a < b || a > b)) return false;
  return Object.is(a, b);
}

/** The stamp of an error, or of a value that is compared by `equals`: each box is a new change. */
export interface Box {
  readonly value: unknown;
}

/** The value of a node whose stamp is that value or a box. */
export function unbox<T>({ flags, stamp }: Dependency): T {
  if (!(flags & INDIRECT)) return stamp as T;
  if (flags & FAILED) throw (stamp as Box).value;
  return (stamp as Box).value as T;
}
