import { call } from "./api.js";
import { confirmed, toast } from "./dialogs.js";
import { counted } from "./format.js";
import { linkTo, queryOf, route } from "./route.js";

export type ChangeName = "pause" | "resume" | "retry" | "retry-all" | "remove";

function mayGoAhead(name: ChangeName, job: string | undefined): boolean | Promise<boolean> {
  if (name === "remove") {
    const detail = "Its data and result are deleted for good. If it is running, it is aborted.";
    return confirmed(`Remove job ${job}?`, detail, "Remove");
  }
  if (name !== "retry-all") return true;
  const detail = "Each one waits again, with all of its attempts.";
  return confirmed("Retry every failed job?", detail, "Retry all");
}

/** Makes a change, and tells how it went. */
export async function change(name: ChangeName, queue: string, job?: string): Promise<void> {
  if (!(await mayGoAhead(name, job))) return;
  try {
    const path = `api/${name}?${queryOf({ queue, job })}`;
    const { retried = 0 } = await call<{ retried?: number }>(path, { method: "POST" });
    const outcomes: Record<ChangeName, string> = {
      pause: "Paused. Running jobs go on.",
      resume: "Resumed.",
      retry: `Job ${job} will run again.`,
      "retry-all": `${counted(retried, "job")} will run again.`,
      remove: `Job ${job} is removed.`,
    };
    toast(outcomes[name]);
    if (name === "remove" && route().get("job") === job) location.replace(linkTo({ queue }));
  } catch (error) {
    toast((error as Error).message, true);
  }
}
