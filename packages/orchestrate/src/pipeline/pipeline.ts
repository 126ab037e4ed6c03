import {
  aName,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  oneOf,
  orInfinity,
  type Rule,
  type Rules,
  show,
  withMethods,
} from "@millrace/internal";
import { abortError } from "../execution/abortError.js";
import { Triggers } from "../live/Triggers.js";
import { compilePlan } from "../plan/compilePlan.js";
import { DurableRuns } from "../runs/DurableRuns.js";
import { RunHistory } from "../runs/RunHistory.js";
import { Runs } from "../runs/Runs.js";
import { randomId } from "../runs/randomId.js";
import type { KnownDependencies, StepDefinitions } from "../steps/StepDefinition.js";
import type { OutputOf } from "../steps/StepValue.js";
import { anAdapter } from "../storage/anAdapter.js";
import { runStoreFor } from "../storage/runStoreFor.js";
import { Monitor } from "./Monitor.js";
import type { ListRunsOptions, Pipeline, PipelineOptions, RunOptions } from "./PipelineApi.js";
import { takePipelineSnapshot } from "./PipelineSnapshot.js";
import { toMermaid } from "./toMermaid.js";

const DEFAULT_LOG_SIZE = 1000;
const DEFAULT_KEEP = { stored: 10_000, inMemory: 1000 };

const pipelineRules: Rules<PipelineOptions> = {
  name: aName,
  persistence: anAdapter,
  output: aString,
  version: {
    allowed: "a string or a finite number",
    test: (value) => typeof value === "string" || Number.isFinite(value),
  },
  keep: orInfinity(aWholeNumber(0)),
  logSize: aWholeNumber(1),
};

const aRunId: Rule = {
  allowed: "a string that is not empty, or a whole number",
  test: (value) => aName.test(value) || Number.isSafeInteger(value),
};

const runRules: Rules<RunOptions> = {
  id: aRunId,
  signal: withMethods("an AbortSignal", "addEventListener", "throwIfAborted"),
  trigger: aString,
};

const listRules: Rules<ListRunsOptions> = {
  status: oneOf("running", "compensating", "completed", "failed"),
  after: aName,
  limit: orInfinity(aWholeNumber(0)),
};

/** Wires a record of steps as a DAG, to be started by its sources or by `run`. */
export function pipeline<Steps extends StepDefinitions, Output extends keyof Steps = never>(
  steps: Steps & NoInfer<KnownDependencies<Steps>>,
  options?: PipelineOptions<Output>,
): Pipeline<Steps, OutputOf<Steps, Output>>;
export function pipeline(steps: StepDefinitions, options: PipelineOptions = {}): Pipeline {
  checkOptions("pipeline", options, pipelineRules);
  const { name = "pipeline", persistence, version, logSize = DEFAULT_LOG_SIZE } = options;
  const { keep = persistence ? DEFAULT_KEEP.stored : DEFAULT_KEEP.inMemory } = options;
  const plan = compilePlan("pipeline", steps, options.output);
  const monitor = new Monitor(plan, name, logSize);
  const keeper = persistence
    ? new DurableRuns(runStoreFor(persistence, name), keep, (error) => monitor.showError(error))
    : new RunHistory(keep);
  const runs = new Runs(plan, monitor, keeper, version);
  const triggers = new Triggers(plan, monitor, runs);
  let isDestroyed = false;

  function checkAlive(method: string): void {
    if (!isDestroyed) return;
    const message = `${method}: pipeline ${show(name)} cannot be used after destroy()`;
    throw Object.assign(new Error(message), { code: "MILLRACE_DESTROYED" });
  }

  triggers.startSoon();

  const inspect = () => takePipelineSnapshot(name, plan, monitor);
  return {
    name,
    steps: triggers.stores,
    status: monitor.status.store,
    error: monitor.error.store,
    log: monitor.log,
    runs: runs.underWay,
    async run(input, runOptions) {
      checkAlive("run");
      checkOptions("run", runOptions, runRules);
      const { id = randomId(), trigger, signal } = runOptions ?? {};
      const output = runs.run(input, String(id), trigger, signal);
      triggers.cancelStart();
      return output;
    },
    async getRun(id) {
      check("getRun", "id", id, aRunId);
      return runs.report(String(id));
    },
    async listRuns(listOptions = {}) {
      checkOptions("listRuns", listOptions, listRules);
      const { status, after, limit = Number.POSITIVE_INFINITY } = listOptions;
      return runs.list({ statuses: status && [status], after, limit });
    },
    async recover() {
      checkAlive("recover");
      return runs.recover(() => !isDestroyed);
    },
    async forget(id) {
      checkAlive("forget");
      check("forget", "id", id, aRunId);
      return runs.forget(String(id));
    },
    inspect,
    toMermaid: () => toMermaid(inspect()),
    reset() {
      checkAlive("reset");
      const reason = abortError(`Pipeline ${show(name)} was reset`);
      runs.abortAll(reason);
      triggers.reset(reason);
      monitor.reset();
    },
    destroy() {
      if (isDestroyed) return;
      isDestroyed = true;
      const reason = abortError(`Pipeline ${show(name)} was destroyed`);
      triggers.destroy(reason);
      runs.abortAll(reason);
      monitor.close();
    },
  };
}
