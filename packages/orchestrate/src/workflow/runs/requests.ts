// What the application, a parent or a child asks of a run.
import { escapeText } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { sameValue } from "../../runs/sameValue.js";
import { encodeError } from "../../storage/encoding.js";
import { runError } from "../errors.js";
import type { Interruption } from "../store/Journal.js";
import {
  type Answer,
  keyOf,
  type NewMessage,
  type Parent,
  type RunDetails,
} from "../store/WorkflowStore.js";
import type { RunRef } from "../WorkflowReport.js";
import type { Due, Submission } from "./RunStorage.js";

type Submit = (submission: Submission) => Promise<Answer>;

export interface NewRun {
  readonly ref: RunRef;
  /** Encoded. */
  readonly input: string;
  readonly details: RunDetails;
  readonly due?: Due;
  readonly parent?: Parent;
}

export function creation({ ref, input, details, due = {}, parent }: NewRun): Submission {
  const wakeAt = due.runAt ?? (due.delay ? Date.now() + due.delay : null);
  const fields = { request: input, details: JSON.stringify(details), wakeAt, parent };
  return { ref, due, request: { kind: "create", ...keyOf(ref), ...fields } };
}

/** Throws if the id was taken by a run with another input. */
export function checkSameInput({ ref, input }: NewRun, { outcome, found }: Answer): void {
  if (outcome !== "refused" || found === input) return;
  if (sameValue(decode(found as string), decode(input))) return;
  throw runError(
    "MILLRACE_RUN_MISMATCH",
    ref,
    "was started with a different input; use another id",
  );
}

export function delivery(
  ref: RunRef,
  { kind, name, key, value }: Omit<NewMessage, "sentAt">,
): Submission {
  const message = {
    kind,
    name: escapeText(name),
    key: key && escapeText(key),
    value,
    sentAt: Date.now(),
  };
  return { ref, request: { kind: "send", ...keyOf(ref), message } };
}

/** The value of a message of the kind `child`, as JSON. Its name is the child's id. */
export interface ChildOutcome {
  readonly output?: string | null | undefined;
  readonly failure?: string | null | undefined;
}

/** `change` is given the run's present interruption, and gives the next, or undefined to keep it. */
async function interrupt(
  submit: Submit,
  ref: RunRef,
  change: (present: Interruption | undefined) => Interruption | undefined,
): Promise<Answer> {
  for (let replaces: string | null = null; ; ) {
    const next = change(replaces === null ? undefined : JSON.parse(replaces));
    if (!next) return { outcome: "done" };
    const fields = { interruption: JSON.stringify(next), replaces };
    const answer = await submit({ ref, request: { kind: "interrupt", ...keyOf(ref), ...fields } });
    if (answer.outcome !== "refused") return answer;
    replaces = answer.found ?? null;
  }
}

export function requestCancel(submit: Submit, ref: RunRef, reason?: string): Promise<Answer> {
  const error = runError("MILLRACE_CANCELLED", ref, `was cancelled${reason ? `: ${reason}` : ""}`);
  const failure = encodeError(Object.assign(error, { name: "AbortError" }));
  return interrupt(submit, ref, (present) =>
    present?.status === "cancelled" ? undefined : { ...present, status: "cancelled", failure },
  );
}

/** The queue has given up on one of the run's jobs. It may say so twice for one job. */
export function reportCrashes(submit: Submit, ref: RunRef, crashedJob: string): Promise<Answer> {
  const what = "lost its worker too often: it may be ending its process, or running out of memory";
  const failure = encodeError(runError("MILLRACE_RUN_CRASHED", ref, what));
  return interrupt(submit, ref, (present) => {
    if (!present) return { status: "failed", failure, crashedJob };
    if (present.crashedJob === crashedJob) return undefined;
    return { ...present, crashedJob, isAbandoned: present.crashedJob !== undefined };
  });
}
