// One wave is one change: it is marked, pulled and heard before the next begins. A stream holds one
// value at a time, so a second emission waits here for a wave of its own.
import { engine } from "../graph/engine.js";
import { hooks } from "../graph/hooks.js";
import { attempt, hold, nothingIsQueued, release, report } from "../graph/scheduler.js";

/** An emission that causes an emission that causes … this many times is taken for a cycle. */
const MAX_CHAIN = 100_000;

interface Step {
  readonly owner: Backlog | undefined;
  readonly chain: number;
  run: (() => void) | undefined;
  next: Step | undefined;
}

/** A stream's own waiting steps, oldest first. They keep their order whatever else happens. */
export interface Backlog {
  firstStep: Step | undefined;
  lastStep: Step | undefined;
  /** Has everything below take note of the present value, ahead of the watchers' turn. */
  settle(): void;
}

/** Steps made in this wave, in order. They go ahead of older ones: effects before later causes. */
const fresh: Step[] = [];
/** Older steps; the last is next. */
const agenda: Step[] = [];
let chain = 0;
let handlers = 0;
let catchingUp = false;

export function enableWaves(): void {
  hooks.beginWave = beginWave;
  hooks.nextWave = nextWave;
}

export function stepsAreWaiting(): boolean {
  return fresh.length > 0;
}

/** Brackets an operator's handler: a read from inside one sees this wave, not later ones. */
export function countHandler(change: 1 | -1): void {
  handlers += change;
}

/** Runs a stream's step in a later wave; at once, if nothing is under way. */
export function schedule(owner: Backlog, run: () => void): void {
  hold();
  if (chain < MAX_CHAIN) {
    const step: Step = { owner, chain: chain + 1, run, next: undefined };
    if (owner.lastStep) owner.lastStep.next = step;
    else owner.firstStep = step;
    owner.lastStep = step;
    fresh.push(step);
    engine.chores = true;
    if (engine.batches || !(engine.nesting || handlers)) hooks.catchUp = catchUp;
  } else report(new Error("Cycle: watchers keep emitting on what they watch"));
  release();
}

/** Runs `run` once all that has been emitted so far is heard. Loops that use it can be stopped. */
export function defer(run: () => void): void {
  enableWaves();
  hold();
  fresh.push({ owner: undefined, chain: 0, run, next: undefined });
  engine.chores = true;
  release();
}

/** From inside a deferred step: if this wave has left nothing to do, begins the next. */
export function endWaveIfQuiet(): boolean {
  if (!nothingIsQueued() || fresh.length !== 0) return false;
  engine.wave++;
  return true;
}

/** Runs all of a stream's waiting steps now. */
export function drain(owner: Backlog): void {
  while (owner.firstStep) perform(owner.firstStep);
}

function perform(step: Step): void {
  const { owner, run } = step;
  step.run = undefined;
  if (owner) {
    owner.firstStep = step.next;
    if (!step.next) owner.lastStep = undefined;
  }
  if (run) attempt(run);
}

/** Takes the next step off `stack`; or, leaving it there, an older step of the same stream. */
function takeStep(stack: Step[]): Step | undefined {
  while (fresh.length) stack.push(fresh.pop() as Step);
  for (let step = stack.pop(); step; step = stack.pop()) {
    if (!step.run) continue;
    const oldest = step.owner?.firstStep ?? step;
    if (oldest !== step) stack.push(step);
    return oldest;
  }
  return undefined;
}

/** What the writer emitted after this wave's value waits for all that the watchers make of it. */
function beginWave(): void {
  hooks.catchUp = undefined;
  while (fresh.length) agenda.push(fresh.pop() as Step);
}

function nextWave(): boolean {
  engine.wave++;
  hooks.catchUp = undefined;
  const step = fresh.length || agenda.length ? takeStep(agenda) : undefined;
  chain = step ? step.chain : 0;
  if (step) perform(step);
  return step !== undefined;
}

/** Lets code read what it has just emitted. Operators run now; subscribers' values are kept for them. */
function catchUp(): void {
  if (engine.nesting || handlers || catchingUp) return;
  catchingUp = true;
  const stack: Step[] = [];
  const deferred: Step[] = [];
  for (let step = takeStep(stack); step; step = takeStep(stack)) {
    if (!step.owner) {
      deferred.push(step);
      continue;
    }
    step.owner.settle();
    if (fresh.length) stack.push(step);
    else {
      const outer = chain;
      chain = step.chain;
      perform(step);
      step.owner.settle();
      chain = outer;
    }
  }
  for (const step of deferred) fresh.push(step);
  hooks.catchUp = undefined;
  catchingUp = false;
}
