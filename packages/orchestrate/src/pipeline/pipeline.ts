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
import { anAdapter } from "../base/anAdapter.js";
import { abortError } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import { ActiveRuns } from "../runs/ActiveRuns.js";
import { DurableRuns } from "../runs/DurableRuns.js";
import { MemoryRuns } from "../runs/MemoryRuns.js";
import { PipelineStores } from "../status/PipelineStores.js";
import { compilePlan } from "../steps/compilePlan.js";
import type { KnownDependencies, OutputOf, StepDefinitions } from "../steps/StepDefinition.js";
import { runStoreFor } from "../storage/runStoreFor.js";
import { Triggers } from "../triggers/Triggers.js";
import type { ListRunsOptions, Pipeline, PipelineOptions, RunOptions } from "./PipelineApi.js";
import { takePipelineSnapshot, toMermaid } from "./PipelineSnapshot.js";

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
  const stores = new PipelineStores(plan, name, logSize);
  const repository = persistence
    ? new DurableRuns(runStoreFor(persistence, name), keep, (error) => stores.showError(error))
    : new MemoryRuns(keep);
  const runs = new ActiveRuns(plan, stores, repository, version);
  const triggers = new Triggers(plan, stores, runs);
  let isDestroyed = false;

  function checkAlive(method: string): void {
    if (!isDestroyed) return;
    const message = `${method}: pipeline ${show(name)} cannot be used after destroy()`;
    throw Object.assign(new Error(message), { code: "MILLRACE_DESTROYED" });
  }

  triggers.startSoon();

  const inspect = () => takePipelineSnapshot(name, plan, stores);
  return {
    name,
    steps: triggers.stepStores,
    status: stores.status.store,
    error: stores.error.store,
    log: stores.log,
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
      stores.reset();
    },
    destroy() {
      if (isDestroyed) return;
      isDestroyed = true;
      const reason = abortError(`Pipeline ${show(name)} was destroyed`);
      triggers.destroy(reason);
      runs.abortAll(reason);
      stores.close();
    },
  };
}
