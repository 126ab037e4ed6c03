// One wave is one change: it is marked, pulled and heard before the next begins. A stream holds one
// value at a time, so a second emission waits here for a wave of its own.
//
// Events run depth first, as nested calls would: all that an emission causes comes before whatever
// was queued after that emission. A stack of events does that without growing the call stack.

import { engine, hooks } from "../graph/engine.js";
import {
  collectError,
  hold,
  nothingIsQueued,
  queueMessage,
  release,
  runCatching,
} from "../graph/flush.js";
import { clearEmitters, type Emitter, emittersFrom, firstEmitter } from "./emissionOrder.js";

/** An emission that causes an emission that causes … this many times is taken for a cycle. */
const MAX_CAUSAL_DEPTH = 100_000;
/** How many values one read may draw from iterators. They may be endless until a subscriber leaves. */
const MAX_DRAWN_BY_READ = 100_000;

interface PendingEvent {
  readonly owner: EventQueue | undefined;
  readonly causalDepth: number;
  /** Whether a read may run it ahead of the watchers' turn. */
  readonly early: boolean;
  run: (() => void) | undefined;
  next: PendingEvent | undefined;
}

/** A stream's own waiting events, oldest first. They keep their order whatever else happens. */
export interface EventQueue extends Emitter {
  firstPending: PendingEvent | undefined;
  lastPending: PendingEvent | undefined;
  /** Whether the next read must see what waits here, because the reader may have emitted it. */
  isFedByUser(): boolean;
  /** Where an event that it queues now belongs among those of this round. */
  placeInRound(): Place;
}

// Operators run when they are pulled, which may be after what they should precede, or the reverse.
// So the events of one round of watchers are kept in three lists, which run in this order.

/** What an operator made of an emission of this round, having been read before the round's end. */
const leading: PendingEvent[] = [];
const recent: PendingEvent[] = [];
/** What follows a value that is still on its way to this round's watchers. */
const trailing: PendingEvent[] = [];
const lists = { leading, recent, trailing };

export type Place = keyof typeof lists;

/** Events of earlier rounds; the last is next. */
const older: PendingEvent[] = [];
/** Messages for operators' own subscriptions, while a read catches up. */
const operatorMessages: (() => void)[] = [];
let causalDepth = 0;
let handlers = 0;
let catchingUp = false;
let drawnByRead = 0;

export function enableWaves(): void {
  hooks.nextRound = nextRound;
  hooks.nextWave = nextWave;
}

export function eventsAreWaiting(): boolean {
  return recent.length + leading.length > 0;
}

export function isCatchingUp(): boolean {
  return catchingUp;
}

/** Brackets an operator's handler: a read from inside one sees this wave, not later ones. */
export function countHandler(change: 1 | -1): void {
  handlers += change;
}

/** Runs a stream's event in a later wave; at once, if nothing is under way. */
export function queueEvent(owner: EventQueue, run: () => void): void {
  hold();
  if (causalDepth < MAX_CAUSAL_DEPTH) {
    const event = { owner, causalDepth: causalDepth + 1, early: true, run, next: undefined };
    if (owner.lastPending) owner.lastPending.next = event;
    else owner.firstPending = event;
    owner.lastPending = event;
    lists[owner.placeInRound()].push(event);
    engine.extras = true;
    if (owner.isFedByUser() && (engine.batches || !(engine.nesting || handlers)))
      hooks.catchUp = catchUp;
  } else collectError(new Error("Cycle: watchers keep emitting on what they watch"));
  release();
}

function queueOwnerless(list: PendingEvent[], early: boolean, run: () => void): void {
  enableWaves();
  hold();
  list.push({ owner: undefined, causalDepth: 0, early, run, next: undefined });
  engine.extras = true;
  release();
}

/** Runs `run` once all that has been emitted so far has passed through the operators. */
export function defer(run: () => void): void {
  queueOwnerless(recent, true, run);
}

/** `defer` for drawing a source's next value: a subscriber that leaves first stops the source. */
export function deferDraw(draw: () => void): void {
  queueOwnerless(recent, catchingUp && drawnByRead++ < MAX_DRAWN_BY_READ, draw);
}

/** Runs `run` once the watchers have heard all that has been emitted so far. */
export function deferPastWatchers(run: () => void): void {
  queueOwnerless(trailing, false, run);
}

/** Like `queueMessage`, for an operator's own subscription: a read that catches up sends it too. */
export function queueOperatorMessage(send: () => void): void {
  if (catchingUp) operatorMessages.push(send);
  else queueMessage(send);
}

/** From inside a deferred event: if this wave has left nothing to do, begins the next. */
export function endWaveIfQuiet(): boolean {
  if (!nothingIsQueued() || eventsAreWaiting() || trailing.length !== 0) return false;
  engine.wave++;
  return true;
}

/** Runs all of a stream's waiting events now. */
export function drain(owner: EventQueue): void {
  while (owner.firstPending) perform(owner.firstPending);
}

function perform(event: PendingEvent): void {
  const { owner, run } = event;
  event.run = undefined;
  if (owner) {
    owner.firstPending = event.next;
    if (!event.next) owner.lastPending = undefined;
  }
  if (run) runCatching(run);
}

/** Moves this round's events on to `stack`, so that what the next round queues goes ahead of them. */
function endRound(stack: PendingEvent[]): void {
  while (trailing.length) stack.push(trailing.pop() as PendingEvent);
  while (recent.length) stack.push(recent.pop() as PendingEvent);
  while (leading.length) stack.push(leading.pop() as PendingEvent);
  clearEmitters();
}

/** Takes the next event off `stack`; or, leaving it there, an older event of the same stream. */
function takeEvent(stack: PendingEvent[]): PendingEvent | undefined {
  while (stack.length) {
    const event = stack.pop() as PendingEvent;
    if (!event.run) continue;
    const oldest = event.owner?.firstPending ?? event;
    if (oldest !== event) stack.push(event);
    return oldest;
  }
  return undefined;
}

function nextRound(): void {
  hooks.catchUp = undefined;
  endRound(older);
}

function nextWave(): boolean {
  engine.wave++;
  nextRound();
  const event = takeEvent(older);
  causalDepth = event ? event.causalDepth : 0;
  if (event) perform(event);
  return event !== undefined;
}

/** Lets code read what it has just emitted. Operators run now; subscribers' values are kept for them. */
function catchUp(): void {
  if (engine.nesting || handlers || catchingUp) return;
  catchingUp = true;
  drawnByRead = 0;
  const outerDepth = causalDepth;
  const stack: PendingEvent[] = [];
  const late: PendingEvent[] = [];
  for (;;) {
    runOperators(stack);
    const event = takeEvent(stack);
    if (!event) break;
    if (!event.early) {
      late.push(event);
      continue;
    }
    // The value that the event replaces may date from an earlier round, and still be unheard.
    event.owner?.pullDownstream();
    if (eventsAreWaiting() || trailing.length + operatorMessages.length) stack.push(event);
    else {
      causalDepth = event.causalDepth;
      perform(event);
    }
  }
  for (const event of late) recent.push(event);
  causalDepth = outerDepth;
  hooks.catchUp = undefined;
  catchingUp = false;
}

/** The rounds of one wave, with only operators taking part. */
function runOperators(stack: PendingEvent[]): void {
  do {
    const emitted = emittersFrom(0);
    endRound(stack);
    for (const emitter of emitted) emitter.pullDownstream();
    for (const send of operatorMessages) runCatching(send);
    operatorMessages.length = 0;
  } while (firstEmitter());
  endRound(stack);
}
