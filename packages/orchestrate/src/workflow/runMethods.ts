import { producer, type Store } from "@millrace/core";
import {
  afterIo,
  aName,
  anything,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  escapeText,
  invalid,
  oneOf,
  orInfinity,
  type Rules,
} from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { noRun, runError } from "./errors.js";
import { endIfIdle } from "./execution/execute.js";
import { aKey, aRunId, aText, checkRunId } from "./rules.js";
import type { Definition } from "./runs/Definition.js";
import type { Submission } from "./runs/RunStorage.js";
import { reportOf, summarise } from "./runs/reports.js";
import { delivery, requestCancel } from "./runs/requests.js";
import { type Ending, Journal, nameOf, type Redo } from "./store/Journal.js";
import { type Answer, keyOf, storedName } from "./store/WorkflowStore.js";
import type { ListWorkflowRunsOptions, RunId, SendOptions, WorkflowRuns } from "./WorkflowApi.js";
import type { RunRef, WorkflowReport, WorkflowSummary } from "./WorkflowReport.js";

/** A watched run that has not changed is read again this often, since its workers may have. */
const REFRESH_MS = 2000;

const sendRules: Rules<SendOptions> = { key: aKey, client: anything };
const listRules: Rules<ListWorkflowRunsOptions> = {
  status: /* @__PURE__ */ oneOf(
    "queued",
    "running",
    "waiting",
    "compensating",
    "completed",
    "failed",
    "cancelled",
  ),
  search: {
    allowed: "a string of up to 1000 characters",
    test: (value) => value === "" || aText(1000).test(value),
  },
  after: aRunId,
  limit: /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(0)),
};

/** The methods that need no function. */
export function runMethods(definition: Definition): WorkflowRuns {
  const { name: workflow, caller, storage, events } = definition;
  const refOf = (id: RunId): RunRef => ({ workflow, id: checkRunId(caller, id) });
  const submit = (submission: Submission, client?: object): Promise<Answer> =>
    storage().submitFor(caller, submission, client);

  function result(id: RunId): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const ref = refOf(id);
      let isKnown = false;
      const stop = storage().watchers.add(keyOf(ref), {
        onGlance(glance) {
          isKnown = true;
          if (glance && !glance.output && !glance.failure) return;
          stop();
          try {
            if (!glance?.output) throw glance ? decode(glance.failure as string) : noRun(ref);
            resolve(decode(glance.output));
          } catch (error) {
            reject(error);
          }
        },
        // A wait outlasts an outage, but storage that has never answered may be set up wrongly.
        onError(error, isFinal) {
          if (!isFinal && (isKnown || !isPermanent(error))) return events.report(error);
          stop();
          reject(error);
        },
      });
    });
  }

  async function send(
    id: RunId,
    name: string,
    value?: unknown,
    options?: SendOptions,
  ): Promise<boolean> {
    const ref = refOf(id);
    check(caller, "a message's name", name, aName);
    checkOptions(caller, options, sendRules);
    const kind = definition.fn ? "checked" : "unchecked";
    const message = {
      kind,
      name,
      key: options?.key,
      value: definition.encodeMessage(name, value),
    } as const;
    const { outcome } = await submit(delivery(ref, message), options?.client);
    if (outcome === "missing") throw noRun(ref);
    return outcome !== "finished";
  }

  async function cancel(id: RunId, reason?: string): Promise<boolean> {
    const ref = refOf(id);
    if (reason !== undefined) check(caller, "reason", reason, aString);
    const { outcome } = await requestCancel(submit, ref, reason);
    if (outcome === "missing") throw noRun(ref);
    if (outcome === "finished") return false;
    if (!storage().store.isInTransaction) await endIfIdle(definition, ref.id);
    return true;
  }

  async function retry(id: RunId, options?: { from?: string }): Promise<boolean> {
    const ref = refOf(id);
    checkOptions(caller, options, { from: aName });
    const key = keyOf(ref);
    const run = await storage().read(key);
    if (!run) throw noRun(ref);
    if (run.status !== "failed") return false;
    const entry = JSON.stringify([
      { retry: redoFrom(ref, new Journal(run.entries), options?.from) },
    ]);
    const request = { kind: "reopen", ...key, position: run.entries.length, entry } as const;
    return (await submit({ ref, request })).outcome === "done";
  }

  function redoFrom(ref: RunRef, journal: Journal, from: string | undefined): Redo {
    const steps = journal.inOrder;
    if (steps.some(({ kind }) => kind === "compensation")) {
      throw runError("MILLRACE_RUN_UNDONE", ref, "was undone, so it cannot go on; start a new run");
    }
    const { again, forget } = (journal.ending as Ending).redo;
    if (from === undefined) return { again, forget };
    const first = steps.findIndex((step) => nameOf(step) === from);
    if (first < 0) throw invalid(caller, "from", from, "the name of one of the run's steps");
    return { again, forget: [...forget, ...steps.slice(first).map(({ key }) => key)] };
  }

  async function getRun(id: RunId): Promise<WorkflowReport | undefined> {
    const run = await storage().read(keyOf(refOf(id)));
    return run ? reportOf(storage(), workflow, run) : undefined;
  }

  async function listRuns(options?: ListWorkflowRunsOptions): Promise<WorkflowSummary[]> {
    checkOptions(caller, options, listRules);
    const { status, search, after, limit = 100 } = options ?? {};
    const runs = await storage().store.list({
      workflow: storedName(workflow),
      status,
      search: search
        ? { inId: escapeText(search), inValue: JSON.stringify(search).slice(1, -1) }
        : undefined,
      after: after === undefined ? undefined : escapeText(`${after}`),
      limit,
    });
    return summarise(storage(), workflow, runs);
  }

  function watch(id: RunId): Store<WorkflowReport | undefined> {
    const key = keyOf(refOf(id));
    const follow = (emit: (report: WorkflowReport | undefined) => void): (() => void) => {
      let mark: string | undefined;
      let readAt = 0;
      let shown: WorkflowReport | undefined;
      let [isChanged, isReading, isStopped] = [false, false, false];
      async function read(): Promise<void> {
        if (isReading) return;
        isReading = true;
        do {
          const isNews = isChanged;
          isChanged = false;
          readAt = Date.now();
          try {
            const report = await getRun(id);
            if (!isStopped && (isNews || report?.isStranded !== shown?.isStranded)) emit(report);
            shown = report;
          } catch (error) {
            mark = "";
            events.report(error);
          }
          // A quick run would otherwise be read whole after each of its steps.
          await new Promise<void>((resolve) => afterIo(resolve));
        } while (isChanged && !isStopped);
        isReading = false;
      }
      const stop = storage().watchers.add(key, {
        onGlance(glance) {
          isChanged ||= glance?.mark !== mark;
          mark = glance?.mark;
          const isUnfinished = shown !== undefined && shown.finishedAt === undefined;
          if (isChanged || (isUnfinished && Date.now() - readAt > REFRESH_MS)) void read();
        },
        onProgress: () => storage().watchers.changed(key),
        onError: (error, isFinal) => (isFinal ? stop() : events.report(error)),
      });
      return () => {
        isStopped = true;
        stop();
      };
    };
    const store = producer<WorkflowReport | undefined>(({ emit }) => follow(emit), {
      name: `${workflow}.watch`,
      initial: undefined,
    });
    return { get: store.get, source: store.source };
  }

  return { name: workflow, result, send, cancel, retry, getRun, listRuns, watch, on: events.on };
}

/** Whether it is one of ours, or the database's refusal of a value, a right or a password. */
function isPermanent(error: unknown): boolean {
  return /^(MILLRACE_NE|22|28|3D|42)/.test(String((error as { code?: unknown } | undefined)?.code));
}
