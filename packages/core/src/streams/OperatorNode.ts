import { engine } from "../graph/engine.js";
import {
  ENDED,
  EXTERNAL,
  FAILED,
  JOURNALED,
  LISTENER,
  MUTE,
  RUNNING,
  STALE,
} from "../graph/flags.js";
import { hasSameInputs, journal, type Origin, remember } from "../graph/journal.js";
import { createLink, detach } from "../graph/links.js";
import { announceSoon, mark } from "../graph/mark.js";
import { hasNews, type Link, type Listener, same } from "../graph/node.js";
import { pull, uninterrupted } from "../graph/pull.js";
import type { Box, Source } from "../graph/Source.js";
import { attempt, held } from "../graph/scheduler.js";
import { DATA, DIRTY, END, RESOLVED, STATE } from "../protocol/messages.js";
import { asEndPayload } from "../protocol/Sink.js";
import type { OperatorActions, OperatorHandler } from "./operator.js";
import { Stream, type StreamOptions } from "./Stream.js";
import { ensureTrial } from "./trial.js";
import { endWithThrown } from "./unhandled.js";
import { countHandler } from "./waves.js";

/** `live` is false in a trial run, whose only purpose is to find a value for `get()`. */
export type Init<T> = (actions: OperatorActions<T>, live: boolean) => OperatorHandler;

interface Input {
  readonly index: number;
  readonly link: Link;
  /** The handler has had a DIRTY from it, and awaits the answer. */
  dirty: boolean;
}

type Held<T> = Pick<
  OperatorNode<T>,
  "current" | "hasValue" | "emitted" | "answer" | "tried" | "memory"
>;

const causeOf = ({ dep }: Link): number => (dep instanceof Stream ? dep.cause : 0);

/**
 * A stream computed from others. It is pulled like a derived store, and only then, with every input
 * fresh, is the change replayed to its handler as messages. So it cannot glitch.
 */
export class OperatorNode<T> extends Stream<T> implements Listener {
  readonly inputs: readonly Input[];
  /** Whether `answer` is the result of a trial run on the present inputs. */
  tried = false;
  /** A built-in operator's own state. */
  memory: unknown = undefined;
  #handler: OperatorHandler | undefined;
  /** Identifies the connection, so that actions kept from an earlier one do nothing. */
  #connection = 0;
  #seeded = false;
  /** While a pull replays a change: the cause of the message being handled. Otherwise -1. */
  #cause = -1;
  /** Whether the message being handled may still replace an emission that nobody has heard. */
  #mayReplace = false;
  #handling = 0;

  /** Without LISTENER in `flags`, the handler gets no STATE messages and all of them pass through. */
  constructor(
    flags: number,
    deps: readonly Source[],
    readonly init: Init<T>,
    options: StreamOptions<T>,
  ) {
    super(flags, options);
    this.inputs = deps.map((dep, index) => ({ index, link: createLink(dep, this), dirty: false }));
    this.#chain(this.inputs);
  }

  override read(): T {
    if (this.needsTrial()) ensureTrial(this);
    return super.read();
  }

  override hasPresent(): boolean {
    if (this.needsTrial()) ensureTrial(this);
    return super.hasPresent();
  }

  needsTrial(): boolean {
    return !this.hasValue && !this.tried && !this.options.getter;
  }

  override join(link: Link): boolean {
    if (!super.join(link)) return false;
    this.#chain(this.inputs);
    for (const { link } of this.inputs) link.seen = link.dep.stamp;
    this.tried = false;
    // It is about to be marked stale, and so must be the subscribers that outlived its end.
    if (this.subs !== link) mark(this);
    return true;
  }

  protected connect(): void {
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
    for (const input of this.inputs) input.dirty = false;
    this.#chain(this.inputs);
    detach(this.deps);
    // With no connection it follows its inputs by trial runs, starting from its last emission.
    if (this.flags & ENDED || this.#seeded || "initial" in this.options || this.options.getter)
      return;
    if (this.hasValue) this.answer = { value: this.current, failed: false };
    this.hasValue = this.tried = false;
  }

  /** An emission that no input caused is not undone when the inputs go back. */
  protected override publish(value: T): void {
    this.flags &= ~JOURNALED;
    super.publish(value);
  }

  announce(): void {
    if (!(this.flags & STALE)) return;
    if (!this.inputs.some((input) => input.dirty) && !this.releaseHeld) this.flags |= MUTE;
    this.#sayDirty();
  }

  override recompute(): void {
    if (!this.connected) this.#followSilently();
    if (this.#handler === undefined) return;
    if (engine.batches) {
      const { current, hasValue, emitted, answer, tried, memory } = this;
      remember(this, { current, hasValue, emitted, answer, tried, memory } satisfies Held<T>);
    }
    uninterrupted(this.#replay);
    if (this.flags & JOURNALED) this.#takeBackIfUndone(journal.get(this) as Origin);
  }

  /** An input's END or custom signal. */
  hear(link: Link, type: number, payload: unknown): void {
    pull(this);
    const input = this.inputs.find((candidate) => candidate.link === link);
    if (!input || !link.prevSub) return;
    if (type === END) detach(link, true);
    if (type === END || this.flags & LISTENER) this.#handle(input, type, payload);
    else this.signal(payload);
  }

  #followSilently(): void {
    let changed = false;
    for (const { link } of this.inputs) {
      changed ||= !same(link.seen, link.dep.stamp);
      link.seen = link.dep.stamp;
    }
    if (this.options.getter) super.recompute();
    else if (changed && !this.hasValue) {
      this.tried = false;
      this.restamp();
    }
  }

  readonly #replay = (): void => {
    const { inputs } = this;
    if (this.flags & LISTENER) this.#sayDirty();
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
    return (this.flags & (LISTENER | MUTE)) === LISTENER;
  }

  #sayDirty(): void {
    for (const input of this.inputs) {
      const { dep, prevSub } = input.link;
      if (input.dirty || !prevSub || dep.flags & MUTE) continue;
      if (dep.flags & STALE || hasNews(input.link) || (dep as Partial<Stream<T>>).releaseHeld) {
        input.dirty = true;
        this.#handle(input, STATE, DIRTY);
      }
    }
  }

  #deliver(input: Input): void {
    const { link } = input;
    const { dep } = link;
    if (link.prevSub === undefined) return;
    const news = hasNews(link);
    link.seen = dep.stamp;
    this.#cause = dep.flags & EXTERNAL ? (dep as Stream<unknown>).cause : 0;
    if (news) {
      input.dirty = this.tried = false;
      if (dep.flags & FAILED) this.#passThrown(input, (dep.stamp as Box).value);
      else this.#handle(input, DATA, dep.read());
    } else if (input.dirty && !(dep as Partial<Stream<T>>).releaseHeld) {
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
      attempt(() => this.crash(error));
    }
    this.#handling--;
    countHandler(-1);
  }

  #emit(value: T): void {
    if (this.#cause < 0) this.emit(value);
    else if (!this.closing) this.#emitInPull(value);
  }

  #emitInPull(value: T): void {
    const unheard = this.emittedIn === engine.wave;
    // Two source emissions are two changes, and both must be heard. A write joins either.
    const oneChange =
      this.cause === this.#cause || this.cause === 0 || (this.#cause === 0 && this.#forwards());
    const replaces = this.#mayReplace && oneChange;
    this.#mayReplace = false;
    if (this.firstStep !== undefined || (unheard && !replaces)) this.publishLater(value);
    // The pull that brought us here is on its way down to everything below: no marking is needed.
    else if (this.accept(value, this.#cause) && this.options.autoDirty !== false)
      this.flags &= ~MUTE;
  }

  /** The graph itself announces and resolves the changes that a handler is told of. */
  #signal(signal: unknown): void {
    if (!this.#handling || (signal !== DIRTY && signal !== RESOLVED)) this.signal(signal);
    else if (signal === DIRTY && this.flags & MUTE) this.#forwardDirty();
  }

  #forwardDirty(): void {
    this.flags &= ~MUTE;
    for (let link = this.subs; link; link = link.nextSub) {
      if (link.sub.flags & LISTENER) announceSoon(link.sub as Listener);
    }
  }

  #seed(value: T): void {
    this.#seeded = true;
    const unchanged =
      (this.hasValue || this.answer) && same(this.answer?.value ?? this.current, value);
    const { stamp } = this;
    this.seed(value);
    if (unchanged) this.stamp = stamp;
    else if (!(this.flags & RUNNING)) {
      engine.epoch++;
      if (this.#handler) held(mark, this);
    }
  }

  #drop(index: number | undefined): void {
    const dropped = index === undefined ? this.inputs : this.inputs.slice(index, index + 1);
    held(() => {
      for (const { link } of dropped) detach(link, true);
      if (this.connected) this.#chain(this.inputs.filter(({ link }) => link.prevSub));
    }, 0);
  }

  #chain(inputs: readonly Input[]): void {
    this.deps = inputs[0]?.link;
    for (const [position, { link }] of inputs.entries()) link.nextDep = inputs[position + 1]?.link;
  }

  #takeBackIfUndone(origin: Origin): void {
    if (!hasSameInputs(this, origin) || this.firstStep) return;
    Object.assign(this, origin.extra as Held<T>, { stamp: origin.stamp, emittedIn: -1 });
  }
}
