import { aDuration, aPositiveDuration, check, startInterval, startTimer } from "@millrace/internal";
import type { Store } from "../store.js";
import { batch } from "../stores/batch.js";
import { coldSource } from "../streams/coldSource.js";

/** Emits 0 once, `ms` after the first subscriber comes, then completes. */
export function fromTimer(ms: number): Store<number> {
  check("fromTimer", "ms", ms, aDuration);
  return coldSource<number>({ kind: "fromTimer" }, ({ emit, complete }) =>
    startTimer(ms, () =>
      batch(() => {
        emit(0);
        complete();
      }),
    ),
  );
}

/** Emits 0, 1, 2, … every `ms` while it has subscribers. */
export function interval(ms: number): Store<number> {
  check("interval", "ms", ms, aPositiveDuration);
  return coldSource<number>({ kind: "interval" }, ({ emit }) => {
    let count = 0;
    return startInterval(ms, () => emit(count++));
  });
}
