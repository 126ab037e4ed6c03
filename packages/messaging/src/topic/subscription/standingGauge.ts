import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { ErrorStore } from "../../base/ErrorStore.js";
import { Gauge } from "../Gauge.js";
import type { MessageLog } from "../MessageLog.js";
import type { Cursor } from "../store/Cursor.js";

export interface SubscriptionCounts {
  readonly backlog: number;
  readonly pending: number;
  readonly missed: number;
}

/** A subscription's counts, which also change by themselves when a lease ends. */
export function standingGauge(
  name: string,
  log: MessageLog,
  cursor: Cursor,
  errors: ErrorStore,
): Gauge<SubscriptionCounts> {
  const alarm = new DeadlineTimer(() => gauge.look(), { keepAlive: false });
  const gauge: Gauge<SubscriptionCounts> = new Gauge(log, errors, {
    name,
    initial: { backlog: 0, pending: 0, missed: 0 },
    look: () => cursor.look(),
    onWatched: (isWatched) => (isWatched ? gauge.look() : alarm.cancel()),
    read() {
      const { position, missed, leased, returned, changesInMs } = cursor.counts();
      const { first, last } = log.store.counts();
      if (gauge.isWatched && leased > 0) alarm.within(changesInMs);
      return {
        backlog: Math.max(last + 1 - Math.max(position, first), 0) + returned,
        pending: leased,
        missed: missed + Math.max(first - position, 0),
      };
    },
  });
  return gauge;
}
