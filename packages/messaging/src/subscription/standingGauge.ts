import { Alarm } from "../shared/Alarm.js";
import type { ErrorStore } from "../shared/ErrorStore.js";
import { Gauge } from "../topic/Gauge.js";
import type { MessageLog } from "../topic/MessageLog.js";
import type { Cursor } from "../topic/store/Cursor.js";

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
  const alarm = new Alarm(() => gauge.look(), { keepAlive: false });
  const gauge: Gauge<SubscriptionCounts> = new Gauge(log, errors, {
    name,
    initial: { backlog: 0, pending: 0, missed: 0 },
    look: () => cursor.look(),
    onWatched: (isWatched) => (isWatched ? gauge.look() : alarm.cancel()),
    read() {
      const { position, missed, leased, returned, changesInMs } = cursor.glance();
      const { first, last } = log.store.glance();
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
