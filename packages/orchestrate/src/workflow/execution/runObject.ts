import {
  aFunction,
  aName,
  anArray,
  aWholeNumber,
  check,
  checkOptions,
  invalid,
  orInfinity,
  type Rule,
} from "@millrace/internal";
import { randomId } from "../../base/randomId.js";
import { type AttemptPolicy, attemptPolicy, attemptRules } from "../../steps/attemptPolicy.js";
import { encodeFor } from "../errors.js";
import { DEFINITION, type Definition } from "../runs/Definition.js";
import type { StepFields } from "../store/Journal.js";
import type { WorkflowRun, WorkflowStepOptions } from "../WorkflowApi.js";
import type { WorkflowStepKind } from "../WorkflowReport.js";
import type { ChildCall } from "./Children.js";
import type { Host } from "./Host.js";
import type { StepCall } from "./Steps.js";
import type { WaitCall } from "./Waits.js";

export interface Compensation {
  readonly compensate: WorkflowStepOptions["compensate"];
  readonly policy: AttemptPolicy;
}

type Own<Call> = Omit<Call, "step" | "deliver" | "promise">;

/** A call on `run`, with its arguments checked. `fields` are stored if its step is new. */
export type Asked = { readonly name: string; readonly fields?: Partial<StepFields> } & (
  | ({ readonly kind: "step" } & Own<StepCall> & Compensation)
  | ({ readonly kind: "sleep" | "wait" } & Own<WaitCall>)
  | ({ readonly kind: Extract<WorkflowStepKind, "child" | "all"> } & Own<ChildCall>)
);

export interface RunHost extends Host {
  /** Throws if `run` may not be used now. False if the call is to have no answer. */
  accepts(method: string): boolean;
  call(asked: Asked): Promise<unknown>;
  report(value: string): void;
  restart(input: string): void;
}

const stepRules = { ...attemptRules, compensate: aFunction };
const allRules = { concurrency: /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(1)) };
const NO_RETRIES = /* @__PURE__ */ attemptPolicy("");

// A time that is worked out from the clock may be negative on resuming, when it is no longer used.
const aTimeout: Rule = {
  allowed: "a number of milliseconds",
  test: (value) => typeof value === "number" && !Number.isNaN(value),
};
const aWorkflow: Rule = {
  allowed: "what workflow() returns",
  test: (value) => typeof value === "object" && value !== null && DEFINITION in value,
};

/** The `run` that a workflow's function is given. It checks arguments, and the host does the rest. */
export function runObject(host: RunHost): WorkflowRun {
  const { definition, ref } = host;
  const callers = (method: string): string => `${definition.caller}: run.${method}`;

  /** Not an async function, whose own promise could be rejected with no handler yet. */
  function method<Args extends unknown[]>(
    name: string,
    act: (caller: string, ...args: Args) => Promise<unknown> | undefined,
  ): (...args: Args) => Promise<never> {
    return (...args) => {
      try {
        const answer = host.accepts(name) ? act(callers(name), ...args) : undefined;
        return (answer ?? new Promise(() => {})) as Promise<never>;
      } catch (error) {
        return Promise.reject(error);
      }
    };
  }

  function children(
    caller: string,
    kind: "child" | "all",
    name: string,
    workflow: unknown,
    given: readonly unknown[],
    concurrency = Infinity,
  ): Promise<unknown> {
    check(caller, "name", name, aName);
    check(caller, "workflow", workflow, aWorkflow);
    const child = (workflow as { [DEFINITION]: Definition })[DEFINITION];
    if (!host.storage.adopt(child.storage())) {
      throw new TypeError(
        `${caller}: ${child.caller} must have the same persistence as its parent`,
      );
    }
    const inputs = Array.from(given, (input) => child.encodeInput(input));
    const fields = { children: { workflow: child.name, count: inputs.length, base: randomId() } };
    return host.call({ kind, name, fields, version: child.version, inputs, concurrency });
  }

  return {
    id: ref.id,
    step: method("step", (caller, name: string, work: StepCall["work"], options?: object) => {
      check(caller, "name", name, aName);
      check(caller, "work", work, aFunction);
      checkOptions<WorkflowStepOptions>(caller, options, stepRules);
      const { compensate } = (options ?? {}) as WorkflowStepOptions;
      const policy = options ? attemptPolicy(caller, options) : NO_RETRIES;
      return host.call({ kind: "step", name, work, policy, compensate, isUndoable: !!compensate });
    }),
    sleep: method("sleep", (caller, name: string, until: number | Date) => {
      check(caller, "name", name, aName);
      const wakeAt = typeof until === "number" ? Date.now() + until : until?.getTime?.();
      if (!Number.isFinite(wakeAt)) {
        throw invalid(caller, "until", until, "a Date, or a finite number of milliseconds");
      }
      return host.call({ kind: "sleep", name, names: [], fields: { wakeAt } });
    }),
    waitFor: method(
      "waitFor",
      (caller, given: string | readonly string[], options?: { timeout?: number }) => {
        const names: string[] = Array.isArray(given) ? [...given] : [given];
        if (names.length === 0) throw invalid(caller, "names", given, "at least one name");
        for (const name of names) {
          check(caller, "name", name, aName);
          definition.checkMessageName(name);
        }
        checkOptions(caller, options, { timeout: aTimeout });
        const timeout = Math.max(options?.timeout ?? Infinity, 0);
        const wakeAt = timeout === Infinity ? undefined : Date.now() + timeout;
        return host.call({ kind: "wait", name: names.join(), names, fields: { wakeAt } });
      },
    ),
    child: method("child", (caller, name: string, workflow: unknown, input: unknown) =>
      children(caller, "child", name, workflow, [input]),
    ),
    all: method(
      "all",
      (
        caller,
        name: string,
        workflow: unknown,
        inputs: readonly unknown[],
        options?: { concurrency?: number },
      ) => {
        check(caller, "inputs", inputs, anArray);
        checkOptions(caller, options, allRules);
        return children(caller, "all", name, workflow, inputs, options?.concurrency);
      },
    ),
    report: (value) => host.report(encodeFor(ref.workflow, "the report", value)),
    restart: method(
      "restart",
      (_, input: unknown) => void host.restart(definition.encodeInput(input)),
    ),
  };
}
