import type { QueueRuntime } from "./QueueRuntime.js";
import type { Runner } from "./worker/Runner.js";

/** The key under which a queue's topic offers its port. */
export const QUEUE_PORT: unique symbol = /* @__PURE__ */ Symbol.for("millrace.queuePort");

/** The inside of a queue, for the parts of this package that lend it workers or show it. */
export interface QueuePort {
  readonly runtime: QueueRuntime;
  /** What runs the queue's own processor, if it has one. */
  readonly runner: Runner | undefined;
}

/** Gives undefined for any topic that is not a queue's. */
export function portOf(topic: object): QueuePort | undefined {
  return (topic as { [QUEUE_PORT]?: QueuePort })[QUEUE_PORT];
}
