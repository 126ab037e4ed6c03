import { engine } from "../graph/engine.js";
import {
  ENDED,
  EXTERNAL,
  FAILED,
  NO_DIRTY,
  RUNNING,
  STALE,
  UNDOABLE,
  WANTS_DIRTY,
} from "../graph/flags.js";
import { runCatching, withHold } from "../graph/flush.js";
import { createLink, detach } from "../graph/links.js";
import { mark, queueDirty } from "../graph/mark.js";
import { type Box, type DirtyListener, hasUnseenValue, type Link, same } from "../graph/node.js";
import { pull, uninterrupted } from "../graph/pull.js";
import { hasSameInputs, recordUndo, type UndoEntry, undoLog } from "../graph/undoLog.js";
import { DATA, DIRTY, END, RESOLVED, STATE } from "../protocol/messages.js";
import { asEndPayload } from "../protocol/Sink.js";
import type { StoreNode } from "../stores/storeNode.js";
import { endErrors, type Receiver } from "./broadcast.js";
import { ensureDryRun } from "./dryRun.js";
import { firstEmitter } from "./emissionOrder.js";
import { Stream, type StreamOptions } from "./Stream.js";
import type { Init, OperatorHandler } from "./types.js";
import { endWithThrown } from "./unhandledErrors.js";
import { countHandler, type Place } from "./waves.js";

interface Input {
  readonly index: number;
  readonly link: Link;
  /** The handler has had a DIRTY from it, and awaits the answer. */
  dirty: boolean;
}

type UndoState<T> = Pick<
  OperatorNode<T>,
  "current" | "hasValue" | "emitted" | "fallback" | "dryRunDone" | "accumulator"
>;

const causeOf = ({ dep }: Link): number => (dep instanceof Stream ? dep.cause : 0);

/**
 * A stream computed from others. It is pulled like a derived store, and only then, with every input
 * fresh, is the change replayed to its handler as messages. So it cannot glitch.
 */
export class OperatorNode<T> extends Stream<T> implements DirtyListener, Receiver {
  readonly inputs: readonly Input[];
  /** Whether `fallback` is the result of a dry run on the present inputs. */
  dryRunDone = false;
  /** A built-in operator's own state. */
  accumulator: unknown = undefined;
  #handler: OperatorHandler | undefined;
  /** Identifies the connection, so that actions kept from an earlier one do nothing. */
  #connection = 0;
  #seeded = false;
  /** While a pull replays a change: the cause of the message being handled. Otherwise -1. */
  #cause = -1;
  /** Whether the message being handled may still replace an emission that nobody has heard. */
  #mayReplace = false;
  #handling = 0;
  /** The input whose message is being handled, and the one that led to the last emission. */
  #from: Input | undefined;
  #emittedFrom: Input | undefined;

  /** Without WANTS_DIRTY in `flags`, the handler gets no STATE messages and all of them pass through. */
  constructor(
    flags: number,
    deps: readonly StoreNode[],
    readonly init: Init<T>,
    options: StreamOptions<T>,
  ) {
    super(flags, options);
    this.inputs = deps.map((dep, index) => ({ index, link: createLink(dep, this), dirty: false }));
    this.#chain(this.inputs);
  }

  override read(): T {
    if (this.needsDryRun()) ensureDryRun(this);
    return super.read();
  }

  override hasCurrentValue(): boolean {
    if (this.needsDryRun()) ensureDryRun(this);
    return super.hasCurrentValue();
  }

  needsDryRun(): boolean {
    return (
      !this.hasValue && !this.dryRunDone && !this.options.getter && !this.#isCompletedForReaders()
    );
  }

  /** Those who are still attached must not see it follow its inputs after its end. */
  #isCompletedForReaders(): boolean {
    return this.subs !== undefined && !!(this.flags & ENDED) && !endErrors.has(this);
  }

  override join(link: Link): boolean {
    if (!super.join(link)) return false;
    this.#chain(this.inputs);
    for (const { link } of this.inputs) link.seen = link.dep.stamp;
    // It is about to be marked stale, and so must be the subscribers that outlived its end.
    if (this.subs !== link) mark(this);
    return true;
  }

  override forgetLastConnection(): void {
    super.forgetLastConnection();
    if (!this.dryRunDone || !this.fallback || this.fallback.leftover) this.#dropFallback();
  }

  override placeInRound(): Place {
    const cause = this.#cause;
    if (cause < 0) return "recent";
    const first = firstEmitter();
    if (first && (cause === 0 || cause >= first.cause)) return "leading";
    return this.emittedIn === engine.wave ? "trailing" : "recent";
  }

  protected connect(): void {
    // A built-in operator's `equals` counts its present value, as a derived store's does.
    if (
      this.equals &&
      this.options.cold &&
      this.hasCurrentValue() &&
      this.fallback?.failed === false
    ) {
      this.current = this.fallback.value as T;
      this.hasValue = true;
      this.fallback = undefined;
    }
    const connection = ++this.#connection;
    const live = (): boolean => connection === this.#connection;
    const handler = this.init(
      {
        emit: (value) => void (live() && this.#emit(value)),
        signal: (signal) => void (live() && this.#signal(signal)),
        complete: () => void (live() && this.end()),
        error: (error) => void (live() && this.end(asEndPayload(error))),
        disconnect: (index) => void (live() && this.#drop(index)),
        seed: (value) => void (live() && this.#seed(value)),
      },
      true,
    );
    if (live()) this.#handler = handler;
  }

  protected disconnect(): void {
    this.#connection++;
    this.#handler = undefined;
    // A batch cannot take it back to a connection that has closed.
    this.flags &= ~UNDOABLE;
    for (const input of this.inputs) input.dirty = false;
    this.#chain(this.inputs);
    detach(this.deps);
    // With no connection it follows its inputs by dry runs, starting from its last emission.
    if (this.flags & ENDED || this.#seeded || "initial" in this.options || this.options.getter)
      return;
    if (this.hasValue) this.fallback = { value: this.current, failed: false, leftover: true };
    this.current = undefined;
    this.hasValue = this.dryRunDone = false;
  }

  /** An emission that no input caused is not undone when the inputs go back. */
  protected override publish(value: T): void {
    this.flags &= ~UNDOABLE;
    super.publish(value);
  }

  announce(): void {
    if (!(this.flags & STALE)) return;
    if (!this.inputs.some((input) => input.dirty) && !this.unblock) this.flags |= NO_DIRTY;
    this.#sendDirty();
  }

  override recompute(): void {
    if (!this.connected && (this.options.getter || !this.#isCompletedForReaders()))
      this.#recomputeDisconnected();
    if (this.#handler === undefined) return;
    if (engine.batches) {
      const { current, hasValue, emitted, fallback, dryRunDone, accumulator } = this;
      recordUndo(this, {
        current,
        hasValue,
        emitted,
        fallback,
        dryRunDone,
        accumulator,
      } satisfies UndoState<T>);
    }
    uninterrupted(this.#replay);
    if (this.flags & UNDOABLE) this.#restoreIfUndone(undoLog.get(this) as UndoEntry);
  }

  receive(link: Link, type: number, payload: unknown): void {
    pull(this);
    const input = this.inputs.find((candidate) => candidate.link === link);
    if (!input || !link.prevSub) return;
    if (type === END) detach(link, true);
    if (type === END || this.flags & WANTS_DIRTY) this.#handle(input, type, payload);
    else this.signal(payload);
  }

  #recomputeDisconnected(): void {
    let changed = false;
    for (const { link } of this.inputs) {
      changed ||= !same(link.seen, link.dep.stamp);
      link.seen = link.dep.stamp;
    }
    if (this.options.getter) super.recompute();
    else if (changed && !this.hasValue) {
      if (this.prepared) this.fallback = undefined;
      this.dryRunDone = false;
      this.restamp();
    }
  }

  #dropFallback(): void {
    this.dryRunDone = false;
    if (!this.fallback || this.options.getter) return;
    this.fallback = undefined;
    this.restamp();
    engine.epoch++;
  }

  readonly #replay = (): void => {
    const { inputs } = this;
    if (this.flags & WANTS_DIRTY) this.#sendDirty();
    this.#mayReplace = true;
    if (inputs.length === 1) this.#deliver(inputs[0] as Input);
    else {
      const due = inputs.filter(({ link, dirty }) => dirty || !same(link.seen, link.dep.stamp));
      for (const input of due.sort((a, b) => causeOf(a.link) - causeOf(b.link))) {
        if (this.#forwards()) this.#mayReplace = true;
        this.#deliver(input);
      }
    }
    this.#cause = -1;
  };

  /** An operator that has forwarded DIRTY has promised one answer, so its last emission stands. */
  #forwards(): boolean {
    return (this.flags & (WANTS_DIRTY | NO_DIRTY)) === WANTS_DIRTY;
  }

  #sendDirty(): void {
    for (const input of this.inputs) {
      const { dep, prevSub } = input.link;
      if (input.dirty || !prevSub || dep.flags & NO_DIRTY) continue;
      if (dep.flags & STALE || hasUnseenValue(input.link) || (dep as Partial<Stream<T>>).unblock) {
        input.dirty = true;
        this.#handle(input, STATE, DIRTY);
      }
    }
  }

  #deliver(input: Input): void {
    const { link } = input;
    const { dep } = link;
    if (link.prevSub === undefined) return;
    const unseen = hasUnseenValue(link);
    // The input changed without an emission, as when it is seeded.
    if (!unseen && !same(link.seen, dep.stamp) && this.dryRunDone && !this.hasValue) {
      this.dryRunDone = false;
      this.restamp();
    }
    link.seen = dep.stamp;
    this.#from = input;
    this.#cause = dep.flags & EXTERNAL ? (dep as Stream<unknown>).cause : 0;
    if (unseen) {
      input.dirty = this.dryRunDone = false;
      if (dep.flags & FAILED) this.#passThrown(input, (dep.stamp as Box).value);
      else this.#handle(input, DATA, dep.read());
    } else if (input.dirty && !(dep as Partial<Stream<T>>).unblock) {
      input.dirty = false;
      this.#handle(input, STATE, RESOLVED);
    }
  }

  #passThrown(input: Input, error: unknown): void {
    detach(input.link, true);
    endWithThrown(asEndPayload(error), (payload) => this.#handle(input, END, payload));
  }

  #handle(input: Input, type: number, payload: unknown): void {
    const handler = this.#handler;
    if (handler === undefined || this.closing) return;
    countHandler(1);
    this.#handling++;
    try {
      handler(input.index, type, payload);
    } catch (error) {
      runCatching(() => this.throwInto(error));
    }
    this.#handling--;
    countHandler(-1);
  }

  #emit(value: T): void {
    if (this.#cause < 0) this.emit(value);
    else if (!this.closing) this.#emitInPull(value);
  }

  #emitInPull(value: T): void {
    const undelivered = this.emittedIn === engine.wave;
    // Two source emissions are two changes, and both must be heard. A write joins either.
    const oneChange =
      this.cause === this.#cause || this.cause === 0 || (this.#cause === 0 && this.#forwards());
    // Only a handler that has promised one answer may replace one input's value with another's.
    const sameInput = this.#emittedFrom === this.#from || this.inputs.length === 1;
    const replaces = this.#mayReplace && oneChange && (sameInput || this.#forwards());
    this.#mayReplace = false;
    this.#emittedFrom = this.#from;
    if (this.firstPending !== undefined || (undelivered && !replaces)) this.publishLater(value);
    // The pull that brought us here is on its way down to everything below: no marking is needed.
    else if (this.accept(value, this.#cause) && this.options.autoDirty !== false)
      this.flags &= ~NO_DIRTY;
  }

  /** The graph itself announces and resolves the changes that a handler is told of. */
  #signal(signal: unknown): void {
    if (!this.#handling || (signal !== DIRTY && signal !== RESOLVED)) this.signal(signal);
    else if (signal === DIRTY && this.flags & NO_DIRTY) this.#forwardDirty();
  }

  #forwardDirty(): void {
    this.flags &= ~NO_DIRTY;
    for (let link = this.subs; link; link = link.nextSub) {
      if (link.sub.flags & WANTS_DIRTY) queueDirty(link.sub as DirtyListener);
    }
  }

  #seed(value: T): void {
    this.#seeded = true;
    const unchanged =
      (this.hasValue || this.fallback) && same(this.fallback?.value ?? this.current, value);
    const { stamp } = this;
    this.seed(value);
    if (unchanged) this.stamp = stamp;
    else if (!(this.flags & RUNNING)) {
      engine.epoch++;
      if (this.#handler) withHold(mark, this);
    }
  }

  #drop(index: number | undefined): void {
    const dropped = index === undefined ? this.inputs : this.inputs.slice(index, index + 1);
    withHold(() => {
      for (const { link } of dropped) detach(link, true);
      if (this.connected) this.#chain(this.inputs.filter(({ link }) => link.prevSub));
    }, 0);
  }

  #chain(inputs: readonly Input[]): void {
    this.deps = inputs[0]?.link;
    for (const [position, { link }] of inputs.entries()) link.nextDep = inputs[position + 1]?.link;
  }

  #restoreIfUndone(entry: UndoEntry): void {
    if (!hasSameInputs(this, entry) || this.firstPending) return;
    Object.assign(this, entry.extra as UndoState<T>, { stamp: entry.stamp, emittedIn: -1 });
  }
}
