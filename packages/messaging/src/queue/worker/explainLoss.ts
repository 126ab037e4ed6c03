import { toError } from "@millrace/internal";
import { coded } from "../../base/errors.js";
import type { Heartbeat, Lapse } from "./Heartbeat.js";
import type { WorkerSettings } from "./WorkerSettings.js";

const NAMED_SEQS = 5;

/** The error that says which jobs a worker has lost to another, why, and what to change. */
export function explainLoss(
  settings: WorkerSettings,
  seqs: readonly number[],
  heartbeat: Heartbeat | undefined,
  lapse: Lapse | undefined,
): Error {
  const more = seqs.length > NAMED_SEQS ? ` and ${seqs.length - NAMED_SEQS} more` : "";
  const jobs = `${seqs.length === 1 ? "job" : "jobs"} ${seqs.slice(0, NAMED_SEQS).join(", ")}${more}`;
  const message = `${settings.caller}: this worker lost ${jobs} to another: ${causeOf(settings, heartbeat, lapse)}`;
  const cause = lapse?.failure ?? heartbeat?.threadError;
  const error = Object.assign(coded("MILLRACE_LEASE_LOST", message), { seqs });
  return cause
    ? Object.defineProperty(error, "cause", { value: cause, configurable: true })
    : error;
}

function causeOf(
  { leaseMs, maxBlockMs }: WorkerSettings,
  heartbeat: Heartbeat | undefined,
  lapse: Lapse | undefined,
): string {
  const raiseLease = `raise leaseMs (now ${leaseMs})`;
  if (!lapse) {
    return `the database crashed and forgot the claim, or a renewal came too late; if so, ${raiseLease}`;
  }
  const [ms, blockedMs] = [lapse.ms, lapse.blockedMs].map(Math.round) as [number, number];
  if (blockedMs < ms / 2) {
    const why = lapse.failure ? toError(lapse.failure).message : "no answer, or no free connection";
    return `no renewal reached storage for ${ms} ms (${why}). To outlast that, ${raiseLease}`;
  }
  const stoodStill = `the event loop stood still for about ${blockedMs} ms`;
  if (ms >= maxBlockMs) {
    return `${stoodStill}. Raise maxBlockMs (now ${maxBlockMs}), or run the job with inThreads`;
  }
  return heartbeat?.gotThread
    ? `${stoodStill}, and the renewing thread too: the process was stopped or the machine slept. To outlast that, ${raiseLease}`
    : `${stoodStill}, and this adapter cannot renew from a thread. Run the job with inThreads, or ${raiseLease}`;
}
