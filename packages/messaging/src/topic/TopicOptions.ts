import { aSchema, aWholeNumber, type Rules } from "@millrace/internal";
import type { CheckpointAdapter, Schema } from "@millrace/utils";
import { anAdapter } from "../base/rules.js";

export interface TopicOptions<T> {
  /**
   * How many of the newest messages to keep, read or not. Default: 0, which keeps all and so grows
   * without bound. A subscription or a peer that falls further behind misses messages.
   */
  maxSize?: number;
  /** Checked by `publish`, which throws; what it parses is what is published. Default: none. */
  schema?: Schema<T>;
  /** The largest stored size of a value. Default: 8 MiB on storage, none in memory. */
  maxPayloadBytes?: number;
  /**
   * A synchronous adapter (one process), `sqliteAdapter` (one machine) or `postgresAdapter`.
   * Default: memory, which a restart empties.
   */
  persistence?: CheckpointAdapter;
}

export const topicRules: Rules<TopicOptions<unknown>> = {
  maxSize: /* @__PURE__ */ aWholeNumber(0),
  schema: aSchema,
  maxPayloadBytes: /* @__PURE__ */ aWholeNumber(1),
  persistence: anAdapter,
};
