import { aBoolean, aFunction, anything, type Rules } from "@millrace/internal";
import { engine } from "../graph/engine.js";
import { ENDED, EXTERNAL, INDIRECT, MUTE, UNWATCHED } from "../graph/flags.js";
import { hooks } from "../graph/hooks.js";
import { mark } from "../graph/mark.js";
import { type External, type Link, same } from "../graph/node.js";
import { propagate } from "../graph/propagate.js";
import { pull, uninterrupted } from "../graph/pull.js";
import { callbagOf, readFresh, type Source, storeRules } from "../graph/Source.js";
import { held, hold, release } from "../graph/scheduler.js";
import { DIRTY, RESOLVED } from "../protocol/messages.js";
import { Observer } from "../protocol/Observer.js";
import { asEndPayload } from "../protocol/Sink.js";
import type { Callbag, Store } from "../store.js";
import { unowned } from "../stores/effect.js";
import {
  endings,
  everythingBelow,
  heldWatchers,
  holdBelow,
  keepNews,
  spreadEnd,
  spreadEndSoon,
  spreadSignal,
} from "./below.js";
import type { ProducerOptions } from "./producer.js";
import { endWithThrown } from "./unhandled.js";
import { type Backlog, drain, enableWaves, schedule, stepsAreWaiting } from "./waves.js";

export interface StreamOptions<T> extends ProducerOptions<T> {
  /** What `inspect` calls it. */
  kind: string;
  /** Each connection starts afresh, even after the end: the way of the built-in sources and operators. */
  cold?: boolean;
  /** Stores that it subscribes to by itself, for `inspect`. */
  upstream?: readonly Store<unknown>[];
}

/** What a getter or a trial run gave in place of a value of the stream's own. */
export interface Answer {
  readonly value: unknown;
  readonly failed: boolean;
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
  hooks.spreadEnd = spreadEndSoon;
}

/**
 * A node whose every emission counts. Its stamp is a counter.
 *
 *   idle --first subscriber--> connected --last one leaves--> idle
 *     '--complete or error--> closing --its wave--> ended --a subscriber, if resubscribable--> connected
 */
export abstract class Stream<T> implements Source<T>, External, Backlog {
  flags: number;
  stamp = 0;
  subs: Link | undefined = undefined;
  trackedBy = 0;
  readonly name: string | undefined;
  readonly equals: Source<T>["equals"];
  deps: Link | undefined = undefined;
  checkedAt = -1;
  caller: Link | undefined = undefined;
  firstStep: Backlog["firstStep"] = undefined;
  lastStep: Backlog["lastStep"] = undefined;

  current: T | undefined;
  hasValue: boolean;
  answer: Answer | undefined = undefined;
  /** The highest stamp so far, and the stamp of the last emission. Other stamps are silent changes. */
  stamps = 0;
  emitted = 0;
  /** The wave in which the last emission is being heard. */
  emittedIn = -1;
  /** Numbers the source emission behind the last one, so that operators can keep order; 0 for a write. */
  cause = 0;

  connected = false;
  closing = false;
  /** Set while a DIRTY sent by hand awaits its answer. */
  releaseHeld: (() => void) | undefined = undefined;

  constructor(
    flags: number,
    readonly options: StreamOptions<T>,
  ) {
    this.flags = flags | EXTERNAL | INDIRECT | UNWATCHED | (options.autoDirty === false ? MUTE : 0);
    this.name = options.name;
    this.equals = options.equals;
    this.current = options.initial;
    this.hasValue = "initial" in options;
    enableStreams();
  }

  /** Opens the connection. If it throws, the stream ends with that error. */
  protected abstract connect(): void;
  protected abstract disconnect(): void;

  get source(): Callbag {
    return callbagOf(this);
  }

  get(): T {
    return readFresh(this);
  }

  read(): T {
    if (this.answer?.failed) throw this.answer.value;
    return (this.answer ? this.answer.value : this.current) as T;
  }

  /** Whether `read()` gives a real value, as opposed to the `undefined` of a stream yet to emit. */
  hasPresent(): boolean {
    return this.hasValue || this.answer !== undefined;
  }

  emittedSince(seen: unknown): boolean {
    // A stamp goes down only when a batch has taken back what the subscriber saw.
    return this.emitted > (seen as number) || this.stamp < (seen as number);
  }

  recompute(): void {
    const { getter } = this.options;
    if (!getter || this.connected) return;
    engine.polled = true;
    const before = this.answer;
    try {
      this.answer = { value: getter(this.current), failed: false };
    } catch (error) {
      this.answer = { value: error, failed: true };
    }
    if (before?.failed !== this.answer.failed || !same(before.value, this.answer.value))
      this.restamp();
  }

  join(link: Link): boolean {
    if (this.connected && !(this.flags & UNWATCHED)) return false;
    // The last subscriber left a moment ago, and this one came before the connection was closed.
    if (this.connected) this.stop(true);
    const { cold, resubscribable } = this.options;
    if (this.flags & ENDED && !cold && !resubscribable) {
      spreadEndSoon(this, link);
      return false;
    }
    if (this.flags & ENDED) this.closing = false;
    this.flags &= ~ENDED;
    pull(this);
    this.connected = true;
    if (cold) this.reset();
    // While connected, the getter's last answer stands in only until there is a value.
    if (this.hasValue && this.answer) this.seed(this.current as T);
    return true;
  }

  start(): void {
    if (!this.connected) return;
    // What it emits while starting is for the new subscriber to hear, value by value.
    const { catchUp } = hooks;
    unowned(() => {
      try {
        uninterrupted(() => this.connect());
      } catch (error) {
        this.crash(error);
      }
    });
    hooks.catchUp = catchUp;
  }

  stop(evenIfWatched = false): void {
    if (this.subs && !evenIfWatched) return;
    const subs = this.subs;
    this.subs = undefined;
    drain(this);
    this.subs ??= subs;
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
    if (signal !== DIRTY && signal !== RESOLVED) schedule(this, () => spreadSignal(this, signal));
    else if (this.mustWait()) schedule(this, apply);
    else held(apply, 0);
  }

  /** Ends the stream; with an error, unless that is undefined. */
  end(error?: unknown): void {
    if (this.closing) return;
    this.closing = true;
    const finish = (): void => {
      this.flags |= ENDED;
      if (error === undefined) endings.delete(this);
      else endings.set(this, error);
      this.tearDown();
      spreadEnd(this);
    };
    if (this.subs || this.firstStep) schedule(this, finish);
    else held(finish, 0);
  }

  /** Ends the stream with what user code threw. */
  crash(error: unknown): void {
    endWithThrown(asEndPayload(error), (payload) => {
      if (this.closing) throw payload;
      this.end(payload);
    });
  }

  /** Sets the value without an emission. */
  seed(value: T): void {
    this.current = value;
    this.hasValue = true;
    this.answer = undefined;
    this.restamp();
  }

  settle(): void {
    const below = everythingBelow(this);
    for (const node of below) {
      if (node instanceof Stream) pull(node);
      else if (node instanceof Observer) keepNews(node);
    }
    for (const node of [this, ...below]) if (node instanceof Stream) node.emittedIn = -1;
  }

  protected restamp(): void {
    this.stamp = ++this.stamps;
  }

  /** Takes an emitted value, unless `equals` finds it no change. */
  protected accept(value: T, cause: number): boolean {
    if (this.equals !== undefined && this.hasValue && this.equals(this.current as T, value))
      return false;
    this.seed(value);
    this.emitted = this.stamp;
    this.emittedIn = engine.wave;
    this.cause = cause;
    return true;
  }

  /** Makes an emission the start of a change. */
  protected publish(value: T): void {
    // Held watchers do not pull, so operators above them would miss the value that this replaces.
    if (heldWatchers.size && !this.releaseHeld) this.settle();
    if (this.accept(value, ++causes)) {
      const mute = this.options.autoDirty === false && !this.releaseHeld;
      this.flags = mute ? this.flags | MUTE : this.flags & ~MUTE;
      engine.epoch++;
      mark(this);
    }
    this.closeDirty();
  }

  /** Whether an emission needs no more than to be stored and passed on. */
  isPlain(): boolean {
    return (
      this.subs !== undefined &&
      this.equals === undefined &&
      this.options.autoDirty !== false &&
      heldWatchers.size === 0
    );
  }

  /** `publish` for a plain stream while nothing else is under way. */
  publishAlone(value: T): void {
    this.accept(value, ++causes);
    this.flags &= ~MUTE;
    engine.epoch++;
    propagate(this, causes);
  }

  protected publishLater(value: T): void {
    schedule(this, () => this.publish(value));
  }

  protected reset(): void {
    if (!this.hasValue) return;
    this.current = this.options.initial;
    this.hasValue = "initial" in this.options;
    this.restamp();
    engine.epoch++;
  }

  private mustWait(): boolean {
    return (
      this.subs !== undefined &&
      (this.emittedIn === engine.wave || !!this.firstStep || stepsAreWaiting())
    );
  }

  private openDirty(): void {
    if (this.releaseHeld) return;
    this.releaseHeld = holdBelow(this);
    this.flags &= ~MUTE;
    mark(this);
  }

  private closeDirty(): void {
    if (!this.releaseHeld) return;
    this.releaseHeld();
    this.releaseHeld = undefined;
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
