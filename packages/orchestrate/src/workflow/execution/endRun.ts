import { show, toError } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { abortError } from "../../base/async.js";
import { attemptPolicy } from "../../steps/attemptPolicy.js";
import { encodeError } from "../../storage/encoding.js";
import { runError } from "../errors.js";
import type { RunStorage } from "../runs/RunStorage.js";
import { type ChildOutcome, delivery } from "../runs/requests.js";
import {
  compensationKey,
  type Ending,
  type Interruption,
  nameOf,
  resultOf,
  type StoredStep,
} from "../store/Journal.js";
import type { RunState } from "../store/WorkflowStore.js";
import type { WorkflowEventMap } from "../WorkflowApi.js";
import type { RunRef } from "../WorkflowReport.js";
import type { Calls } from "./Calls.js";
import type { Children } from "./Children.js";
import type { Host } from "./Host.js";
import type { Compensation } from "./runObject.js";
import type { Steps } from "./Steps.js";
import type { Waits } from "./Waits.js";

/** How the function has ended. Values are encoded. */
export type Result =
  { readonly output: string } | { readonly restart: string } | { readonly thrown: unknown };

export interface EndingHost extends Host {
  readonly calls: Calls;
  readonly steps: Steps;
  readonly children: Children;
  readonly waits: Waits;
  readonly controller: AbortController;
  /** By their steps' keys. */
  readonly compensations: ReadonlyMap<string, Compensation>;
  /** It may change at any write. */
  readonly interruption: string | null;
  readonly isAbandoned: boolean;
  readonly result: Result | undefined;
  leave(): void;
}

/** Stops what is under way, undoes the run if it does not complete, and stores its end. */
export async function endRun(host: EndingHost): Promise<void> {
  const { storage, ref, details, definition } = host;
  const failure = failureOf(host);
  const reason = (): Error => (failure ? decode(failure) : abortError("The run has ended"));
  host.waits.clear();
  const stopping = [host.steps.abortAll(reason, !!failure), host.children.cancelAll()];
  if (failure) host.controller.abort(reason());
  if (stopping.some(Boolean)) {
    // Children that are about to start wait for a write.
    host.proceed();
    await Promise.all(stopping);
  }
  // A read that came after the last write would find the run given up, and take that for a loss.
  if (host.waits.reading) await host.waits.reading;

  let state: RunState;
  do {
    if (failureOf(host)) await undo(host);
    state = finalState(host);
    if (state.firstEntry) await host.persist(() => storage.wake(ref, details));
    await host.writer.setState(state);
  } while (state.interruption !== host.interruption);

  if (!state.firstEntry) {
    const { output = null, failure = null } = state;
    const status = state.status as WorkflowEventMap["finished"]["status"];
    definition.events.finished({ runId: ref.id, status });
    storage.watchers.finished(host.held, output, failure);
    const { parent } = details;
    if (parent) await host.persist(() => tellParent(storage, ref, parent, { output, failure }));
    if (definition.isTrimDue()) {
      await storage.store.trim(host.held.workflow, definition.keep).catch(definition.events.report);
    }
  }
  host.leave();
}

/** A child's job ends only after this, so a crash before it makes another worker do it. */
export function tellParent(
  storage: RunStorage,
  child: RunRef,
  parent: RunRef,
  { output, failure }: ChildOutcome,
): Promise<unknown> {
  const value = JSON.stringify({ output, failure });
  return storage
    .of(parent.workflow)
    .submit(delivery(parent, { kind: "child", name: child.id, value }));
}

function interruptionOf({ interruption }: EndingHost): Interruption | undefined {
  return interruption === null ? undefined : JSON.parse(interruption);
}

/** Undefined if the run completes or restarts. A cancellation comes before any other reason. */
function failureOf(host: EndingHost): string | undefined {
  const { journal, result } = host;
  const interruption = interruptionOf(host);
  if (interruption?.status === "cancelled") return interruption.failure;
  const stored = journal.ending?.failure ?? interruption?.failure;
  return stored ?? (result && "thrown" in result ? encodeError(toError(result.thrown)) : undefined);
}

function finalState(host: EndingHost): RunState {
  const { interruption, journal } = host;
  const result = host.result as Result;
  const failure = failureOf(host);
  if (!failure) {
    return "restart" in result
      ? { status: "queued", interruption, firstEntry: JSON.stringify([result]) }
      : { status: "completed", interruption, ...result };
  }
  const status = interruptionOf(host)?.status ?? "failed";
  const [first, ...others] = journal.inOrder.filter(
    ({ kind, error }) => kind === "compensation" && error,
  );
  if (!first) return { status, interruption, failure };
  const error = decode<Error>(failure);
  const steps = show(nameOf(first)) + (others.length > 0 ? ` and ${others.length} more` : "");
  error.message += ` (undoing ${steps} failed too: ${decode<Error>(first.error as string).message})`;
  return { status, interruption, failure: encodeError(error) };
}

async function undo(host: EndingHost): Promise<void> {
  const { journal, writer, result } = host;
  if (!journal.ending) {
    const redo = host.calls.redoAfter(result && "thrown" in result ? result.thrown : undefined);
    const ending: Ending = { failure: failureOf(host) as string, redo };
    writer.note({ ending });
  }
  const steps = journal.toUndo;
  if (steps.length === 0) return;
  await writer.setState({
    status: "compensating",
    interruption: host.interruption,
    staysOwned: true,
  });
  for (const step of steps) await compensate(host, step);
}

/** Resolves once the compensation has ended, well or not, and that is stored. */
function compensate(host: EndingHost, undone: StoredStep): Promise<void> {
  const { journal, writer } = host;
  const key = compensationKey(undone);
  if (!journal.steps.has(key)) {
    writer.note({ key, kind: "compensation", index: journal.nextIndex, startedAt: Date.now() });
  }
  const { compensate, policy } = host.compensations.get(undone.key) ?? missing(host, undone);
  return new Promise((deliver) => {
    const work = (signal: AbortSignal): unknown => compensate?.(signal, resultOf(undone));
    const step = journal.steps.get(key) as StoredStep;
    host.steps.add({ step, deliver, work, policy, isUndoable: false });
    host.proceed();
  });
}

/** Stands in for a compensation that cannot be run, so that its failure is on record. */
function missing({ ref, isAbandoned }: EndingHost, step: StoredStep): Compensation {
  const [code, why] = isAbandoned
    ? ["MILLRACE_RUN_CRASHED", "it lost its worker too often while it was being undone"]
    : ["MILLRACE_RUN_MISMATCH", "its function no longer comes to that step"];
  const error = runError(code, ref, `could not undo ${show(nameOf(step))}: ${why}`);
  return { compensate: () => Promise.reject(error), policy: attemptPolicy("") };
}
