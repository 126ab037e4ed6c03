import { afterIo } from "@millrace/internal";

/** Runs on synchronous storage never wait for I/O, so after each slice they let others have a turn. */
const SLICE_MS = 10;

// Both are taken at import, so that fake timers leave them alone.
const nextTick = /* @__PURE__ */ (() =>
  (globalThis as { process?: { nextTick?(fire: () => void): void } }).process?.nextTick)();
const realClock = /* @__PURE__ */ (() => performance)();

/** When the event loop was last seen to turn, by both clocks. */
let slice: { real: number; wall: number } | undefined;
/** What waits for the event loop to turn. */
const yielded: (() => void)[] = [];

/**
 * Calls `fire` once no promise callback is left to run, however long their chains. Node runs a tick
 * that a microtask has queued only then, and that is sooner than a turn of the event loop.
 */
export function whenQuiet(fire: () => void): void {
  if (nextTick) void Promise.resolve().then(() => nextTick(fire));
  else afterIo(fire);
}

/** Calls `fire` at once, unless the event loop has been kept from turning for too long. */
export function inTurn(fire: () => void): void {
  const now = { real: realClock.now(), wall: Date.now() };
  if (!slice) afterIo(endSlice);
  // The clocks disagree under fake timers, which would run ahead of a run that waited for its turn.
  if (!slice || Math.abs(now.real - slice.real - (now.wall - slice.wall)) > SLICE_MS / 2)
    slice = now;
  if (now.real - slice.real <= SLICE_MS) fire();
  else if (yielded.push(fire) === 1) afterIo(endSlice);
}

/** The runs go on together, and so their writes still share commits. */
function endSlice(): void {
  slice = undefined;
  for (const fire of yielded.splice(0)) inTurn(fire);
}

/** A new one each time, so that what waits on it can be collected. */
export function never(): Promise<never> {
  return new Promise(() => {});
}
