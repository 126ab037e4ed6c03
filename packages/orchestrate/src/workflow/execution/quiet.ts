import { afterIo } from "@millrace/internal";

/** Runs on synchronous storage never wait for I/O, so after each slice they let others have a turn. */
const SLICE_MS = 10;

/** Taken at import, since fake timers must not hold it up. */
const nextTick = /* @__PURE__ */ (() =>
  (globalThis as { process?: { nextTick?(fire: () => void): void } }).process?.nextTick)();

let sliceBeganAt: number | undefined;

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
  if (sliceBeganAt === undefined) {
    sliceBeganAt = Date.now();
    afterIo(() => {
      sliceBeganAt = undefined;
    });
  }
  if (Math.abs(Date.now() - sliceBeganAt) > SLICE_MS) afterIo(fire);
  else fire();
}

/** A new one each time, so that what waits on it can be collected. */
export function never(): Promise<never> {
  return new Promise(() => {});
}
