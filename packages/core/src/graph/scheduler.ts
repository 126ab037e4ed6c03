import { HELD, STALE } from "./flags.js";
import { hooks } from "./hooks.js";
import { clearJournal, journal } from "./journal.js";
import type { Watcher } from "./node.js";
import { pull } from "./pull.js";

/** Watchers may set one another off for this many rounds before we look for a cycle. */
const TRUSTED_ROUNDS = 100;
/** After those rounds, a watcher that sets off others this often is in one. */
const CYCLE_RUNS = 50;

/** Watchers wait while this is above 0: in a batch, a read, an effect, or the flush itself. */
export let holds = 0;

const queue: (Watcher | undefined)[] = [];
let queued = 0;

/** Messages that go out before the next watcher runs. */
export const urgent: (() => void)[] = [];

let errors: Set<unknown> | undefined;

export function enqueue(watcher: Watcher): void {
  queue[queued++] = watcher;
}

/** Keeps an error for the outermost write to throw, so that it stops nobody else. */
export function report(error: unknown): void {
  errors ??= new Set();
  errors.add(error);
}

export function attempt(fn: () => void): void {
  try {
    fn();
  } catch (error) {
    report(error);
  }
}

export function hold(): void {
  holds++;
}

export function release(): void {
  if (holds > 1) holds--;
  else flush();
}

/** Runs the queued watchers, wave after wave, and gives up the last hold. */
function flush(): void {
  do {
    hooks.beginWave?.();
    runWatchers();
  } while (hooks.nextWave?.());
  if (journal.size) clearJournal();
  holds = 0;
  if (errors) throwErrors([...errors]);
}

function runWatchers(): void {
  let round = 0;
  let roundEnd = queued;
  let suspects: Map<Watcher, number> | undefined;
  for (let index = 0; ; index++) {
    if (urgent.length) sendUrgent();
    if (index === queued) break;
    if (index === roundEnd) {
      roundEnd = queued;
      if (++round > TRUSTED_ROUNDS) suspects ??= new Map();
    }
    const watcher = queue[index] as Watcher;
    queue[index] = undefined;
    try {
      if (watcher.flags & HELD) continue;
      if (suspects) runSuspect(watcher, suspects);
      else watcher.run();
    } catch (error) {
      report(error);
    }
  }
  queued = 0;
}

function sendUrgent(): void {
  for (const send of urgent) attempt(send);
  urgent.length = 0;
}

function runSuspect(watcher: Watcher, suspects: Map<Watcher, number>): void {
  const runs = suspects.get(watcher) ?? 0;
  const before = queued;
  if (runs < CYCLE_RUNS) attempt(() => watcher.run());
  else if (runs === CYCLE_RUNS) {
    report(new Error("Cycle: watchers keep changing what they watch"));
    // It misses this turn, but must be left able to hear the next write.
    watcher.flags &= ~STALE;
    for (let link = watcher.deps; link; link = link.nextDep) pull(link.dep);
  }
  if (queued > before) suspects.set(watcher, runs + 1);
}

function throwErrors(all: unknown[]): never {
  errors = undefined;
  throw all.length > 1 ? new AggregateError(all, (all[0] as Error | undefined)?.message) : all[0];
}
