import { type CancelTimer, startTimer } from "@millrace/internal";
import { tryThen } from "../base/MaybePromise.js";
import type { JobStore } from "./store/JobStore.js";

/** After its timeout, `close` waits this long for jobs to be handed back, if storage is answering. */
const HAND_BACK_MS = 2000;
/** Storage that has not answered for this long is taken to be away. */
const SILENCE_MS = 400;

interface ClosingQueue {
  readonly store: JobStore;
  abort(): void;
  /** Called before the wait ends without storage's answer. */
  giveUp(): void;
}

/** Aborts what still runs after `timeout`, and from then on waits only for storage that answers. */
export function awaitClose(
  ended: Promise<void>,
  timeout: number,
  queue: ClosingQueue,
): Promise<void> {
  const { store } = queue;
  const timers: CancelTimer[] = [];
  let hasAnswered = !store.isAsync;
  const answered = (): void => {
    hasAnswered = true;
  };
  if (!hasAnswered)
    tryThen(
      () => store.getProgress([]),
      answered,
      () => {},
    );
  const gaveUp = new Promise<void>((resolve) => {
    const giveUp = (): void => {
      queue.giveUp();
      resolve();
    };
    timers.push(
      startTimer(timeout, () => queue.abort()),
      startTimer(Math.max(timeout, SILENCE_MS), () => hasAnswered || giveUp()),
      startTimer(timeout + HAND_BACK_MS, giveUp),
    );
  });
  return Promise.race([ended, gaveUp]).finally(() => {
    for (const cancel of timers) cancel();
  });
}
