import { engine, hooks } from "./engine.js";
import { STALE } from "./flags.js";
import type { Watcher } from "./node.js";
import { pull } from "./pull.js";
import { clearUndoLog } from "./undoLog.js";

/** Watchers may set one another off for this many rounds before we look for a cycle. */
const UNCOUNTED_ROUNDS = 100;
/** After those rounds, a watcher that sets off others this often is in one. */
const CYCLE_RUNS = 50;

const queue: (Watcher | undefined)[] = [];
const messages: (() => void)[] = [];
const errors = /* @__PURE__ */ new Set<unknown>();

export function enqueue(watcher: Watcher): void {
  queue[engine.queued++] = watcher;
}

export function nothingIsQueued(): boolean {
  return engine.queued === 0 && messages.length === 0;
}

/** Has a message sent before the next watcher runs. */
export function queueMessage(send: () => void): void {
  messages.push(send);
  engine.extras = true;
}

/** Keeps an error for the outermost write to throw, so that it stops nobody else. */
export function collectError(error: unknown): void {
  errors.add(error);
  engine.extras = true;
}

export function runCatching(fn: () => void): void {
  try {
    fn();
  } catch (error) {
    collectError(error);
  }
}

export function hold(): void {
  engine.holds++;
}

/** Gives up a hold. Before the last is given up, all that it held back runs. */
export function release(): void {
  if (engine.holds === 1) {
    if (engine.queued !== 0 || engine.extras) flush();
    engine.wave++;
  }
  engine.holds--;
}

/** For a holder that has failed. If a watcher throws as well, neither error is lost. */
export function releaseAndThrow(error: unknown): never {
  if (engine.holds === 1) collectError(error);
  release();
  throw error;
}

/** Calls `fn` with watchers held back, then lets them run. */
export function withHold<Argument, Result>(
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
    if (engine.extras) hooks.nextRound?.();
    runWatchers();
  } while (engine.extras && hooks.nextWave?.());
  if (engine.extras) finishFlush();
}

function runWatchers(): void {
  let round = 0;
  let roundEnd = engine.queued;
  let runCounts: Map<Watcher, number> | undefined;
  for (let index = 0; ; index++) {
    if (messages.length !== 0) sendMessages();
    if (index === roundEnd) {
      if (index === engine.queued) break;
      if (engine.extras) hooks.nextRound?.();
      roundEnd = engine.queued;
      if (++round > UNCOUNTED_ROUNDS) runCounts ??= new Map();
    }
    const watcher = queue[index] as Watcher;
    queue[index] = undefined;
    try {
      if (runCounts === undefined) watcher.run();
      else runCounted(watcher, runCounts);
    } catch (error) {
      collectError(error);
    }
  }
  engine.queued = 0;
}

function sendMessages(): void {
  for (const send of messages) runCatching(send);
  messages.length = 0;
}

function runCounted(watcher: Watcher, runCounts: Map<Watcher, number>): void {
  const runs = runCounts.get(watcher) ?? 0;
  const before = engine.queued;
  if (runs < CYCLE_RUNS) runCatching(() => watcher.run());
  else if (runs === CYCLE_RUNS) {
    collectError(new Error("Cycle: watchers keep changing what they watch"));
    // It misses this turn, but must be left able to hear the next write.
    watcher.flags &= ~STALE;
    for (let link = watcher.deps; link; link = link.nextDep) pull(link.dep);
  }
  if (engine.queued > before) runCounts.set(watcher, runs + 1);
}

function finishFlush(): void {
  engine.extras = false;
  clearUndoLog();
  if (!errors.size) return;
  const all = [...errors];
  errors.clear();
  engine.wave++;
  engine.holds = 0;
  throw all.length > 1 ? new AggregateError(all, (all[0] as Error | undefined)?.message) : all[0];
}
