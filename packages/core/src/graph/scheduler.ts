import { engine } from "./engine.js";
import { STALE } from "./flags.js";
import { hooks } from "./hooks.js";
import { clearJournal } from "./journal.js";
import type { Watcher } from "./node.js";
import { pull } from "./pull.js";

/** Watchers may set one another off for this many rounds before we look for a cycle. */
const TRUSTED_ROUNDS = 100;
/** After those rounds, a watcher that sets off others this often is in one. */
const CYCLE_RUNS = 50;

const queue: (Watcher | undefined)[] = [];
const urgent: (() => void)[] = [];
const errors = /* @__PURE__ */ new Set<unknown>();

export function enqueue(watcher: Watcher): void {
  queue[engine.queued++] = watcher;
}

export function nothingIsQueued(): boolean {
  return engine.queued === 0 && urgent.length === 0;
}

/** Has a message sent before the next watcher runs. */
export function sendSoon(send: () => void): void {
  urgent.push(send);
  engine.chores = true;
}

/** Keeps an error for the outermost write to throw, so that it stops nobody else. */
export function report(error: unknown): void {
  errors.add(error);
  engine.chores = true;
}

export function attempt(fn: () => void): void {
  try {
    fn();
  } catch (error) {
    report(error);
  }
}

export function hold(): void {
  engine.holds++;
}

/** Gives up a hold. Before the last is given up, all that it held back runs. */
export function release(): void {
  if (engine.holds === 1) {
    if (engine.queued !== 0 || engine.chores) flush();
    engine.wave++;
  }
  engine.holds--;
}

/** For a holder that has failed. If a watcher throws as well, neither error is lost. */
export function releaseAndThrow(error: unknown): never {
  if (engine.holds === 1) report(error);
  release();
  throw error;
}

/** Calls `fn` with watchers held back, then lets them run. */
export function held<Argument, Result>(
  fn: (argument: Argument) => Result,
  argument: Argument,
): Result {
  let result: Result;
  hold();
  try {
    result = fn(argument);
  } catch (error) {
    releaseAndThrow(error);
  }
  release();
  return result;
}

function flush(): void {
  do {
    if (engine.chores) hooks.beginWave?.();
    runWatchers();
  } while (engine.chores && hooks.nextWave?.());
  if (engine.chores) finishChores();
}

function runWatchers(): void {
  let round = 0;
  let roundEnd = engine.queued;
  let suspects: Map<Watcher, number> | undefined;
  for (let index = 0; ; index++) {
    if (urgent.length !== 0) sendUrgent();
    if (index === roundEnd) {
      if (index === engine.queued) break;
      roundEnd = engine.queued;
      if (++round > TRUSTED_ROUNDS) suspects ??= new Map();
    }
    const watcher = queue[index] as Watcher;
    queue[index] = undefined;
    try {
      if (suspects === undefined) watcher.run();
      else runSuspect(watcher, suspects);
    } catch (error) {
      report(error);
    }
  }
  engine.queued = 0;
}

function sendUrgent(): void {
  for (const send of urgent) attempt(send);
  urgent.length = 0;
}

function runSuspect(watcher: Watcher, suspects: Map<Watcher, number>): void {
  const runs = suspects.get(watcher) ?? 0;
  const before = engine.queued;
  if (runs < CYCLE_RUNS) attempt(() => watcher.run());
  else if (runs === CYCLE_RUNS) {
    report(new Error("Cycle: watchers keep changing what they watch"));
    // It misses this turn, but must be left able to hear the next write.
    watcher.flags &= ~STALE;
    for (let link = watcher.deps; link; link = link.nextDep) pull(link.dep);
  }
  if (engine.queued > before) suspects.set(watcher, runs + 1);
}

function finishChores(): void {
  engine.chores = false;
  clearJournal();
  if (errors.size === 0) return;
  const all = [...errors];
  errors.clear();
  engine.wave++;
  engine.holds = 0;
  throw all.length > 1 ? new AggregateError(all, (all[0] as Error | undefined)?.message) : all[0];
}
