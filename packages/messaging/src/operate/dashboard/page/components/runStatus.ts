import type { WorkflowRunRow, WorkflowSummary } from "../../PageData.js";
import { fromNow } from "../format.js";

/** What is wrong with a workflow, if anything is. */
export function troubleOf({ problem, lacksWorker }: WorkflowSummary): string | undefined {
  if (problem !== undefined) return "unreachable";
  return lacksWorker ? "no worker" : undefined;
}

/** What an unfinished run is waiting for, in a few words. */
export function describeWait(run: WorkflowRunRow): string | undefined {
  const { status, waitingFor, wakeAt } = run;
  if (status !== "waiting" && status !== "queued") return undefined;
  const parts = [
    waitingFor.length > 0 && `Waits for ${waitingFor.join(" or ")}`,
    wakeAt !== undefined &&
      `${waitingFor.length > 0 ? "or wakes" : wakeAt > Date.now() ? "Wakes" : "Was due"} ${fromNow(wakeAt)}`,
  ];
  return parts.filter(Boolean).join(", ") || undefined;
}
