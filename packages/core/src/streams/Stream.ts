import { aBoolean, aFunction, anything, type Rules } from "@millrace/internal";
import { engine, hooks } from "../graph/engine.js";
import { ENDED, EXTERNAL, INDIRECT, NO_DIRTY, UNWATCHED } from "../graph/flags.js";
import { hold, release, withHold } from "../graph/flush.js";
import { mark } from "../graph/mark.js";
import { type Dependency, type Dependent, type External, type Link, same } from "../graph/node.js";
import { propagate } from "../graph/propagate.js";
import { pull, refresh, uninterrupted } from "../graph/pull.js";
import { DIRTY, RESOLVED } from "../protocol/messages.js";
import { asEndPayload } from "../protocol/Sink.js";
import { StoreWatcher } from "../protocol/StoreWatcher.js";
import type { Callbag, Store } from "../store.js";
import { unowned } from "../stores/effect.js";
import { callbagOf, readFresh, type StoreNode, storeRules } from "../stores/storeNode.js";
import {
  allDownstream,
  blockDownstream,
  blockedWatchers,
  endErrors,
  queueUnseenValue,
  sendEnd,
  sendEndLater,
  sendSignal,
} from "./broadcast.js";
import { addEmitter, meetsEarlierEmission } from "./emissionOrder.js";
import type { Fallback, ProducerOptions } from "./types.js";
import { endWithThrown } from "./unhandledErrors.js";
import {
  drain,
  type EventQueue,
  enableWaves,
  eventsAreWaiting,
  type Place,
  queueEvent,
} from "./waves.js";

export interface StreamOptions<T> extends ProducerOptions<T> {
  /** What `inspect` calls it. */
  kind: string;
  /** Each connection starts afresh, even after the end: the way of the built-in sources and operators. */
  cold?: boolean;
  /** The inputs of a timed or flattening operator, which subscribes to them by itself. */
  upstream?: readonly Store<unknown>[];
  /** What `get()` gives before the first emission. Unlike `initial`, operators do not count it. */
  placeholder?: T;
}

export const streamRules: Rules<ProducerOptions<unknown>> = /* @__PURE__ */ Object.assign(
  {
    initial: anything,
    autoDirty: aBoolean,
    getter: aFunction,
    resetOnTeardown: aBoolean,
    resubscribable: aBoolean,
  },
  storeRules,
);

let causes = 0;

export function enableStreams(): void {
  enableWaves();
  hooks.sendEnd = sendEndLater;
  hooks.prepare = prepareToConnect;
}

/**
 * Brings a node up to date for a new subscriber. Streams that the subscriber will connect first forget
 * their last connection, so that it neither starts from an old value nor takes the reset for a change.
 */
export function prepareToConnect(node: Dependency): void {
  refresh(node);
  if (node.flags & UNWATCHED) resetIdleStreams(node);
}

function resetIdleStreams(root: Dependency): void {
  const idle = new Set<Dependency & Partial<Dependent>>().add(root);
  for (const node of idle) {
    if (node instanceof Stream) {
      if (node.connected || node.isOver()) continue;
      node.forgetLastConnection();
    }
    for (let link = node.deps; link; link = link.nextDep) {
      if (link.dep.flags & UNWATCHED) idle.add(link.dep);
    }
  }
  pull(root);
}

/**
 * A node whose every emission counts. Its stamp is a counter.
 *
 *   idle --first subscriber--> connected --last one leaves--> idle
 *     '--complete or error--> closing --its wave--> ended --a subscriber, if resubscribable--> connected
 */
export abstract class Stream<T> implements StoreNode<T>, External, EventQueue {
  flags: number;
  stamp = 0;
  subs: Link | undefined = undefined;
  trackedBy = 0;
  readonly name: string | undefined;
  readonly equals: StoreNode<T>["equals"];
  deps: Link | undefined = undefined;
  checkedAt = -1;
  caller: Link | undefined = undefined;
  firstPending: EventQueue["firstPending"] = undefined;
  lastPending: EventQueue["lastPending"] = undefined;

  current: T | undefined;
  hasValue: boolean;
  fallback: Fallback | undefined = undefined;
  /** The highest stamp so far, and the stamp of the last emission. Other stamps are silent changes. */
  stamps = 0;
  emitted = 0;
  /** The wave in which the last emission is being heard. */
  emittedIn = -1;
  /** Numbers the source emission behind the last one, so that operators can keep order; 0 for a write. */
  cause = 0;

  connected = false;
  closing = false;
  /** It and the idle streams above it have forgotten their last connection, for one about to open. */
  prepared = false;
  /** Set while a DIRTY sent by hand awaits its answer. */
  unblock: (() => void) | undefined = undefined;

  constructor(
    flags: number,
    readonly options: StreamOptions<T>,
  ) {
    this.flags =
      flags | EXTERNAL | INDIRECT | UNWATCHED | (options.autoDirty === false ? NO_DIRTY : 0);
    this.name = options.name;
    this.equals = options.equals;
    this.hasValue = "initial" in options;
    this.current = this.hasValue ? options.initial : options.placeholder;
    enableStreams();
  }

  /** Opens the connection. If it throws, the stream ends with that error. */
  protected abstract connect(): void;
  protected abstract disconnect(): void;

  /** Whether emissions that are still waiting belong to this connection, so that the next must not get them. */
  protected emitsPerConnection(): boolean {
    return true;
  }

  get source(): Callbag {
    return callbagOf(this);
  }

  get(): T {
    return readFresh(this);
  }

  read(): T {
    if (this.fallback?.failed) throw this.fallback.value;
    return (this.fallback ? this.fallback.value : this.current) as T;
  }

  /** Whether `read()` gives a real value, as opposed to the `undefined` of a stream yet to emit. */
  hasCurrentValue(): boolean {
    return this.hasValue || this.fallback !== undefined;
  }

  emittedSince(seen: unknown): boolean {
    // A stamp goes down only when a batch has taken back what the subscriber saw.
    return this.emitted > (seen as number) || this.stamp < (seen as number);
  }

  recompute(): void {
    const { getter } = this.options;
    if (!getter || this.connected) return;
    engine.polled = true;
    const before = this.fallback;
    try {
      this.fallback = { value: getter(this.current), failed: false };
    } catch (error) {
      this.fallback = { value: error, failed: true };
    }
    if (before?.failed !== this.fallback.failed || !same(before.value, this.fallback.value))
      this.restamp();
  }

  join(link: Link): boolean {
    if (this.connected && !(this.flags & UNWATCHED)) return false;
    // The last subscriber left a moment ago, and this one came before the connection was closed.
    if (this.connected) this.stop(true);
    if (this.isOver()) {
      sendEndLater(this, link);
      return false;
    }
    if (this.flags & ENDED) this.closing = false;
    this.flags &= ~ENDED;
    pull(this);
    if (this.prepared) this.forgetLastConnection();
    else resetIdleStreams(this);
    this.prepared = false;
    this.connected = true;
    // While connected, the getter's last result stands in only until there is a value.
    if (this.hasValue && this.fallback) this.seed(this.current as T);
    return true;
  }

  /** Whether it has ended for good, so that a new subscriber gets only END. */
  isOver(): boolean {
    return !!(this.flags & ENDED) && !this.options.cold && !this.options.resubscribable;
  }

  forgetLastConnection(): void {
    this.prepared = true;
    if (this.options.cold) this.reset();
  }

  isFedByUser(): boolean {
    return this.options.upstream === undefined;
  }

  placeInRound(): Place {
    return "recent";
  }

  start(): void {
    if (!this.connected) return;
    // What it emits while starting is for the new subscriber to hear, value by value.
    const { catchUp } = hooks;
    unowned(() => {
      try {
        uninterrupted(() => this.connect());
      } catch (error) {
        this.throwInto(error);
      }
    });
    hooks.catchUp = catchUp;
  }

  stop(evenIfWatched = false): void {
    if (this.subs && !evenIfWatched) return;
    const subs = this.subs;
    this.subs = undefined;
    if (this.emitsPerConnection()) drain(this);
    this.subs ??= subs;
    // An operator that has ended follows its inputs again from here on.
    if (this.flags & ENDED) engine.epoch++;
    this.tearDown();
  }

  emit(value: T): void {
    if (this.closing) return;
    if (engine.holds === 0 && this.isPlain()) {
      hold();
      this.publishAlone(value);
      release();
      return;
    }
    hold();
    try {
      if (this.mustWait()) this.publishLater(value);
      else this.publish(value);
    } finally {
      release();
    }
  }

  signal(signal: unknown): void {
    if (this.closing) return;
    const apply = (): void => (signal === DIRTY ? this.openDirty() : this.closeDirty());
    if (signal !== DIRTY && signal !== RESOLVED) queueEvent(this, () => sendSignal(this, signal));
    else if (this.mustWait()) queueEvent(this, apply);
    else withHold(apply, 0);
  }

  /** Ends the stream; with an error, unless that is undefined. */
  end(error?: unknown): void {
    if (this.closing) return;
    this.closing = true;
    const finish = (): void => {
      this.flags |= ENDED;
      if (error === undefined) endErrors.delete(this);
      else endErrors.set(this, error);
      this.tearDown();
      sendEnd(this);
    };
    if (this.subs || this.firstPending) queueEvent(this, finish);
    else withHold(finish, 0);
  }

  /** Ends the stream with what user code threw. */
  throwInto(error: unknown): void {
    endWithThrown(asEndPayload(error), (payload) => {
      if (this.closing) throw payload;
      this.end(payload);
    });
  }

  /** Sets the value without an emission. */
  seed(value: T): void {
    this.current = value;
    this.hasValue = true;
    this.fallback = undefined;
    this.restamp();
  }

  pullDownstream(): void {
    const below = allDownstream(this);
    for (const node of below) {
      if (node instanceof Stream) pull(node);
      else if (node instanceof StoreWatcher) queueUnseenValue(node);
    }
    for (const node of [this, ...below]) if (node instanceof Stream) node.emittedIn = -1;
  }

  protected restamp(): void {
    this.stamp = ++this.stamps;
  }

  /** Takes an emitted value, unless `equals` finds it no change. */
  protected accept(value: T, cause: number): boolean {
    if (this.equals !== undefined && this.hasValue && this.isRepeat(value)) return false;
    this.seed(value);
    this.emitted = this.stamp;
    this.emittedIn = engine.wave;
    this.cause = cause;
    return true;
  }

  /** Makes an emission the start of a change. */
  protected publish(value: T): void {
    // Blocked watchers do not pull, so operators above them would miss the value that this replaces.
    if (blockedWatchers.size && !this.unblock) this.pullDownstream();
    if (this.accept(value, ++causes)) {
      const mute = this.options.autoDirty === false && !this.unblock;
      this.flags = mute ? this.flags | NO_DIRTY : this.flags & ~NO_DIRTY;
      engine.epoch++;
      mark(this);
      addEmitter(this);
    }
    this.closeDirty();
  }

  /** Whether an emission needs no more than to be stored and passed on. */
  isPlain(): boolean {
    return (
      this.subs !== undefined &&
      this.equals === undefined &&
      this.options.autoDirty !== false &&
      blockedWatchers.size === 0
    );
  }

  /** `publish` for a plain stream while nothing else is under way. */
  publishAlone(value: T): void {
    this.accept(value, ++causes);
    this.flags &= ~NO_DIRTY;
    engine.epoch++;
    propagate(this, causes);
  }

  protected publishLater(value: T): void {
    queueEvent(this, () => this.publish(value));
  }

  protected reset(): void {
    if (!this.hasValue) return;
    this.hasValue = "initial" in this.options;
    this.current = this.hasValue ? this.options.initial : this.options.placeholder;
    this.restamp();
    engine.epoch++;
  }

  private isRepeat(value: T): boolean {
    try {
      return !!this.equals?.(this.current as T, value);
    } catch (error) {
      // Nobody calls a built-in stream's `emit` who could catch this.
      if (!this.options.cold) throw error;
      this.throwInto(error);
      return true;
    }
  }

  private mustWait(): boolean {
    if (this.firstPending) return true;
    return (
      this.subs !== undefined &&
      (this.emittedIn === engine.wave || eventsAreWaiting() || meetsEarlierEmission(this))
    );
  }

  private openDirty(): void {
    if (this.unblock) return;
    this.unblock = blockDownstream(this);
    this.flags &= ~NO_DIRTY;
    mark(this);
  }

  private closeDirty(): void {
    if (!this.unblock) return;
    this.unblock();
    this.unblock = undefined;
    mark(this);
  }

  private tearDown(): void {
    if (!this.connected) return;
    this.connected = false;
    this.flags |= UNWATCHED;
    this.emittedIn = -1;
    this.closeDirty();
    engine.epoch++;
    unowned(() => this.disconnect());
    if (!this.options.resetOnTeardown || this.connected) return;
    this.reset();
    mark(this);
  }
}
