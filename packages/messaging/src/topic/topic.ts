import { derived, state } from "@millrace/core";
import { aSchema, aWholeNumber, check, checkOptions, parseWith, show } from "@millrace/internal";
import type { CheckpointAdapter, Schema } from "@millrace/utils";
import { aNumber, anAdapter, aShortName } from "../shared/rules.js";
import { MessageLog } from "./MessageLog.js";
import { publishRules, type Topic } from "./TopicMessage.js";

export interface TopicOptions<T> {
  /** How many of the newest messages to keep. Default: 0, which keeps all and so grows without bound. */
  maxSize?: number;
  /** Checked by `publish`, which throws; what it parses is what is published. Default: none. */
  schema?: Schema<T>;
  /** A synchronous adapter, used by one process. Default: memory, which a restart empties. */
  persistence?: CheckpointAdapter;
}

export function topic<T = unknown>(name: string, options: TopicOptions<T> = {}): Topic<T> {
  check("topic", "name", name, aShortName);
  const caller = `topic ${show(name)}`;
  checkOptions(caller, options, {
    maxSize: aWholeNumber(0),
    schema: aSchema,
    persistence: anAdapter,
  });
  const { maxSize = 0, schema, persistence } = options;
  const log = new MessageLog<T>(name, caller, maxSize, persistence);
  const newest = state(log.get(log.lastSeq));
  let isDestroyed = false;

  function checkAlive(method: string): void {
    if (isDestroyed) throw new Error(`${caller}: ${method} cannot be used after destroy()`);
  }

  return {
    name,
    depth: derived([newest], () => log.size, { name: `${name}.depth` }),
    latest: derived([newest], () => newest.get(), { name: `${name}.latest` }),
    publish(given, publishOptions) {
      checkAlive("publish");
      checkOptions(caller, publishOptions, publishRules);
      const value = schema ? parseWith<T>(caller, schema, given) : given;
      const { key, headers } = publishOptions ?? {};
      const message = log.append({
        value,
        timestamp: Date.now(),
        key,
        headers: headers && { ...headers },
      });
      newest.set(message);
      return message.seq;
    },
    get(seq) {
      checkAlive("get");
      check(caller, "seq", seq, aNumber);
      return log.get(seq);
    },
    slice(from = 1, to = Infinity) {
      checkAlive("slice");
      check(caller, "from", from, aNumber);
      check(caller, "to", to, aNumber);
      const first = Math.max(Math.ceil(from), log.firstSeq);
      const length = Math.floor(Math.min(to, log.lastSeq)) - first + 1;
      return Array.from({ length }, (_, i) => log.get(first + i)).filter(
        (found) => found !== undefined,
      );
    },
    destroy() {
      isDestroyed = true;
      log.forget();
    },
  };
}
