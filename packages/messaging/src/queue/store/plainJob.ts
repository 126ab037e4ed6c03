import type { Payload } from "../../base/Payloads.js";
import type { NewJob } from "./JobStore.js";

/** A job with no options. */
export function plainJob(data: Payload): NewJob {
  return {
    data,
    priority: 0,
    runAt: 0,
    delay: 0,
    group: undefined,
    dedupeKey: undefined,
    envelope: undefined,
  };
}
