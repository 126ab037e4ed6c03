// One wave is one change: it is marked, pulled and heard before the next begins. A stream holds one
// value at a time, so a second emission waits here for a wave of its own.
import { engine, hooks } from "../graph/engine.js";
import { collectError, hold, nothingIsQueued, release, runCatching } from "../graph/flush.js";

/** An emission that causes an emission that causes … this many times is taken for a cycle. */
const MAX_CAUSAL_DEPTH = 100_000;

interface PendingEvent {
  readonly owner: EventQueue | undefined;
  readonly causalDepth: number;
  run: (() => void) | undefined;
  next: PendingEvent | undefined;
}

/** A stream's own waiting events, oldest first. They keep their order whatever else happens. */
export interface EventQueue {
  firstPending: PendingEvent | undefined;
  lastPending: PendingEvent | undefined;
  /** Runs the operators below on the present value, and queues it for the subscribers. */
  pullDownstream(): void;
}

/** Events made in this wave, in order. They go ahead of older ones: effects before later causes. */
const recent: PendingEvent[] = [];
/** Older events; the last is next. */
const older: PendingEvent[] = [];
let causalDepth = 0;
let handlers = 0;
let catchingUp = false;

export function enableWaves(): void {
  hooks.beginWave = beginWave;
  hooks.nextWave = nextWave;
}

export function eventsAreWaiting(): boolean {
  return recent.length > 0;
}

/** Brackets an operator's handler: a read from inside one sees this wave, not later ones. */
export function countHandler(change: 1 | -1): void {
  handlers += change;
}

/** Runs a stream's event in a later wave; at once, if nothing is under way. */
export function queueEvent(owner: EventQueue, run: () => void): void {
  hold();
  if (causalDepth < MAX_CAUSAL_DEPTH) {
    const event: PendingEvent = { owner, causalDepth: causalDepth + 1, run, next: undefined };
    if (owner.lastPending) owner.lastPending.next = event;
    else owner.firstPending = event;
    owner.lastPending = event;
    recent.push(event);
    engine.extras = true;
    if (engine.batches || !(engine.nesting || handlers)) hooks.catchUp = catchUp;
  } else collectError(new Error("Cycle: watchers keep emitting on what they watch"));
  release();
}

/** Runs `run` once all that has been emitted so far is heard. Loops that use it can be stopped. */
export function defer(run: () => void): void {
  enableWaves();
  hold();
  recent.push({ owner: undefined, causalDepth: 0, run, next: undefined });
  engine.extras = true;
  release();
}

/** From inside a deferred event: if this wave has left nothing to do, begins the next. */
export function endWaveIfQuiet(): boolean {
  if (!nothingIsQueued() || recent.length !== 0) return false;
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

/** Takes the next event off `stack`; or, leaving it there, an older event of the same stream. */
function takeEvent(stack: PendingEvent[]): PendingEvent | undefined {
  while (recent.length) stack.push(recent.pop() as PendingEvent);
  for (let event = stack.pop(); event; event = stack.pop()) {
    if (!event.run) continue;
    const oldest = event.owner?.firstPending ?? event;
    if (oldest !== event) stack.push(event);
    return oldest;
  }
  return undefined;
}

/** What the writer emitted after this wave's value waits for all that the watchers make of it. */
function beginWave(): void {
  hooks.catchUp = undefined;
  while (recent.length) older.push(recent.pop() as PendingEvent);
}

function nextWave(): boolean {
  engine.wave++;
  hooks.catchUp = undefined;
  const event = recent.length || older.length ? takeEvent(older) : undefined;
  causalDepth = event ? event.causalDepth : 0;
  if (event) perform(event);
  return event !== undefined;
}

/** Lets code read what it has just emitted. Operators run now; subscribers' values are kept for them. */
function catchUp(): void {
  if (engine.nesting || handlers || catchingUp) return;
  catchingUp = true;
  const stack: PendingEvent[] = [];
  const deferred: PendingEvent[] = [];
  for (let event = takeEvent(stack); event; event = takeEvent(stack)) {
    if (!event.owner) {
      deferred.push(event);
      continue;
    }
    event.owner.pullDownstream();
    if (recent.length) stack.push(event);
    else {
      const outer = causalDepth;
      causalDepth = event.causalDepth;
      perform(event);
      event.owner.pullDownstream();
      causalDepth = outer;
    }
  }
  for (const event of deferred) recent.push(event);
  hooks.catchUp = undefined;
  catchingUp = false;
}
